import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import type { RiskClient, RiskView } from "../../client/risk.ts";
import { type Decision, MEASURES } from "../../features/risk/types.ts";
import { clientOf, type RemoteOptions, remoteCommand } from "../remote/connection.ts";
import { splitAssignments } from "../remote/fields.ts";
import { print, printJson, tableLines } from "../remote/printing.ts";

const HEARTBEATS_PER_TIMEOUT = 3;

/** The venue validates the names and the values. */
function parseSetting(name: string, text: string): unknown {
  if (name.startsWith("refuse"))
    return ["on", "true"].includes(text) || (["off", "false"].includes(text) ? false : text);
  if (text === "off") return null;
  const figure = /^\d{1,3}(,\d{3})+(\.\d+)?$/.test(text) ? text.replaceAll(",", "") : text;
  return name.endsWith("Shares") && /^\d+$/.test(figure) ? Number(figure) : figure;
}

function parseSettings(words: readonly string[]): object {
  return Object.fromEntries(splitAssignments(words).map(([name, text]) => [name, parseSetting(name, text)]));
}

function riskLines(risk: RiskView): string[] {
  const { mpid, breach, controls, thresholds, levels, exposure, heartbeat, mostRoutedShares } = risk;
  const { purchases, sales, ...review } = thresholds;
  const limits = { ...levels, purchases, sales };
  const rows = MEASURES.map((measure) => ({ measure, today: exposure?.[measure], limit: limits[measure] }));
  const settingsText = (settings: object) =>
    Object.entries(settings)
      .map(([name, value]) => `${name}=${value === true ? "on" : value || "off"}`)
      .join(" ");
  return [
    breach === null
      ? `${mpid} may trade. Its levels are set by ${risk.levelsSetBy}.`
      : `${mpid} is stopped: ${breach.measure} was ${breach.exposure}, over ${breach.level}. ${risk.levelsSetBy} can reinstate it.`,
    ...(exposure === null ? [] : tableLines(rows, ["measure", "today", "limit"])),
    `Controls: ${settingsText(controls)}`,
    ...(mostRoutedShares === null ? [] : [`Largest routable order: ${mostRoutedShares}`]),
    ...(risk.clearingFirm === null ? [] : [`Review by ${risk.clearingFirm}: ${settingsText(review)}`]),
    ...(heartbeat.lapsesAt === null ? [] : [`Heartbeat lapses at ${heartbeat.lapsesAt}`]),
  ];
}

function addSettings(risk: Command): void {
  const add = (
    usage: string,
    description: string,
    request: (client: RiskClient, mpid: string, words: string[]) => Promise<RiskView>,
  ) => {
    const command = remoteCommand(risk, usage, description);
    command.action(async () => {
      const options = command.opts<RemoteOptions>();
      const [mpid = "", ...words] = command.args;
      const view = await request(clientOf(options).risk, mpid, words);
      if (options.json) printJson(view);
      else print(riskLines(view));
    });
  };
  add("show <mpid>", "show a member's settings and exposure", (client, mpid) => client.of(mpid));
  add(
    "controls <mpid> <settings...>",
    "set mostShares=5000, mostNotional=250000, refuseIso=on or refuseDuplicates=on; off turns one off",
    (client, mpid, words) => client.setControls(mpid, parseSettings(words)),
  );
  add("levels <mpid> <settings...>", "set the Kill Switch's grossExecuted= or grossNotional=", (client, mpid, words) =>
    client.setLevels(mpid, parseSettings(words)),
  );
  add("allocate <mpid>", "let the clearing firm set the Kill Switch levels", (client, mpid) =>
    client.allocate(mpid, true),
  );
  add("take-back <mpid>", "take the Kill Switch levels back from the clearing firm", (client, mpid) =>
    client.allocate(mpid, false),
  );
  add("reinstate <mpid>", "trade again after a breach", (client, mpid) => client.reinstate(mpid));
  add(
    "thresholds <mpid> <settings...>",
    "as its clearing firm, set purchases=, sales=, sizeableLimit=, singleTradeLimit= or byDefault=decline",
    (client, mpid, words) => client.setThresholds(mpid, parseSettings(words)),
  );
  add(
    "most-routed <mpid> <shares>",
    "as the operator, set a member's largest routable order; off restores the default",
    (client, mpid, words) =>
      client.setMostRoutedShares(mpid, parseSetting("mostRoutedShares", words.join("")) as number | null),
  );
}

function addHeartbeat(risk: Command): void {
  remoteCommand(risk, "heartbeat <seconds>", "cancel your orders unless another heartbeat comes in time; off disarms")
    .option("--keep", "go on renewing it until this program ends")
    .action(async (seconds: string, options: RemoteOptions & { keep?: boolean }) => {
      const client = clientOf(options).risk;
      const heartbeat = await (seconds === "off" ? client.stopHeartbeat() : client.heartbeat(Number(seconds)));
      if (options.json) printJson(heartbeat);
      else print([heartbeat.lapsesAt === null ? "Disarmed." : `Armed until ${heartbeat.lapsesAt}.`]);
      while (options.keep && seconds !== "off") {
        await sleep((Number(seconds) * 1000) / HEARTBEATS_PER_TIMEOUT);
        await client.heartbeat(Number(seconds));
      }
    });
}

function printRows(options: RemoteOptions, answer: object, rows: readonly object[], columns: readonly string[]): void {
  if (options.json) printJson(answer);
  else print(tableLines(rows, columns));
}

function clockTime(time: string): string {
  return time.slice(11, 19);
}

export function addRisk(program: Command): void {
  const risk = program.command("risk").description("order controls, the Kill Switch, and a clearing firm's thresholds");
  remoteCommand(risk, "list", "list the members whose risk you may see").action(async (options: RemoteOptions) => {
    const members = await clientOf(options).risk.members();
    const rows = members.map((each) => ({ ...each, ...each.levels, stoppedBy: each.breach?.measure }));
    printRows(options, { members }, rows, ["mpid", "levelsSetBy", "grossExecuted", "grossNotional", "stoppedBy"]);
  });
  addSettings(risk);
  remoteCommand(risk, "notices <mpid>", "list a day's notices, newest first")
    .option("--date <date>", "the day, such as 2026-03-02 (default: today)")
    .action(async (mpid: string, options: RemoteOptions & { date?: string }) => {
      const page = await clientOf(options).risk.notices(mpid, { date: options.date, limit: 1000 });
      const rows = page.notices.map((notice) => ({ ...notice, time: clockTime(notice.time) }));
      printRows(options, page, rows, ["time", "rule", "message"]);
    });
  remoteCommand(risk, "reviews <mpid>", "list the latest trades that were put up for review").action(
    async (mpid: string, options: RemoteOptions) => {
      const page = await clientOf(options).risk.reviews(mpid);
      const rows = page.reviews.map((review) => ({ ...review, decideBy: clockTime(review.decideBy) }));
      printRows(options, page, rows, ["reviewId", "symbol", "side", "quantity", "value", "decideBy", "decision"]);
    },
  );
  remoteCommand(risk, "decide <mpid> <reviewId> <decision>", "as its clearing firm, accept or decline a trade").action(
    async (mpid: string, reviewId: string, decision: Decision, options: RemoteOptions) => {
      const review = await clientOf(options).risk.decide(mpid, reviewId, decision);
      printRows(options, review, [review], ["symbol", "side", "quantity", "value", "decision"]);
    },
  );
  addHeartbeat(risk);
}
