import type { Command } from "commander";
import type { ClearingQuery } from "../../client/clearing.ts";
import { OutputFile } from "../../formats/export/output-file.ts";
import { clientOf, type RemoteOptions, remoteCommand } from "../remote/connection.ts";
import { print, printJson, tableLines } from "../remote/printing.ts";
import { addAnonymity, addSchedule } from "./schedule-and-anonymity.ts";

type Options = RemoteOptions & ClearingQuery;

const OBLIGATION_COLUMNS = ["symbol", "account", "clearingFirm", "settlementDate", "bought", "sold", "shares", "money"];
const TRADE_COLUMNS = [
  ...["symbol", "time", "tradeId", "account", "side", "quantity", "price"],
  ...["liquidity", "fee", "contra", "status"],
];

function reportCommand(clearing: Command, usage: string, description: string): Command {
  return remoteCommand(clearing, usage, description)
    .option("--date <date>", "the trade date, if not today")
    .option("--mpid <mpid>", "only this member's");
}

function addReports(clearing: Command): void {
  reportCommand(clearing, "obligations [symbol]", "net shares and money to receive, or to deliver and pay if negative")
    .option("--settlement-date <date>", "all that settles on this day, in place of a trade date")
    .action(async (symbol: string | undefined, options: Options & { settlementDate?: string }) => {
      const { date, mpid, settlementDate } = options;
      const obligations = await clientOf(options).clearing.obligations({ date, mpid, symbol, settlementDate });
      if (options.json) printJson({ obligations });
      else print(tableLines(obligations, OBLIGATION_COLUMNS));
    });

  reportCommand(clearing, "trades [symbol]", "a day's locked-in trades, with their flags and fees").action(
    async (symbol: string | undefined, options: Options) => {
      const { date, mpid } = options;
      const { clearing } = clientOf(options);
      let [after, isEmpty]: [string | undefined, boolean] = [undefined, true];
      do {
        const { trades, next } = await clearing.trades({ date, mpid, symbol, after, limit: 1000 });
        const rows = trades.map((trade) => ({ ...trade, time: trade.time.slice(11, 19) }));
        isEmpty &&= trades.length === 0;
        if (options.json) for (const trade of trades) printJson(trade);
        else if (rows.length > 0 || (isEmpty && next === null)) print(tableLines(rows, TRADE_COLUMNS));
        after = next ?? undefined;
      } while (after !== undefined);
    },
  );

  reportCommand(clearing, "fees", "a day's fees, and its rebates as negative fees").action(async (options: Options) => {
    const fees = await clientOf(options).clearing.fees({ date: options.date, mpid: options.mpid });
    const rows = fees.statements.flatMap(({ account, lines, total }) => [
      ...lines.map((line) => ({ ...line, account, item: line.belowDollar ? `${line.item} below $1` : line.item })),
      { account, item: "total", fee: total },
    ]);
    if (options.json) printJson(fees);
    else print(tableLines(rows, ["account", "item", "count", "quantity", "fee"]));
  });
}

function addFile(clearing: Command): void {
  remoteCommand(clearing, "file [firm]", "write a clearing firm's end-of-day file, as CSV")
    .option("--date <date>", "the trade date, if not today")
    .option("-o, --out <file>", "where to write it", "-")
    .action(async (firm: string | undefined, options: Options & { out: string }) => {
      const parts = clientOf(options).clearing.file({ date: options.date, firm });
      const first = await parts.next();
      const file = await OutputFile.open(options.out);
      try {
        for (let part = first; !part.done; part = await parts.next()) {
          file.add(part.value);
          await file.flush();
        }
        await file.close();
      } catch (error) {
        await file.discard();
        throw error;
      }
    });
}

function addMelo(clearing: Command): void {
  remoteCommand(clearing, "melo", "the published M-ELO statistics: a week's by symbol, and a month's blocks")
    .option("--date <date>", "a day in that week and month, if not the latest published")
    .action(async (options: Options) => {
      const [{ clearing }, query] = [clientOf(options), { date: options.date }];
      const [weekly, monthly] = [await clearing.meloWeek(query), await clearing.meloMonth(query)];
      if (options.json) return printJson({ weekly, monthly });
      const { tier1, tier2 } = weekly.publishedOn;
      print([
        `Week of ${weekly.week}, published on ${tier1} for Tier 1 and on ${tier2} for the rest`,
        ...tableLines(weekly.symbols, ["symbol", "trades", "shares"]),
        "",
        `Blocks of ${monthly.month}, published on ${monthly.publishedOn}`,
        ...tableLines(monthly.blocks, ["category", "trades", "shares"]),
      ]);
    });
}

export function addClearing(program: Command): void {
  const clearing = program.command("clearing").description("obligations, fees and end-of-day files");
  for (const add of [addReports, addFile, addSchedule, addAnonymity, addMelo]) add(clearing);
}
