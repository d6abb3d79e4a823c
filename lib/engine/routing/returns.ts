// What happens when another market reports on routed shares, or fails to in time.

import { withdraw } from "../book/posting.ts";
import { because } from "../cause.ts";
import type { RouteReportCommand } from "../commands.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { cancel } from "../orders/cancellation.ts";
import { cancelOrder, replaceOrder } from "../orders/changes.ts";
import type { Order } from "../orders/order.ts";
import { processOrder } from "../orders/processing.ts";
import { isBeyond } from "../prices.ts";
import { noteAnswer, noteTimeout, takeFromAwayQuote } from "../protections/away-markets.ts";
import type { Timer } from "../schedule/timer.ts";
import { namedAuction } from "./auctions.ts";
import { fillLeg, quoteReachedBy } from "./legs.ts";
import { endLeg, recall } from "./recall.ts";
import { expectAnswer, isImmediate, type LapsedLeg, type Leg, legsOf, strategyOf, updateLeg } from "./route-state.ts";

/** How many timed-out legs are kept, so that their late executions are recognised. */
const MAX_LAPSED_LEGS = 200;

const UNKNOWN_ROUTE = because("unknownRoute", "4758(a)", "no order has been routed under this routeId");
const TOO_MANY = because("invalidSize", "4758(a)", "more shares are reported executed than were routed");
const NO_PRICE = because("priceRequired", "4758(a)", "an execution must have a price");
const BEYOND_LIMIT = because("invalidPrice", "4758(a)", "the price is worse than the one that was routed");
const AUCTION_OVER = because("crossOver", "4758(a)(1)(A)", "cancelled, as the listing market's auction is over");
const UNEXECUTED = because("routedUnexecuted", "4758(a)(1)(A)", "cancelled, as the other markets did not execute it");

/** Rule 4758(a)(1)(B): an order with no leg out takes a new time stamp, meets the requests that waited, and goes on. */
export function resumeReturnedOrder(market: Market, order: Order): void {
  const { trip, routeStep, lastAuction } = order.notes;
  if (trip === undefined || trip.legs.length > 0 || order.open === 0) return;
  order.note({ trip: undefined, answerBy: undefined });
  const { stamp } = order;
  if (trip.ending !== null) cancel(market, order, trip.ending);
  for (const request of trip.requests) {
    if (order.open === 0) return;
    if (request.type === "cancel") cancelOrder(market, request);
    else replaceOrder(market, request);
  }
  // A replace that gave it a new time stamp has processed it too.
  if (order.open === 0 || order.stamp !== stamp) return;
  const isAuctionOver = lastAuction !== undefined && lastAuction === namedAuction(order);
  const cannotGoOn = routeStep !== undefined && market.state.halt !== null && strategyOf(market, order)?.neverRests;
  if (cannotGoOn || (isAuctionOver && order.immediate)) {
    cancel(market, order, cannotGoOn ? UNEXECUTED : AUCTION_OVER);
    return;
  }
  withdraw(market, order);
  if (isAuctionOver) order.note({ awaits: undefined });
  order.stamp = market.newStamp();
  processOrder(market, order);
}

/** A quote that gave less than it showed was stale, and is not tried again. */
function dropStaleQuote(market: Market, order: Order, leg: Leg): void {
  const quote = leg.executed < leg.quoted ? quoteReachedBy(market, order, leg) : undefined;
  if (quote !== undefined) takeFromAwayQuote(market, leg.venue, order.sign, quote.quantity);
}

function reportOnLeg(market: Market, order: Order, sent: Leg, { executed, price = 0, done }: RouteReportCommand): void {
  const leg = executed > sent.executed ? fillLeg(market, order, sent, price, executed - sent.executed) : sent;
  noteAnswer(market, leg.venue);
  if (done || leg.executed === leg.quantity) {
    endLeg(market, order, leg);
    dropStaleQuote(market, order, leg);
    // What the listing market has refused or cancelled of an auction order is not offered to it again.
    if (!isImmediate(leg) && !leg.isRecalled) order.note({ lastAuction: leg.instruction });
    resumeReturnedOrder(market, order);
  } else if (!isImmediate(leg) && !leg.isRecalled) expectAnswer(market, order, undefined);
}

function reportOnLapsed(market: Market, leg: LapsedLeg, { executed, price = 0, done }: RouteReportCommand): void {
  const { routing } = market.state;
  const { quantity: _, executed: before, ...names } = leg;
  if (executed > before) market.announce({ type: "errorPosition", ...names, price, quantity: executed - before });
  leg.executed = Math.max(before, executed);
  if (done) routing.lapsed = routing.lapsed.filter((each) => each !== leg);
}

function reportRefusal({ executed, price }: RouteReportCommand, leg: Leg | LapsedLeg | undefined): Cause | undefined {
  if (leg === undefined || executed <= leg.executed) return undefined;
  if (executed > leg.quantity) return TOO_MANY;
  return price === undefined || price <= 0 ? NO_PRICE : undefined;
}

/** A report gives all that a leg has executed so far, so one that is repeated or overtaken changes nothing. */
export function handleRouteReport(market: Market, command: RouteReportCommand): void {
  const { routeIds, lapsed } = market.state.routing;
  const isNamed = ({ routeId }: Pick<Leg, "routeId">): boolean => routeId === command.routeId;
  const order = market.books.away.orders().find((each) => legsOf(each).some(isNamed));
  const [leg, late] = [order && legsOf(order).find(isNamed), lapsed.find(isNamed)];
  const refusal = command.routeId > routeIds ? UNKNOWN_ROUTE : reportRefusal(command, leg ?? late);
  const isBeyondLimit =
    order && leg?.price && command.executed > leg.executed && isBeyond(order.sign, command.price ?? 0, leg.price);
  if (refusal !== undefined || isBeyondLimit) market.reject(command, refusal ?? BEYOND_LIMIT);
  else if (order !== undefined && leg !== undefined) reportOnLeg(market, order, leg, command);
  else if (late !== undefined) reportOnLapsed(market, late, command);
}

/** Rule 4758(d)(1): shares that may have executed are cancelled and not offered again, so none can execute twice. */
function timeOutLegs(market: Market, order: Order): void {
  const { routing } = market.state;
  recall(market, order);
  const legs = legsOf(order);
  for (const leg of legs) {
    if (leg.expires) endLeg(market, order, leg);
    else updateLeg(market, order, leg, null);
  }
  for (const { routeId, venue, quantity, executed, expires } of legs) {
    routing.lapsed = [
      ...routing.lapsed.slice(1 - MAX_LAPSED_LEGS),
      { ...order.names, side: order.side, routeId, venue, quantity, executed },
    ];
    // An expired leg can no longer be executed, so its shares go on.
    if (expires) continue;
    const cause = because("routeTimeout", "4758(d)(1)", `cancelled, as ${venue} has not answered in time`);
    cancel(market, order, cause, quantity - executed);
    noteTimeout(market, venue);
  }
  resumeReturnedOrder(market, order);
}

export const routeTimeout: Timer = {
  due: (market) => market.routeDeadlines.next(),
  fire(market) {
    for (const order of market.routeDeadlines.takeDue(market.now)) timeOutLegs(market, order);
  },
};
