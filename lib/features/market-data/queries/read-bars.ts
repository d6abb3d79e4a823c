import type { Paged } from "../../../core/http/paging.ts";
import type { Services } from "../../../core/services.ts";
import { type Day, type Nanos, SECOND } from "../../../engine/time.ts";
import { formatPrice } from "../../../engine/units.ts";
import { averagePrice } from "../../../protocol/amounts.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import { BAR_WIDTHS, type BarTotals, barStartOf, joinTotals } from "../views/bar.ts";
import { MARKET_HISTORY } from "../views/rows.ts";
import { barsFrom } from "../views/stored-bars.ts";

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
  const from = { day, nanos: after === undefined ? 0 : barStartOf(after, interval) + interval };
  const bars = await MARKET_HISTORY.read(services, symbol, async (tree) => {
    const totalsByStart = new Map<Nanos, BarTotals>();
    for await (const bar of barsFrom(tree, from, width)) {
      const start = barStartOf(bar.start, interval);
      const totals = joinTotals(totalsByStart.get(start) ?? null, bar.tally);
      if (totals !== null && totalsByStart.set(start, totals).size > limit) break;
    }
    return [...totalsByStart];
  });
  const items = bars.slice(0, limit).map(([nanos, totals]) => barView(formatInstant({ day, nanos }), totals));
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
