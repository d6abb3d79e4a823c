import type { MarketEvent } from "../../protocol/events.ts";
import { OutputFile } from "./output-file.ts";
import type { Writer, WriterOptions } from "./writer.ts";

const EVENT_COLUMNS = [
  "time",
  "symbol",
  "seq",
  "type",
  "mpid",
  "clientOrderId",
  "side",
  "quantity",
  "price",
  "openQuantity",
];
const TRADE_COLUMNS = ["tradeId", "buyMpid", "buyClientOrderId", "sellMpid", "sellClientOrderId"];
const COLUMNS = [...EVENT_COLUMNS, ...TRADE_COLUMNS, "reason", "rule", "message"];

/** Where a formula could begin: at the start, or after what a spreadsheet of another country takes for a cell's end. */
const BEFORE_FORMULA = /(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

/** An apostrophe keeps a spreadsheet from running text as a formula. */
export function csvCell(value: unknown): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = value.replace(BEFORE_FORMULA, "$1'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function rowOf(event: MarketEvent): string {
  const fields: Record<string, unknown> = { ...event };
  if (event.type === "trade" || event.type === "tradeBroken") {
    // A member's view of a trade lacks the other party, and the public's lacks both.
    for (const side of ["buy", "sell"] as const) {
      if (!(side in event)) continue;
      const { mpid, clientOrderId, ...rest } = event[side];
      Object.assign(fields, { [`${side}Mpid`]: mpid, [`${side}ClientOrderId`]: clientOrderId, [side]: rest });
    }
  }
  const others = Object.entries(fields).filter(([name]) => !COLUMNS.includes(name));
  const details = others.length === 0 ? "" : JSON.stringify(Object.fromEntries(others));
  return `${[...COLUMNS.map((name) => fields[name]), details].map(csvCell).join(",")}\n`;
}

/** A row for each event. What has no column of its own is JSON in the last. */
export async function csvWriter({ out }: WriterOptions): Promise<Writer> {
  const file = await OutputFile.open(out);
  file.add(`${COLUMNS.join(",")},details\n`);
  return {
    files: [file],
    recordNoun: "row",
    applyEarlier() {},
    write(events) {
      for (const event of events) file.add(rowOf(event));
    },
  };
}
