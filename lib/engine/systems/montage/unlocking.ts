// Displays orders before the open, and then executes those that lock or cross each other.

import { byTime } from "../../book/book.ts";
import { locksBook } from "../../book/inside.ts";
import { match } from "../../book/matching.ts";
import { withdraw } from "../../book/posting.ts";
import { isListedHere } from "../../crosses/official-prices.ts";
import type { Market } from "../../market.ts";
import { hasDiscretion } from "../../orders/attributes/discretion.ts";
import type { Order } from "../../orders/order.ts";
import { reachOf } from "../../orders/placement.ts";
import { processOrder } from "../../orders/processing.ts";
import { replenishReserves } from "../../orders/replenishment.ts";
import { rest } from "../../orders/resting.ts";
import { addToWaitingBook } from "../../orders/waiting-books.ts";
import { watchOrder } from "../../repricing/references.ts";
import { hoursToday, isMarketOpen } from "../../schedule/hours.ts";
import type { Timer } from "../../schedule/timer.ts";
import type { Nanos } from "../../time.ts";
import type { Price } from "../../units.ts";
import { holdOffBook } from "../supermontage/deliveries.ts";
import { matchNonDirected } from "../supermontage/matching.ts";
import type { ProcessingRules } from "../supermontage/processing-rules.ts";

/** `lead` is how long before the open the market is unlocked. */
function unlockingTime(market: Market, lead: Nanos): Nanos {
  return hoursToday(market).open - lead;
}

function isBeforeOpen({ state }: Market): boolean {
  return state.phase === "entryOnly" && state.halt === null;
}

/** Rule 4706(a)(1)(F): the price at which it is displayed before the open. Null for one that waits in the queue. */
function earlyPrice(order: Order): Price | null {
  return order.immediate || order.peg !== null ? null : order.limit;
}

/** Until the unlocking a limit order is displayed, whatever it locks. From then it trades, or waits for the open. */
export function processBeforeOpen(market: Market, order: Order, lead: Nanos): boolean {
  const price = isBeforeOpen(market) ? earlyPrice(order) : null;
  if (price === null) return false;
  if (market.now.nanos >= unlockingTime(market, lead) && locksBook(market, order.sign, price)) {
    if (!isListedHere(market)) addToWaitingBook(market, order, "held");
    else match(market, order, reachOf(market, order, price));
  }
  if (order.isBeingProcessed) rest(market, order, price);
  watchOrder(market, order);
  return true;
}

/** The orders that are carried over come back on display when the system opens. */
export const earlyDisplay: Timer = {
  due: (market) => market.calendar.nextBoundary(market.now, ["entry"]),
  fire(market) {
    for (const order of isBeforeOpen(market) ? market.orders.all().sort(byTime) : []) {
      withdraw(market, order);
      processOrder(market, order);
    }
  },
};

/** The newer of the first bid and the first offer takes the other's price level. False if nothing came of it. */
function unlockBestPair(market: Market, processingRules: ProcessingRules): boolean {
  const [bid, offer] = [market.continuous.bids.first, market.continuous.asks.first];
  if (bid === null || offer === null || bid.level.price < offer.level.price) return false;
  const [older, newer] = bid.stamp < offer.stamp ? [bid, offer] : [offer, bid];
  const { seq } = market.state;
  matchNonDirected(
    market,
    newer.order,
    older.level.price,
    processingRules,
    (met) => (met.stamp > newer.stamp ? met : newer).level.price,
  );
  return market.state.seq > seq;
}

/** Rule 4710(b)(3)(B) and (C). */
export function unlock(market: Market, processingRules: ProcessingRules): void {
  while (unlockBestPair(market, processingRules)) replenishReserves(market);
}

/** Rule 4706(a)(1)(B)(4): in an ITS Security, only quotes and the Total orders execute before the open. */
function holdRegularOrders(market: Market): void {
  const locking = market.continuous
    .orders()
    .filter(
      (order) => order.forMarketHours && !order.notes.isQuote && locksBook(market, order.sign, order.limit as Price),
    );
  for (const order of locking.sort(byTime)) holdOffBook(market, order);
}

export function unlocking(lead: Nanos, processingRules: ProcessingRules): Timer {
  return {
    due(market) {
      const nanos = unlockingTime(market, lead);
      return market.state.phase === "entryOnly" && market.now.nanos < nanos ? { day: market.now.day, nanos } : null;
    },
    fire(market) {
      if (!isBeforeOpen(market)) return;
      if (!isListedHere(market)) holdRegularOrders(market);
      unlock(market, processingRules);
    },
  };
}

/** Rule 4710(b)(1)(B)(ii)(f): an order that was displayed before the open has yet to use its discretion. */
export function useEarlyDiscretion(market: Market): void {
  for (const order of isMarketOpen(market) ? market.continuous.orders().filter(hasDiscretion) : []) {
    if (order.book !== market.continuous) continue;
    withdraw(market, order);
    processOrder(market, order);
  }
}
