import type { Command } from "commander";
import type {
  ComplianceReport,
  RegistrationAction,
  RegistrationRuling,
  RegistrationView,
} from "../../client/members.ts";
import { QUOTE_MODES } from "../../engine/commands.ts";
import { GROUNDS } from "../../features/members/registration/grounds.ts";
import { registrationRemark } from "../../features/members/registration-remark.ts";
import { clientOf, type RemoteOptions, remoteCommand } from "../remote/connection.ts";
import { print, printJson, tableLines } from "../remote/printing.ts";

interface ActionOptions extends RemoteOptions {
  readonly mpid?: string;
  readonly grounds?: string;
  readonly through?: string;
  readonly mode?: string;
}

/** Who may take each action: the market maker, the operator, or either. */
const ACTIONS: Readonly<Record<string, readonly [who: "own" | "operator" | "either", description: string]>> = {
  register: ["either", "register in a symbol"],
  requestWithdrawal: ["own", "ask for an excused withdrawal"],
  resume: ["own", "come back from an excused withdrawal"],
  terminate: ["either", "end a registration, which starts the waiting time"],
  reportAccident: ["own", "say within an hour that a termination was an accident"],
  excuse: ["operator", "grant or extend a withdrawal (operator)"],
  denyWithdrawal: ["operator", "turn a request down (operator)"],
  mark: ["operator", "mark a market maker's quotes (operator)"],
  suspend: ["operator", "suspend the right to quote a symbol (operator)"],
  reinstate: ["operator", "end a suspension or a withdrawal, or undo an accidental termination (operator)"],
};

function registrationLines(registrations: readonly RegistrationView[]): string[] {
  const rows = registrations.map((registration) => ({ ...registration, remark: registrationRemark(registration) }));
  return tableLines(rows, ["symbol", "mpid", "standing", "mode", "remark"]);
}

function complianceLines({ symbol, date, marketMakers }: ComplianceReport, withSpells: boolean): string[] {
  const rows = marketMakers.map((maker) => ({
    mpid: maker.mpid,
    obligedSeconds: Math.round(maker.obligedSeconds),
    twoSidedSeconds: Math.round(maker.twoSidedSeconds),
    compliantPercent: maker.compliantPercent.toFixed(2),
    breaches: maker.breaches,
  }));
  const spells = marketMakers.flatMap(({ mpid, spells }) =>
    spells.map((spell) => ({ ...spell, mpid, from: spell.from.slice(11, 23), until: spell.until.slice(11, 23) })),
  );
  return [
    `${symbol} on ${date}`,
    ...tableLines(rows, ["mpid", "obligedSeconds", "twoSidedSeconds", "compliantPercent", "breaches"]),
    ...(withSpells ? ["", ...tableLines(spells, ["mpid", "from", "until", "bid", "ask"])] : []),
  ];
}

function addAction(group: Command, action: string, who: string, description: string): void {
  const name = action.replace(/[A-Z]/g, (initial) => `-${initial.toLowerCase()}`);
  const command = remoteCommand(group, `${name} <symbol>`, description);
  if (who === "operator") command.requiredOption("--mpid <mpid>", "the market maker");
  if (who === "either") command.option("--mpid <mpid>", "as the operator, the market maker");
  if (action === "mark") command.requiredOption("--mode <mode>", QUOTE_MODES.join(", "));
  if (action === "excuse" || action === "requestWithdrawal") {
    command.option("--grounds <grounds>", GROUNDS.join(", ")).option("--through <date>", "its last day");
  }
  command.action(async (symbol: string, options: ActionOptions) => {
    const { mpid, grounds, through, mode } = options;
    const { firms } = clientOf(options);
    const request = { action, grounds, through, mode };
    const registration = await (mpid === undefined
      ? firms.act(symbol.toUpperCase(), request as RegistrationAction)
      : firms.rule(mpid.toUpperCase(), symbol.toUpperCase(), request as RegistrationRuling));
    if (options.json) printJson(registration);
    else print(registrationLines([registration]));
  });
}

export function addMarketMakers(program: Command): void {
  const group = program.command("makers").description("market makers: their registrations and their compliance");

  remoteCommand(group, "list <symbol>", "list a symbol's market makers").action(
    async (symbol: string, options: RemoteOptions) => {
      const marketMakers = await clientOf(options).firms.marketMakers(symbol.toUpperCase());
      if (options.json) printJson({ marketMakers });
      else print(tableLines(marketMakers, ["mpid", "standing", "mode", "bidSize", "bid", "ask", "askSize"]));
    },
  );

  remoteCommand(group, "registrations [symbol]", "list the registrations that you may see").action(
    async (symbol: string | undefined, options: RemoteOptions) => {
      const registrations = await clientOf(options).firms.registrations({ symbol: symbol?.toUpperCase() });
      if (options.json) printJson({ registrations });
      else print(registrationLines(registrations));
    },
  );

  remoteCommand(group, "compliance <symbol>", "report on the two-sided and pricing obligations")
    .option("--date <date>", "the day (default: today)")
    .option("--spells", "list the spells of breach")
    .action(async (symbol: string, options: RemoteOptions & { date?: string; spells?: boolean }) => {
      const report = await clientOf(options).firms.compliance(symbol.toUpperCase(), options.date);
      if (options.json) printJson(report);
      else print(complianceLines(report, options.spells ?? false));
    });

  for (const [action, [who, description]] of Object.entries(ACTIONS)) addAction(group, action, who, description);
}
