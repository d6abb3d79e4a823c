import type { Tree } from "../../../core/projections/tree/tree.ts";
import { sortable } from "../../../core/store/table.ts";
import { type Instant, type Nanos, SECOND } from "../../../engine/time.ts";
import { MARKET_PREFIXES } from "../row-keys.ts";
import type { TradeRecord } from "../trade.ts";
import {
  BAR_WIDTHS,
  type BarRecord,
  type BarTotals,
  barKey,
  barSuffix,
  barsPrefix,
  joinTotals,
  startOf,
  totalsOf,
} from "./bar.ts";

/** The trades of the stored bar that holds `at`. */
export async function totalsAt(tree: Tree, at: Instant, width: Nanos): Promise<BarTotals | null> {
  return (await tree.get<BarRecord>(barKey(at, width), ({ restated }) => restated === true))?.tally ?? null;
}

/** The day's stored bars from a whole second on. */
export function barsFrom(tree: Tree, { day, nanos }: Instant, width: Nanos): AsyncGenerator<BarRecord> {
  return tree.scan<BarRecord>(barsPrefix(day, width), nanos > 0 ? barSuffix(nanos - SECOND) : "");
}

/**
 * Counts the bars that hold `at` anew, from the trades that stand. A high or a low cannot be subtracted, so the second
 * is made from its trades, and each longer bar from the shorter ones.
 */
export async function restateBars(tree: Tree, at: Instant, stands: (trade: TradeRecord) => boolean): Promise<void> {
  let shorter: Nanos | undefined;
  for (const width of BAR_WIDTHS) {
    const start = { day: at.day, nanos: startOf(at.nanos, width) };
    const tally = await (shorter ? tallyOfBars(tree, start, width, shorter) : tallyOfSecond(tree, start, stands));
    tree.add([[barKey(at, width), { start: start.nanos, tally, restated: true } satisfies BarRecord]]);
    shorter = width;
  }
}

async function tallyOfSecond(
  tree: Tree,
  start: Instant,
  stands: (trade: TradeRecord) => boolean,
): Promise<BarTotals | null> {
  const before = await totalsAt(tree, start, SECOND);
  if (before === null) return null;
  let tally: BarTotals | null = null;
  for await (const trade of tree.scan<TradeRecord>(MARKET_PREFIXES.trades, sortable(before.firstTradeId - 1))) {
    if (trade.at.day > start.day || trade.at.nanos >= start.nanos + SECOND) break;
    if (stands(trade)) tally = joinTotals(tally, totalsOf(trade));
  }
  return tally;
}

async function tallyOfBars(tree: Tree, start: Instant, width: Nanos, shorter: Nanos): Promise<BarTotals | null> {
  let tally: BarTotals | null = null;
  for await (const bar of barsFrom(tree, start, shorter)) {
    if (bar.start >= start.nanos + width) break;
    tally = joinTotals(tally, bar.tally);
  }
  return tally;
}
