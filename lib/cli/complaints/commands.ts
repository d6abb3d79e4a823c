import { type Command, InvalidArgumentError } from "commander";
import type { ComplaintsClient, ComplaintsQuery } from "../../client/complaints.ts";
import type { ComplaintView, NewComplaint, NewDecision, NewMotion, NewRuling } from "../../client/index.ts";
import { clientOf, type RemoteOptions, remoteCommand } from "../remote/connection.ts";
import { print, printJson, tableLines } from "../remote/printing.ts";

const TRADE_COLUMNS = [
  "tradeId",
  "time",
  "buyer",
  "seller",
  "quantity",
  "price",
  "reference",
  "guideline",
  "meets",
  "verdict",
];

function parseNumber(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

function collectTradeId(text: string, earlier: readonly number[] = []): number[] {
  return [...earlier, parseNumber(text)];
}

function shortTime(time: string): string {
  return time.slice(0, 19).replace("T", " ");
}

function linesOf(complaint: ComplaintView): string[] {
  const { complaintId, symbol, status, ground, filedBy, ruleBy, appealBy } = complaint;
  const trades = complaint.trades.map((trade) => ({
    ...trade,
    time: trade.tradedAt.slice(11, 19),
    buyer: trade.buy?.mpid,
    seller: trade.sell?.mpid,
    reference: trade.referencePrice,
    guideline: trade.guidelinePercent === null ? null : `${trade.guidelinePercent}%`,
    meets: trade.meetsGuideline ? "yes" : "no",
  }));
  return [
    `${complaintId}  ${symbol}  ${status}  (${ground}, filed by ${filedBy})`,
    ...(status === "pending" ? [`A ruling is due by ${shortTime(ruleBy)}.`] : []),
    ...(status === "ruled" && appealBy ? [`It takes effect at ${shortTime(appealBy)}, unless it is appealed.`] : []),
    ...(complaint.withdrawalAsked && complaint.closedAt === null
      ? ["A withdrawal waits for every party's consent."]
      : []),
    ...tableLines(trades, TRADE_COLUMNS),
    ...complaint.appeals.map(({ by, time, outcome }) => `${shortTime(time)}  appeal by ${by}: ${outcome ?? "open"}`),
    ...complaint.statements.map(({ by, time, text }) => `${shortTime(time)}  ${by}: ${text.replace(/\s+/g, " ")}`),
  ];
}

async function show(
  options: RemoteOptions,
  request: (client: ComplaintsClient) => Promise<ComplaintView>,
): Promise<void> {
  const complaint = await request(clientOf(options).complaints);
  if (options.json) printJson(complaint);
  else print(linesOf(complaint));
}

async function list(options: RemoteOptions & { month?: string; open?: boolean }): Promise<void> {
  const client = clientOf(options).complaints;
  const query: ComplaintsQuery = { month: options.month, status: options.open ? "open" : undefined };
  const complaints: ComplaintView[] = [];
  for (let after: string | null | undefined; after !== null; ) {
    const page: Awaited<ReturnType<ComplaintsClient["list"]>> = await client.list({ ...query, after });
    complaints.push(...page.complaints);
    after = page.next;
  }
  const rows = complaints.map((each) => ({ ...each, filedAt: shortTime(each.filedAt), trades: each.trades.length }));
  if (options.json) printJson({ complaints });
  else print(tableLines(rows, ["complaintId", "filedAt", "symbol", "trades", "filedBy", "ground", "status"]));
}

function addQueries(complaints: Command): void {
  remoteCommand(complaints, "list", "list a month's complaints")
    .option("--month <month>", "such as 2026-03")
    .option("--open", "list the open complaints of all months")
    .action(list);
  remoteCommand(complaints, "show <id>", "print a complaint").action((id: string, options: RemoteOptions) =>
    show(options, (client) => client.get(id)),
  );
  remoteCommand(complaints, "fees", "list the fees for a month's complaints and appeals")
    .option("--month <month>", "such as 2026-03")
    .action(async (options: RemoteOptions & { month?: string }) => {
      const fees = await clientOf(options).complaints.fees(options.month);
      if (options.json) printJson({ fees });
      else print(tableLines(fees, ["complaintId", "symbol", "mpid", "kind", "amount", "rule"]));
    });
}

function addForMembers(complaints: Command): void {
  remoteCommand(complaints, "file <symbol>", "ask for the review of your trades")
    .argument("<tradeIds...>", "the trades", collectTradeId)
    .requiredOption("--basis <text>", "why they are erroneous")
    .option("--participant-filed-at <time>", "for a routing market: when its participant complained")
    .option("--breaches-52-week-range", "claim an outlier by the 52-week high or low")
    .action((symbol: string, tradeIds: number[], options: RemoteOptions & NewComplaint) => {
      const { basis, participantFiledAt, breaches52WeekRange } = options;
      return show(options, (client) =>
        client.file({ symbol: symbol.toUpperCase(), tradeIds, basis, participantFiledAt, breaches52WeekRange }),
      );
    });
  remoteCommand(complaints, "say <id> <text>", "add a statement").action(
    (id: string, text: string, options: RemoteOptions) => show(options, (client) => client.addStatement(id, text)),
  );
  remoteCommand(complaints, "appeal <id> [text]", "appeal a ruling").action(
    (id: string, text: string | undefined, options: RemoteOptions) =>
      show(options, (client) => client.appeal(id, text)),
  );
  remoteCommand(complaints, "accept <id>", "agree to a break, or give up the appeal of a ruling").action(
    (id: string, options: RemoteOptions) => show(options, (client) => client.accept(id)),
  );
  remoteCommand(complaints, "withdraw <id>", "withdraw a complaint or an appeal, or agree to that").action(
    (id: string, options: RemoteOptions) => show(options, (client) => client.withdraw(id)),
  );
}

function rulingCommand(complaints: Command, usage: string, description: string): Command {
  return remoteCommand(complaints, usage, `as the operator, ${description}`)
    .argument("[tradeIds...]", "only these trades", collectTradeId)
    .option("--reference-price <price>", "the price to measure from (default: the last sale)");
}

function undefinedIfEmpty(tradeIds: number[]): number[] | undefined {
  return tradeIds.length > 0 ? tradeIds : undefined;
}

function addForOperator(complaints: Command): void {
  rulingCommand(complaints, "rule <id> <ruling>", "rule: break, stand or decline")
    .option("--securities <count>", "the size of a multi-stock event", parseNumber)
    .option("--text <text>", "the reasons")
    .action((id: string, ruling: NewRuling["ruling"], tradeIds: number[], options: RemoteOptions & NewRuling) => {
      const { referencePrice, securities, text } = options;
      return show(options, (client) =>
        client.rule(id, { ruling, tradeIds: undefinedIfEmpty(tradeIds), referencePrice, securities, text }),
      );
    });
  rulingCommand(complaints, "decide <id> <decision>", "decide an appeal: affirm, modify, reverse or remand")
    .option("--mpid <mpid>", "whose appeal, if there are several")
    .option("--text <text>", "the reasons")
    .action(
      (id: string, decision: NewDecision["decision"], tradeIds: number[], options: RemoteOptions & NewDecision) => {
        const { referencePrice, mpid, text } = options;
        return show(options, (client) =>
          client.decide(id, { decision, tradeIds: undefinedIfEmpty(tradeIds), referencePrice, mpid, text }),
        );
      },
    );
  rulingCommand(complaints, "break <symbol>", "break trades on your own motion")
    .requiredOption("--basis <text>", "why the trades are broken")
    .option("--ground <ground>", "erroneous, malfunction, priceBands, multiDay or halt")
    .option("--from <time>", "the start of a period, in place of tradeIds")
    .option("--to <time>", "its end")
    .option("--securities <count>", "the size of a multi-stock event", parseNumber)
    .option("--guideline-percent <percent>", "a lower guideline, after a malfunction", parseNumber)
    .option("--final", "break them at once, with no appeal")
    .action((symbol: string, tradeIds: number[], options: RemoteOptions & NewMotion) => {
      const { basis, ground, from, to, referencePrice, securities, guidelinePercent, final } = options;
      const terms = { basis, ground, from, to, referencePrice, securities, guidelinePercent, final };
      return show(options, (client) =>
        client.breakTrades({ symbol: symbol.toUpperCase(), tradeIds: undefinedIfEmpty(tradeIds), ...terms }),
      );
    });
  remoteCommand(complaints, "leverage <symbol>", "as the operator, mark a leveraged product")
    .argument("<multiplier>", "2 for a fund of 2x or -2x", parseNumber)
    .action(async (symbol: string, multiplier: number, options: RemoteOptions) => {
      const set = await clientOf(options).complaints.setLeverage(symbol.toUpperCase(), multiplier);
      if (options.json) printJson(set);
      else print([`${set.symbol} is leveraged ${set.leverage}x.`]);
    });
}

export function addComplaints(program: Command): void {
  const complaints = program.command("complaints").description("review clearly erroneous trades");
  addForMembers(complaints);
  addQueries(complaints);
  addForOperator(complaints);
}
