import { byTime } from "../book/book.ts";
import { because } from "../cause.ts";
import { isPausedIntoClose } from "../crosses/halt-cross.ts";
import { setOfficialClose } from "../crosses/official-prices.ts";
import { clearAfterClose, runClosingCross, runOpeningCross } from "../crosses/opening-and-closing.ts";
import type { Phase } from "../events.ts";
import { postpone } from "../halts/ipo-launch.ts";
import type { Market } from "../market.ts";
import { cancel } from "../orders/cancellation.ts";
import { releaseSuspended } from "../orders/changes.ts";
import type { Order } from "../orders/order.ts";
import { carryQuotesOver } from "../orders/quotes.ts";
import type { Lifetime } from "../orders/time-in-force.ts";
import { endAwayDay } from "../protections/away-markets.ts";
import { liftBands, restoreBands } from "../protections/bands.ts";
import { ageShortSaleTest, triggerOnFall } from "../protections/short-sale-test.ts";
import { resumeReturnedOrders, runListingAuction, runListingClose, sendToAuction } from "../routing/listing-market.ts";
import { newDay } from "../state/market-state.ts";
import type { Price } from "../units.ts";
import { applyCorporateActions } from "./corporate-actions.ts";
import { announceStatus } from "./status.ts";
import type { Timer } from "./timer.ts";
import { wakeOrders } from "./wake-up.ts";

const UNPRICED_AT_CLOSE = because(
  "expired",
  "4703(d)",
  "expired at the close, as it has no price outside market hours",
);

export const tradingDay: Timer = {
  due: (market) => market.calendar.nextBoundary(market.now, ["entry", "trading", "open", "close", "end"]),
  fire(market) {
    const { state } = market;
    const phase = market.calendar.phaseAt(market.now);
    if (phase === state.phase || isPausedIntoClose(market)) return;
    if (state.phase === "closed") beginDay(market);
    if (state.phase === "marketHours") endMarketHours(market, runClosingCross(market));
    else enterPhase(market, phase, phase === "marketHours" ? open(market) : null);
  },
};

function enterPhase(market: Market, phase: Phase, openingPrice: Price | null): void {
  const { state } = market;
  if (phase === "closed") expire(market, "atEnd");
  state.phase = phase;
  announceStatus(market);
  if (openingPrice !== null) restoreBands(market, openingPrice);
  for (const system of market.rules.systems) system.onPhase?.(market, phase);
  wakeOrders(market);
  if (phase === "marketHours") resumeReturnedOrders(market, runListingAuction(market, "open"));
  sendToAuction(market);
  if (phase !== "closed") return;
  endAwayDay(market);
  ageShortSaleTest(market);
  // An offering that has not been launched by the end of the day is postponed.
  if (state.halt?.period === "preLaunch") postpone(market, state.halt);
}

function beginDay(market: Market): void {
  const { state } = market;
  state.previousClose = state.today.officialClose ?? state.previousClose;
  state.today = newDay();
  market.adoptRules();
  applyCorporateActions(market);
  market.orders.freeIds();
  market.expiries.prune();
  for (const order of inTimePriority(
    market,
    ({ changes, attributes }) => changes > 0 || attributes.route !== undefined,
  )) {
    order.changes = 0;
    if (order.attributes.route !== undefined) order.note({ lastAuction: undefined, routeCollar: undefined });
    market.orders.touch(order);
  }
}

function open(market: Market): Price | null {
  const { state } = market;
  // The cross's trades are the first of market hours.
  state.phase = "marketHours";
  const price = runOpeningCross(market);
  // The requests that waited take effect before their orders can trade again.
  state.phase = "preMarket";
  releaseSuspended(market);
  return price;
}

/** All that follows the closing cross, which gave `crossPrice` if anything traded. */
export function endMarketHours(market: Market, crossPrice: Price | null): void {
  const routed = runListingClose(market);
  clearAfterClose(market, crossPrice !== null);
  setOfficialClose(market, crossPrice);
  triggerOnFall(market);
  liftBands(market);
  carryQuotesOver(market);
  expire(market, "atClose");
  for (const order of inTimePriority(market, ({ type }) => !type.joinsCrosses)) {
    const { title, rule } = order.type;
    cancel(market, order, because("expired", rule, `expired at the close, as ${title} lasts no longer`));
  }
  for (const order of inTimePriority(market, ({ peg, forMarketHours }) => peg !== null && !forMarketHours)) {
    cancel(market, order, UNPRICED_AT_CLOSE);
  }
  enterPhase(market, market.calendar.phaseAt(market.now), null);
  resumeReturnedOrders(market, routed);
}

function inTimePriority(market: Market, wanted: (order: Order) => boolean): Order[] {
  return market.orders.all().filter(wanted).sort(byTime);
}

function expire(market: Market, when: Lifetime["expires"]): void {
  const sentence = when === "atClose" ? "expired at the close" : "expired at the end of system hours";
  for (const order of inTimePriority(market, ({ lifetime }) => lifetime.expires === when)) {
    cancel(market, order, because("expired", order.lifetime.rule, sentence));
  }
}
