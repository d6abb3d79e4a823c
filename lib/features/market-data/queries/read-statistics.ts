import { takeFirst } from "../../../core/projections/history.ts";
import type { Services } from "../../../core/services.ts";
import type { Listing } from "../../../engine/commands.ts";
import type { EngineState } from "../../../engine/index.ts";
import { restore } from "../../../engine/state/restoring.ts";
import { DAY, type Day, formatDay, type Instant } from "../../../engine/time.ts";
import { formatPrice, type Price } from "../../../engine/units.ts";
import { averagePrice } from "../../../protocol/amounts.ts";
import { latestFirst, MARKET_PREFIXES } from "../views/row-keys.ts";
import { MARKET_HISTORY } from "../views/rows.ts";
import { totalsAt } from "../views/stored-bars.ts";
import { readEngineState } from "./read-engine-state.ts";

type PriceField = "open" | "high" | "low" | "last" | "close" | "previousClose" | "vwap";

export interface StatisticsView extends Readonly<Record<PriceField, string | null>> {
  readonly date: string;
  readonly volume: number;
  readonly trades: number;
}

/** `open` and `close` are the official prices. Until there is an official open, `open` is the first trade's price. */
export async function readStatistics(
  services: Services,
  symbol: string,
  terms: Partial<Listing>,
  now: Instant,
  day: Day = now.day,
): Promise<StatisticsView> {
  const [[totals, open, close, [lastClose]], inForce] = await Promise.all([
    MARKET_HISTORY.read(services, symbol, (tree) =>
      Promise.all([
        totalsAt(tree, { day, nanos: 0 }, DAY),
        tree.get<Price>(MARKET_PREFIXES.officialPrices("open") + latestFirst(day), () => true),
        tree.get<Price>(MARKET_PREFIXES.officialPrices("close") + latestFirst(day), () => true),
        takeFirst(tree.scan<Price>(MARKET_PREFIXES.officialPrices("close"), latestFirst(day)), 1),
      ]),
    ),
    day === now.day ? readEngineState(services, symbol, terms, now).then(previousCloseInForce) : null,
  ]);
  return {
    date: formatDay(day),
    open: priceOrNull(open ?? totals?.open),
    high: priceOrNull(totals?.high),
    low: priceOrNull(totals?.low),
    last: priceOrNull(totals?.close),
    close: priceOrNull(close),
    previousClose: priceOrNull(inForce ?? lastClose ?? terms.previousClose),
    volume: totals?.volume ?? 0,
    vwap: priceOrNull(totals && averagePrice(totals.value, totals.volume)),
    trades: totals?.trades ?? 0,
  };
}

/**
 * The engine's previous close, which is adjusted for corporate actions. The engine updates it only when a trading day
 * begins, so until then the last official close is used.
 */
function previousCloseInForce(state: EngineState): Price | null {
  const hours = restore(state).calendar.hoursOn(state.now.day);
  const { today, previousClose } = state.market;
  return hours !== null && state.now.nanos >= hours.entry ? previousClose : (today.officialClose ?? previousClose);
}

function priceOrNull(price: Price | null | undefined): string | null {
  return price ? formatPrice(price) : null;
}
