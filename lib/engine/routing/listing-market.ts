// Sends orders to the listing market's auctions, and brings them back.

import { byTime } from "../book/book.ts";
import { withdraw } from "../book/posting.ts";
import { isListedHere } from "../crosses/official-prices.ts";
import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";
import { processOrder } from "../orders/processing.ts";
import { hoursToday, isTrading } from "../schedule/hours.ts";
import type { Timer } from "../schedule/timer.ts";
import { auctionDue, LEAVES_BEFORE_CLOSE } from "./auctions.ts";
import { simulate } from "./legs.ts";
import { recall } from "./recall.ts";
import { resumeReturnedOrder } from "./returns.ts";
import { legsOf } from "./route-state.ts";
import type { Auction } from "./strategies.ts";

function ordersAway({ books }: Market, instruction: Auction | "resting"): Order[] {
  return books.away.orders().filter((order) => legsOf(order)[0]?.instruction === instruction);
}

/** An order that rests on a simulated listing market executes when that market's quote comes to it. */
export function followListingQuote(market: Market): void {
  if (market.books.away.isEmpty || !isTrading(market)) return;
  for (const order of ordersAway(market, "resting")) {
    for (const leg of legsOf(order)) if (!leg.linked) simulate(market, order, leg, true);
  }
}

/**
 * A simulated market's auction executes each order against its quote. A linked market answers for itself, and is asked
 * to give back what it still holds, so that its silence is noticed. The caller brings the orders back, once the phase has changed.
 */
export function runListingAuction(market: Market, auction: Auction): Order[] {
  const orders = ordersAway(market, auction);
  for (const order of orders) {
    for (const leg of legsOf(order)) if (!leg.linked) simulate(market, order, leg, false);
    recall(market, order);
    if (auction !== "reopen") order.note({ lastAuction: auction });
  }
  return orders;
}

/** At the close, also takes back what waits for a reopening that has not come. */
export function runListingClose(market: Market): Order[] {
  const halted = ordersAway(market, "reopen");
  for (const order of halted) recall(market, order);
  return [...runListingAuction(market, "close"), ...halted];
}

/** Each halt has a reopening of its own, whatever the listing market gave back from the last. */
export function sendToReopening(market: Market): void {
  if (isListedHere(market)) return;
  for (const order of market.orders.all().filter(({ notes }) => notes.lastAuction === "reopen")) {
    order.note({ lastAuction: undefined });
  }
  sendToAuction(market);
}

export function resumeReturnedOrders(market: Market, orders: readonly Order[]): void {
  for (const order of orders) resumeReturnedOrder(market, order);
}

/** Takes off the book the orders that now belong in an auction of the listing market, and sends them there. */
export function sendToAuction(market: Market): void {
  if (isListedHere(market)) return;
  const isDue = (order: Order): boolean => order.notes.trip === undefined && auctionDue(market, order) !== undefined;
  for (const order of market.orders.all().filter(isDue).sort(byTime)) {
    if (order.open === 0 || order.notes.trip !== undefined) continue;
    withdraw(market, order);
    processOrder(market, order);
  }
}

export const closingRoutes: Timer = {
  due(market) {
    const nanos = hoursToday(market).close - LEAVES_BEFORE_CLOSE;
    const isAhead = market.state.phase === "marketHours" && !isListedHere(market) && market.now.nanos < nanos;
    return isAhead ? { day: market.now.day, nanos } : null;
  },
  fire: sendToAuction,
};
