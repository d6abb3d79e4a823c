// Sends shares to one other market and fills them. A leg is one such child order.

import { fill } from "../book/trades.ts";
import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";
import { anyPrice, isBeyond } from "../prices.ts";
import { awayMarketOf, takeFromAwayQuote } from "../protections/away-markets.ts";
import { shortSaleBid } from "../protections/permitted-prices.ts";
import { isTrading } from "../schedule/hours.ts";
import type { Nanos } from "../time.ts";
import type { Price, Shares } from "../units.ts";
import { protectedPrice, type VenueQuote, venueQuoteFor } from "./destinations.ts";
import { answerDeadline, endLeg } from "./recall.ts";
import {
  expectAnswer,
  isForAuction,
  isImmediate,
  type Leg,
  legsOf,
  updateLeg,
  updateRouteState,
} from "./route-state.ts";

export type LegRequest = Pick<Leg, "venue" | "instruction" | "price" | "iso" | "quantity">;

/** Gives the leg as it then stands. */
export function fillLeg(market: Market, order: Order, leg: Leg, price: Price, quantity: Shares): Leg {
  const { routeId, venue } = leg;
  const executed = leg.executed + quantity;
  updateLeg(market, order, leg, { executed });
  const { side, openQuantity } = fill(market, order, order.piece, quantity);
  market.announce({ type: "awayFill", ...order.names, routeId, side, openQuantity, venue, price, quantity });
  if (market.hasSystems) for (const system of market.rules.systems) system.onAwayFill?.(market, order);
  return { ...leg, executed };
}

/** The market's quote, if the leg's price reaches it. */
export function quoteReachedBy(market: Market, { sign }: Order, { venue, price }: LegRequest): VenueQuote | undefined {
  const quote = venueQuoteFor(market, venue, sign);
  return quote === undefined || isBeyond(sign, quote.price, price ?? anyPrice(sign)) ? undefined : quote;
}

/** A simulated market keeps the rules too: halts, the short sale price test, and Rule 611 outside its auctions. */
function mayExecute(market: Market, order: Order, leg: Leg, price: Price): boolean {
  const bid = shortSaleBid(market, order);
  if (!isTrading(market) || (bid !== null && price <= bid)) return false;
  const best = leg.iso || isForAuction(leg) ? null : protectedPrice(market, order.sign);
  return best === null || !isBeyond(order.sign, price, best);
}

/** A simulated market fills at once, up to its quote. It keeps the rest only if `keepsRest`. */
export function simulate(market: Market, order: Order, leg: Leg, keepsRest: boolean): void {
  const quote = quoteReachedBy(market, order, leg);
  const price = leg.instruction === "midpoint" ? leg.price : (quote?.price ?? null);
  let left = leg;
  if (quote !== undefined && price !== null && mayExecute(market, order, leg, price)) {
    const quantity = Math.min(quote.quantity, leg.quantity - leg.executed);
    takeFromAwayQuote(market, leg.venue, order.sign, quantity);
    left = fillLeg(market, order, leg, price, quantity);
  }
  if (!keepsRest || left.executed === left.quantity) endLeg(market, order, left);
}

/** A leg that is `firmFor` a time has that long to be answered, and then expires. */
export function sendLeg(market: Market, order: Order, request: LegRequest, firmFor?: Nanos): void {
  const { linked } = awayMarketOf(market, request.venue);
  const routeId = ++market.state.routing.routeIds;
  const quote = linked && isImmediate(request) ? quoteReachedBy(market, order, request) : undefined;
  const quoted = Math.min(quote?.quantity ?? 0, request.quantity);
  const leg: Leg = {
    ...request,
    routeId,
    linked,
    quoted,
    executed: 0,
    isRecalled: false,
    ...(firmFor && { expires: true }),
  };
  const answerBy = linked ? answerDeadline(market, firmFor) : null;
  updateRouteState(market, order, { legs: [...legsOf(order), leg] });
  market.announce({ type: "routed", ...order.names, routeId, side: order.side, ...request, linked, answerBy });
  if (answerBy !== null) expectAnswer(market, order, answerBy);
  // The shares are taken from a linked market's quote now, so that no other order seeks them too.
  if (quoted > 0) takeFromAwayQuote(market, leg.venue, order.sign, quoted);
  if (!linked && !isForAuction(leg)) simulate(market, order, leg, !isImmediate(leg));
}

/** Once its legs are sent: the order waits off the book if any is still out. True if it does. */
export function staysAway(market: Market, order: Order): boolean {
  if (order.open > 0 && legsOf(order).length > 0) {
    market.books.away.add(order, order.limit ?? anyPrice(order.sign), order.open, order.stamp, true);
    market.reschedule();
    return true;
  }
  order.note({ trip: undefined });
  return false;
}
