import { fill } from "../book/trades.ts";
import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";
import { anyPrice, isBeyond } from "../prices.ts";
import { takeFromAwayQuote, termsOf } from "../protections/away-markets.ts";
import { bidToBeat } from "../protections/bounds.ts";
import { isTrading } from "../schedule/hours.ts";
import type { Nanos } from "../time.ts";
import type { Price, Shares } from "../units.ts";
import { type Offer, offerOf, protectedPrice } from "./destinations.ts";
import { answerDeadline, endLeg } from "./recall.ts";
import { changeLeg, changeTrip, expectAnswer, isForAuction, isImmediate, type Leg, legsOf } from "./trip.ts";

export type Sending = Pick<Leg, "venue" | "instruction" | "price" | "iso" | "quantity">;

/** Gives the leg as it then stands. */
export function fillLeg(market: Market, order: Order, leg: Leg, price: Price, quantity: Shares): Leg {
  const { routeId, venue } = leg;
  const executed = leg.executed + quantity;
  changeLeg(market, order, leg, { executed });
  const { side, openQuantity } = fill(market, order, order.piece, quantity);
  market.announce({ type: "awayFill", ...order.names, routeId, side, openQuantity, venue, price, quantity });
  if (market.hasSystems) for (const system of market.rules.systems) system.onAwayFill?.(market, order);
  return { ...leg, executed };
}

/** The market's quote, if the leg's price reaches it. */
export function offerTo(market: Market, { sign }: Order, { venue, price }: Sending): Offer | undefined {
  const offer = offerOf(market, venue, sign);
  return offer === undefined || isBeyond(sign, offer.price, price ?? anyPrice(sign)) ? undefined : offer;
}

/** A simulated market keeps the rules too: halts, the short sale price test, and Rule 611 outside its auctions. */
function mayExecute(market: Market, order: Order, leg: Leg, price: Price): boolean {
  const bid = bidToBeat(market, order);
  if (!isTrading(market) || (bid !== null && price <= bid)) return false;
  const best = leg.iso || isForAuction(leg) ? null : protectedPrice(market, order.sign);
  return best === null || !isBeyond(order.sign, price, best);
}

/** A simulated market fills at once, up to its quote. It keeps the rest only if `keepsRest`. */
export function simulate(market: Market, order: Order, leg: Leg, keepsRest: boolean): void {
  const offer = offerTo(market, order, leg);
  const price = leg.instruction === "midpoint" ? leg.price : (offer?.price ?? null);
  let left = leg;
  if (offer !== undefined && price !== null && mayExecute(market, order, leg, price)) {
    const quantity = Math.min(offer.quantity, leg.quantity - leg.executed);
    takeFromAwayQuote(market, leg.venue, order.sign, quantity);
    left = fillLeg(market, order, leg, price, quantity);
  }
  if (!keepsRest || left.executed === left.quantity) endLeg(market, order, left);
}

/** A leg that is `firmFor` a time has that long to be answered, and then expires. */
export function send(market: Market, order: Order, sending: Sending, firmFor?: Nanos): void {
  const { linked } = termsOf(market, sending.venue);
  const routeId = ++market.state.routing.routeIds;
  const offer = linked && isImmediate(sending) ? offerTo(market, order, sending) : undefined;
  const quoted = Math.min(offer?.quantity ?? 0, sending.quantity);
  const leg: Leg = {
    ...sending,
    routeId,
    linked,
    quoted,
    executed: 0,
    isRecalled: false,
    ...(firmFor && { expires: true }),
  };
  const answerBy = linked ? answerDeadline(market, firmFor) : null;
  changeTrip(market, order, { legs: [...legsOf(order), leg] });
  market.announce({ type: "routed", ...order.names, routeId, side: order.side, ...sending, linked, answerBy });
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
