import { firstOf } from "../../core/projections/history.ts";
import type { Services } from "../../core/services.ts";
import type { Listing } from "../../engine/commands.ts";
import type { EngineState } from "../../engine/index.ts";
import { restore } from "../../engine/state/restoring.ts";
import { DAY, type Day, formatDay, type Instant } from "../../engine/time.ts";
import { formatPrice, type Price } from "../../engine/units.ts";
import { averagePrice } from "../../protocol/amounts.ts";
import { totalsAt } from "./bars/stored-bars.ts";
import { readEngineState } from "./engine-state.ts";
import { latestFirst, MARKET_PREFIXES } from "./row-keys.ts";
import { MARKET_HISTORY } from "./rows.ts";

type Figure = "open" | "high" | "low" | "last" | "close" | "previousClose" | "vwap";

export interface StatisticsView extends Readonly<Record<Figure, string | null>> {
  readonly date: string;
  readonly volume: number;
  readonly trades: number;
}

/** `open` and `close` are the official prices. Until there is an official open, the first trade stands for it. */
export async function readStatistics(
  services: Services,
  symbol: string,
  terms: Partial<Listing>,
  now: Instant,
  day: Day = now.day,
): Promise<StatisticsView> {
  const [[tally, open, close, [lastClose]], inForce] = await Promise.all([
    MARKET_HISTORY.read(services, symbol, (tree) =>
      Promise.all([
        totalsAt(tree, { day, nanos: 0 }, DAY),
        tree.get<Price>(MARKET_PREFIXES.officialPrices("open") + latestFirst(day), () => true),
        tree.get<Price>(MARKET_PREFIXES.officialPrices("close") + latestFirst(day), () => true),
        firstOf(tree.scan<Price>(MARKET_PREFIXES.officialPrices("close"), latestFirst(day)), 1),
      ]),
    ),
    day === now.day ? readEngineState(services, symbol, terms, now).then(previousCloseInForce) : null,
  ]);
  return {
    date: formatDay(day),
    open: priceOrNull(open ?? tally?.open),
    high: priceOrNull(tally?.high),
    low: priceOrNull(tally?.low),
    last: priceOrNull(tally?.close),
    close: priceOrNull(close),
    previousClose: priceOrNull(inForce ?? lastClose ?? terms.previousClose),
    volume: tally?.volume ?? 0,
    vwap: priceOrNull(tally && averagePrice(tally.value, tally.volume)),
    trades: tally?.trades ?? 0,
  };
}

/** The engine's own, which corporate actions adjust. It takes up the last close only when a trading day begins. */
function previousCloseInForce(state: EngineState): Price | null {
  const hours = restore(state).calendar.hoursOn(state.now.day);
  const { today, previousClose } = state.market;
  return hours !== null && state.now.nanos >= hours.entry ? previousClose : (today.officialClose ?? previousClose);
}

function priceOrNull(price: Price | null | undefined): string | null {
  return price ? formatPrice(price) : null;
}
