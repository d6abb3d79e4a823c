import { Argument, type Command } from "commander";
import type { DatedSchedule } from "../../client/clearing.ts";
import type { Amendment } from "../../features/clearing/types.ts";
import { clientOf, type RemoteOptions, remoteCommand } from "../remote/connection.ts";
import { print, printJson, tableLines } from "../remote/printing.ts";

type Options = RemoteOptions & { readonly date?: string; readonly from?: string };

function show({ json }: RemoteOptions, answer: object, ...lines: string[]): void {
  if (json) printJson(answer);
  else print(lines);
}

function showSchedule(options: RemoteOptions, schedule: DatedSchedule): void {
  const { date, rates, settlementDays, changesOn } = schedule;
  const rows = Object.entries(rates).map(([flag, rate]) => ({ flag, ...rate }));
  const cycles = Object.entries(settlementDays).map(([edition, days]) => `T+${days} under ${edition}`);
  show(
    options,
    schedule,
    `Trades of ${date} settle ${cycles.join(", ")}.`,
    ...tableLines(rows, ["flag", "perShare", "percentBelowDollar"]),
    ...(changesOn.length > 0 ? [`Changes hold from ${changesOn.join(", ")}.`] : []),
  );
}

/** Only the syntax is checked here. The venue validates the names and the figures. */
function parseAmendment(words: readonly string[]): Amendment {
  const rates = new Map<string, object>();
  const cycles = new Map<string, number>();
  for (const word of words) {
    const [, edition, days] = /^(\d+)=T\+(\d+)$/i.exec(word) ?? [];
    const [, flag, figure, percent] = /^([a-z]+)=([^%]+)(%?)$/i.exec(word) ?? [];
    if (edition) cycles.set(edition, Number(days));
    else if (flag) rates.set(flag, { ...rates.get(flag), [percent ? "percentBelowDollar" : "perShare"]: figure });
    else throw new Error(`"${word}" is not a change such as removed=0.003, removed=0.3% or 2020=T+1`);
  }
  return { rates: Object.fromEntries(rates), settlementDays: Object.fromEntries(cycles) };
}

export function addSchedule(clearing: Command): void {
  remoteCommand(clearing, "schedule", "the fees, rebates and settlement cycles")
    .option("--date <date>", "the trade date, if not today")
    .action(async (options: Options) =>
      showSchedule(options, await clientOf(options).clearing.schedule({ date: options.date })),
    );

  remoteCommand(
    clearing,
    "amend <changes...>",
    "as the operator, change the schedule: removed=0.003 a share, removed=0.3% below $1, 2020=T+1",
  )
    .option("--from <date>", "the first trade date, if not tomorrow")
    .action(async (words: string[], options: Options) => {
      const amendment = { ...parseAmendment(words), from: options.from };
      showSchedule(options, await clientOf(options).clearing.amendSchedule(amendment));
    });
}

function parseTradeId(word: string): number {
  if (!/^\d{1,15}$/.test(word)) throw new Error(`"${word}" is not a trade's id, such as 42`);
  return Number(word);
}

export function addAnonymity(clearing: Command): void {
  remoteCommand(clearing, "consent <symbol> <tradeId>", "agree to be named to the other party of a trade").action(
    async (symbol: string, tradeId: string, options: Options) => {
      const answer = await clientOf(options).clearing.consent(symbol, parseTradeId(tradeId));
      show(options, answer, `Once both parties agree, the trades of ${answer.date} name them to each other.`);
    },
  );

  remoteCommand(clearing, "own-trades", "say whether your reports name you as your own contra party")
    .addArgument(new Argument("<choice>").choices(["reveal", "conceal"]))
    .action(async (choice: string, options: Options) => {
      const answer = await clientOf(options).clearing.instruct({ revealOwnTrades: choice === "reveal" });
      show(options, answer, `Your trades with yourself are ${choice}ed.`);
    });

  remoteCommand(clearing, "disclose <symbol> <tradeId>", "as the operator, name a trade's parties to each other")
    .option("--legal-order", "on the order of a court or an arbitrator, and not for a regulatory purpose")
    .action(async (symbol: string, tradeId: string, options: Options & { legalOrder?: boolean }) => {
      const ground = options.legalOrder ? "legalOrder" : "regulatory";
      const answer = await clientOf(options).clearing.disclose({ ground, symbol, tradeId: parseTradeId(tradeId) });
      show(options, answer, `The trades of ${answer.date} now name both parties.`);
    });

  remoteCommand(clearing, "cease <mpid>", "as the operator, name a member whose trades are no longer guaranteed")
    .option("--date <date>", "the trade date, if not today")
    .action(async (mpid: string, options: Options) => {
      const answer = await clientOf(options).clearing.disclose({ ground: "ceasedToAct", mpid, date: options.date });
      show(options, answer, `The trades of ${answer.date} now name ${mpid}, and those that it clears for.`);
    });
}
