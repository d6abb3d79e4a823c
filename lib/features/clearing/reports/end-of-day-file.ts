// A clearing firm's end-of-day CSV file. With the drop copy, it serves as the scan and recap of Rule 6120.

import { invalidCursor, type Paged } from "../../../core/http/paging.ts";
import { type Day, formatDay } from "../../../engine/time.ts";
import { csvCell } from "../../../formats/export/csv.ts";
import type { ReportScope } from "../accounts.ts";
import type { LedgerReader } from "../ledger/ledger.ts";
import { readFees } from "./fees.ts";
import { readObligations } from "./obligations.ts";
import { readClearedTrades } from "./trades.ts";

const COLUMNS = [
  ...["record", "date", "clearingFirm", "account", "symbol", "settlementDate"],
  ...["time", "tradeId", "venue", "clientOrderId", "side", "quantity", "price", "liquidity", "contra", "status"],
  ...["bought", "sold", "shares", "money", "item", "belowDollar", "count", "fee"],
];
/** These columns hold the venue's own numbers. They are not escaped, as that would turn a negative number into text. */
const AMOUNTS = new Set(["money", "fee"]);

/** This many contracts, with two sides each, fit in one Lambda response. */
const ROWS_PER_PART = 4_000;

interface Section {
  readonly record: string;
  read(reader: LedgerReader, scope: ReportScope, day: Day, after: string | undefined): Promise<Paged<object>>;
}

const SECTIONS: readonly Section[] = [
  {
    record: "trade",
    read: (reader, scope, day, after) => readClearedTrades(reader, scope, { day, after, limit: ROWS_PER_PART }),
  },
  {
    record: "net",
    read: (reader, scope, day, after) =>
      readObligations(reader, scope, { day, by: "trade", after, limit: ROWS_PER_PART }),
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

/** One part of the file. Its cursor is the section's number, followed by the cursor within that section. */
export async function readFilePart(
  reader: LedgerReader,
  scope: ReportScope,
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
