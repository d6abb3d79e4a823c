import type { Paged } from "../../../core/http/paging.ts";
import { chunksOf } from "../../../core/platform/concurrency.ts";
import { type Day, formatDay } from "../../../engine/time.ts";
import { formatAmount } from "../../../protocol/amounts.ts";
import { READS_AT_ONCE, type ReportScope } from "../accounts.ts";
import { allAmendments, type DatedAmendment, scheduleOn, settlementDay } from "../fee-schedule.ts";
import { type Ledger, type LedgerReader, readLedger } from "../ledger/ledger.ts";
import type { Obligation } from "../types.ts";
import { decodeReportCursor, encodeReportCursor } from "./cursor.ts";
import { forEachSubtotal } from "./subtotals.ts";

export interface ObligationQuery {
  readonly day: Day;
  /** Whether it covers the trades that were made on that day, or all that settle on it. */
  readonly by: "trade" | "settlement";
  readonly after?: string;
  readonly limit: number;
}

/** The most calendar days from trade to settlement, allowing for weekends, holidays and weeks of closure. */
const MAX_DAYS_UNSETTLED = 45;
const MAX_SYMBOLS_PER_PAGE = 1_000;

type Party = Pick<Obligation, "account" | "clearingFirm" | "settlementDate">;

function keyOf({ account, settlementDate, clearingFirm }: Party): string {
  return `${account} ${settlementDate} ${clearingFirm}`;
}

/** Rule 4618(a): one figure of shares and one of money for each account and settlement date. */
async function netObligations(
  ledger: Ledger,
  scope: ReportScope,
  amendments: readonly DatedAmendment[],
  { day, by }: ObligationQuery,
): Promise<Obligation[]> {
  const first = by === "trade" ? day : day - MAX_DAYS_UNSETTLED;
  const nets = new Map<string, Party & { bought: number; sold: number; money: bigint }>();
  await forEachSubtotal(ledger, scope, [first, day], (subtotal, clearingFirm) => {
    const cycle = scheduleOn(amendments, subtotal.day).settlementDays[subtotal.edition];
    const settles = settlementDay(subtotal.day, cycle, ledger.closedDays);
    if (by === "settlement" && settles !== day) return;
    const party = { account: subtotal.account, clearingFirm, settlementDate: formatDay(settles) };
    const net = nets.get(keyOf(party)) ?? { ...party, bought: 0, sold: 0, money: 0n };
    net.bought += subtotal.bought;
    net.sold += subtotal.sold;
    net.money += BigInt(subtotal.received) - BigInt(subtotal.paid);
    nets.set(keyOf(party), net);
  });
  return Array.from(nets.values(), ({ money, ...net }) => ({
    symbol: ledger.symbol,
    ...net,
    shares: net.bought - net.sold,
    money: formatAmount(String(money)),
  })).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

/** By symbol, account and settlement date. */
export async function readObligations(
  reader: LedgerReader,
  scope: ReportScope,
  query: ObligationQuery,
): Promise<Paged<Obligation>> {
  const [from, afterKey] = decodeReportCursor(query.after);
  const amendments = await allAmendments(reader.services);
  const symbols = scope.symbols.filter((symbol) => symbol >= from);
  let items: Obligation[] = [];
  for (const chunk of chunksOf(symbols.slice(0, MAX_SYMBOLS_PER_PAGE), READS_AT_ONCE)) {
    const each = await Promise.all(
      chunk.map((symbol) => readLedger(reader, symbol, (ledger) => netObligations(ledger, scope, amendments, query))),
    );
    items = items.concat(each.flat().filter((net) => net.symbol !== from || keyOf(net) > afterKey));
    const last = items.length > query.limit ? items[query.limit - 1] : undefined;
    if (last) return { items: items.slice(0, query.limit), next: encodeReportCursor(last.symbol, keyOf(last)) };
  }
  const unread = symbols[MAX_SYMBOLS_PER_PAGE];
  return { items, next: unread === undefined ? null : encodeReportCursor(unread, "") };
}
