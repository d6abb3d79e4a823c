import { invalidCursor, type Paged } from "../../core/http/paging.ts";
import { type Day, formatDay } from "../../engine/time.ts";
import { csvCell } from "../../formats/export/csv.ts";
import type { Scope } from "./accounts.ts";
import { readFees } from "./fees.ts";
import type { Reader } from "./ledger.ts";
import { readObligations } from "./obligations.ts";
import { readTrades } from "./trades.ts";

const COLUMNS = [
  ...["record", "date", "clearingFirm", "account", "symbol", "settlementDate"],
  ...["time", "tradeId", "venue", "clientOrderId", "side", "quantity", "price", "liquidity", "contra", "status"],
  ...["bought", "sold", "shares", "money", "item", "belowDollar", "count", "fee"],
];
/** The venue's own decimals. An apostrophe before a minus would make text of them. */
const AMOUNTS = new Set(["money", "fee"]);

/** So many contracts, with two sides each, fit in one answer of Lambda's. */
const ROWS_A_PART = 4_000;

interface Section {
  readonly record: string;
  read(reader: Reader, scope: Scope, day: Day, after: string | undefined): Promise<Paged<object>>;
}

const SECTIONS: readonly Section[] = [
  {
    record: "trade",
    read: (reader, scope, day, after) => readTrades(reader, scope, { day, after, limit: ROWS_A_PART }),
  },
  {
    record: "net",
    read: (reader, scope, day, after) =>
      readObligations(reader, scope, { day, by: "trade", after, limit: ROWS_A_PART }),
  },
  {
    record: "fee",
    async read(reader, scope, day) {
      const statements = await readFees(reader, scope, day);
      return { items: statements.flatMap(({ lines, ...of }) => lines.map((line) => ({ ...of, ...line }))), next: null };
    },
  },
];

function lineOf(fields: Record<string, unknown>): string {
  return `${COLUMNS.map((name) => (AMOUNTS.has(name) ? (fields[name] ?? "") : csvCell(fields[name]))).join(",")}\n`;
}

/** A part of the end-of-day file. Its cursor is the section's number, and then that section's own. */
export async function readFilePart(
  reader: Reader,
  scope: Scope,
  day: Day,
  after: string | undefined,
): Promise<{ csv: string; next: string | null }> {
  const number = Number(after?.[0] ?? 0);
  const section = SECTIONS[number];
  if (section === undefined) throw invalidCursor();
  const { items, next } = await section.read(reader, scope, day, after?.slice(1) || undefined);
  const lines = items.map((item) => lineOf({ ...item, record: section.record, date: formatDay(day) }));
  const csv = (after === undefined ? `${COLUMNS.join(",")}\n` : "") + lines.join("");
  if (next !== null) return { csv, next: `${number}${next}` };
  return { csv, next: number + 1 < SECTIONS.length ? String(number + 1) : null };
}
