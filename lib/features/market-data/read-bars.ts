import type { Paged } from "../../core/http/paging.ts";
import type { Services } from "../../core/services.ts";
import { type Day, type Nanos, SECOND } from "../../engine/time.ts";
import { formatPrice } from "../../engine/units.ts";
import { averagePrice } from "../../protocol/amounts.ts";
import { formatInstant } from "../../protocol/eastern.ts";
import { BAR_WIDTHS, type BarTotals, joinTotals, startOf } from "./bars/bar.ts";
import { barsFrom } from "./bars/stored-bars.ts";
import { MARKET_HISTORY } from "./rows.ts";

export interface BarView extends Readonly<Record<"time" | "open" | "high" | "low" | "close" | "vwap", string>> {
  readonly volume: number;
  readonly trades: number;
}

export interface BarsQuery {
  readonly day: Day;
  /** Whole seconds, counted from midnight. */
  readonly interval: Nanos;
  /** Only the bars that start after this time of day. */
  readonly after?: Nanos;
  readonly limit: number;
}

/** Oldest first, made from the longest stored bars that fit. An interval without trades has no bar. */
export async function readBars(services: Services, symbol: string, query: BarsQuery): Promise<Paged<BarView>> {
  const { day, interval, after, limit } = query;
  const width = BAR_WIDTHS.findLast((stored) => interval % stored === 0) ?? SECOND;
  const from = { day, nanos: after === undefined ? 0 : startOf(after, interval) + interval };
  const bars = await MARKET_HISTORY.read(services, symbol, async (tree) => {
    const tallies = new Map<Nanos, BarTotals>();
    for await (const bar of barsFrom(tree, from, width)) {
      const start = startOf(bar.start, interval);
      const tally = joinTotals(tallies.get(start) ?? null, bar.tally);
      if (tally !== null && tallies.set(start, tally).size > limit) break;
    }
    return [...tallies];
  });
  const items = bars.slice(0, limit).map(([nanos, tally]) => barView(formatInstant({ day, nanos }), tally));
  return { items, next: bars.length > limit ? (items.at(-1)?.time ?? null) : null };
}

function barView(time: string, { open, high, low, close, volume, value, trades }: BarTotals): BarView {
  return {
    time,
    open: formatPrice(open),
    high: formatPrice(high),
    low: formatPrice(low),
    close: formatPrice(close),
    volume,
    vwap: formatPrice(averagePrice(value, volume)),
    trades,
  };
}
