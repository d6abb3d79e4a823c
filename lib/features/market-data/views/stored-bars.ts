import type { Tree } from "../../../core/projections/tree/tree.ts";
import { sortable } from "../../../core/store/table.ts";
import { type Instant, type Nanos, SECOND } from "../../../engine/time.ts";
import {
  BAR_WIDTHS,
  type BarRecord,
  type BarTotals,
  barKey,
  barStartOf,
  barSuffix,
  barsPrefix,
  joinTotals,
  totalsOf,
} from "./bar.ts";
import { MARKET_PREFIXES } from "./row-keys.ts";
import type { TradeRecord } from "./trade.ts";

/** The totals of the stored bar that contains `at`. */
export async function totalsAt(tree: Tree, at: Instant, width: Nanos): Promise<BarTotals | null> {
  return (await tree.get<BarRecord>(barKey(at, width), ({ restated }) => restated === true))?.tally ?? null;
}

/** The day's stored bars from the given time, which must be a whole second. */
export function barsFrom(tree: Tree, { day, nanos }: Instant, width: Nanos): AsyncGenerator<BarRecord> {
  return tree.scan<BarRecord>(barsPrefix(day, width), nanos > 0 ? barSuffix(nanos - SECOND) : "");
}

/**
 * Recomputes the bars that contain `at`, from the trades that `isCounted` accepts. A high or a low cannot be
 * subtracted, so the one-second bar is rebuilt from its trades, and each longer bar from the shorter ones.
 */
export async function restateBars(tree: Tree, at: Instant, isCounted: (trade: TradeRecord) => boolean): Promise<void> {
  let shorterWidth: Nanos | undefined;
  for (const width of BAR_WIDTHS) {
    const start = { day: at.day, nanos: barStartOf(at.nanos, width) };
    const totals = await (shorterWidth ? sumBars(tree, start, width, shorterWidth) : sumTrades(tree, start, isCounted));
    tree.add([[barKey(at, width), { start: start.nanos, tally: totals, restated: true } satisfies BarRecord]]);
    shorterWidth = width;
  }
}

async function sumTrades(
  tree: Tree,
  start: Instant,
  isCounted: (trade: TradeRecord) => boolean,
): Promise<BarTotals | null> {
  const before = await totalsAt(tree, start, SECOND);
  if (before === null) return null;
  let totals: BarTotals | null = null;
  for await (const trade of tree.scan<TradeRecord>(MARKET_PREFIXES.trades, sortable(before.firstTradeId - 1))) {
    if (trade.at.day > start.day || trade.at.nanos >= start.nanos + SECOND) break;
    if (isCounted(trade)) totals = joinTotals(totals, totalsOf(trade));
  }
  return totals;
}

async function sumBars(tree: Tree, start: Instant, width: Nanos, shorterWidth: Nanos): Promise<BarTotals | null> {
  let totals: BarTotals | null = null;
  for await (const bar of barsFrom(tree, start, shorterWidth)) {
    if (bar.start >= start.nanos + width) break;
    totals = joinTotals(totals, bar.tally);
  }
  return totals;
}
