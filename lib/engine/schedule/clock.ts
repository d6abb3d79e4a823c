import { midpointSampling } from "../crosses/official-prices.ts";
import { closingIndicator, openingIndicator } from "../crosses/opening-and-closing.ts";
import { luldClosingCross } from "../halts/luld-close.ts";
import { displayOnlyEnd, haltIndicator } from "../halts/resuming.ts";
import type { Market } from "../market.ts";
import { holdingPeriodEnd } from "../orders/extended-life.ts";
import { quoteOpening } from "../orders/quotes.ts";
import { designatedPercentageChange } from "../orders/types/market-maker-peg.ts";
import { bandTimer } from "../protections/limit-up-limit-down.ts";
import { runFollowUps } from "../repricing/follow-ups.ts";
import { activation } from "../routing/activation.ts";
import { closingRoutes } from "../routing/listing-market.ts";
import { routeTimeout } from "../routing/returns.ts";
import { compareInstants, earliest, type Instant, isBefore } from "../time.ts";
import { expiry } from "./expiry.ts";
import type { Timer } from "./timer.ts";
import { tradingDay } from "./trading-day.ts";

/** Timers that are due at one instant fire in this order. */
const TIMERS: readonly Timer[] = [
  expiry,
  routeTimeout,
  luldClosingCross,
  tradingDay,
  activation,
  closingRoutes,
  quoteOpening,
  displayOnlyEnd,
  bandTimer,
  midpointSampling,
  holdingPeriodEnd,
  designatedPercentageChange,
  haltIndicator,
  openingIndicator,
  closingIndicator,
];

function timersOf({ hasSystems, rules }: Market): readonly Timer[] {
  return hasSystems ? TIMERS.concat(rules.systems.flatMap(({ timers = [] }) => timers)) : TIMERS;
}

/** Whether time alone can bring more than a change of phase. */
export function isWaitingOnClock(market: Market): boolean {
  const { orders, state, rules } = market;
  if (rules.systems.some((system) => system.isWaiting?.(market))) return true;
  const { today, halt, phase } = state;
  const hasSold = today.lastMarketHoursSale !== null || today.lastMarketHoursConsolidatedSale !== null;
  const hasClose =
    hasSold || today.fedClose !== null || today.contingency !== null || state.listing.securityType === "etp";
  if (orders.size > 0 || state.bands !== null || state.shortSaleTest !== null || state.away.quotes.length > 0)
    return true;
  if (hasClose && phase !== "closed" && phase !== "postMarket") return true;
  return Boolean(halt?.resumesAt || halt?.period) || state.quoters.some(({ opening }) => opening !== null);
}

export function nextTimer(market: Market): Instant | null {
  return timersOf(market)
    .map((timer) => timer.due(market))
    .reduce(earliest);
}

/** Fires every timer that is due by `to`, each at its own time. So extra or missing ticks change nothing. */
export function advance(market: Market, to: Instant): void {
  if (isBefore(to, market.now)) return;
  let last: Timer | undefined;
  while (!isBefore(to, market.earliestTimer)) last = fireNext(market, to, last);
  market.now = to;
}

/** Gives the timer that fired last, if it made just one event. `last` is what the call before gave. */
function fireNext(market: Market, to: Instant, last: Timer | undefined): Timer | undefined {
  const timers = timersOf(market);
  const dues = timers.map((timer) => timer.due(market));
  const next = dues.reduce(earliest);
  if (next === null || !isBefore(market.now, next)) throw new Error("The next timer must lie ahead");
  market.earliestTimer = next;
  if (isBefore(to, next)) return undefined;
  market.now = next;
  let previous = last;
  timers.forEach((timer, index) => {
    const due = dues[index];
    if (!due || compareInstants(due, next) !== 0) return;
    const { seq } = market.state;
    timer.fire(market, timer === previous);
    runFollowUps(market);
    previous = market.state.seq === seq + 1 ? timer : undefined;
  });
  return previous;
}
