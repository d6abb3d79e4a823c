import type { Tree } from "../../../core/projections/tree/tree.ts";
import { sortable } from "../../../core/store/table.ts";
import { type Instant, type Nanos, SECOND } from "../../../engine/time.ts";
import { MARKET_PREFIXES } from "../row-keys.ts";
import type { TradeRecord } from "../trade.ts";
import {
  type BarRecord,
  barKey,
  barPlace,
  barsPrefix,
  joinTallies,
  startOf,
  type Tally,
  tallyOf,
  WIDTHS,
} from "./bar.ts";

/** The trades of the stored bar that holds `at`. */
export async function tallyAt(tree: Tree, at: Instant, width: Nanos): Promise<Tally | null> {
  return (await tree.get<BarRecord>(barKey(at, width), ({ restated }) => restated === true))?.tally ?? null;
}

/** The day's stored bars from a whole second on. */
export function barsFrom(tree: Tree, { day, nanos }: Instant, width: Nanos): AsyncGenerator<BarRecord> {
  return tree.scan<BarRecord>(barsPrefix(day, width), nanos > 0 ? barPlace(nanos - SECOND) : "");
}

/**
 * Counts the bars that hold `at` anew, from the trades that stand. A high or a low cannot be subtracted, so the second
 * is made from its trades, and each longer bar from the shorter ones.
 */
export async function restateBars(tree: Tree, at: Instant, stands: (trade: TradeRecord) => boolean): Promise<void> {
  let shorter: Nanos | undefined;
  for (const width of WIDTHS) {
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
): Promise<Tally | null> {
  const before = await tallyAt(tree, start, SECOND);
  if (before === null) return null;
  let tally: Tally | null = null;
  for await (const trade of tree.scan<TradeRecord>(MARKET_PREFIXES.trades, sortable(before.firstTradeId - 1))) {
    if (trade.at.day > start.day || trade.at.nanos >= start.nanos + SECOND) break;
    if (stands(trade)) tally = joinTallies(tally, tallyOf(trade));
  }
  return tally;
}

async function tallyOfBars(tree: Tree, start: Instant, width: Nanos, shorter: Nanos): Promise<Tally | null> {
  let tally: Tally | null = null;
  for await (const bar of barsFrom(tree, start, shorter)) {
    if (bar.start >= start.nanos + width) break;
    tally = joinTallies(tally, bar.tally);
  }
  return tally;
}
