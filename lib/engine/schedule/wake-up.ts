// Moves orders into and out of the continuous book when the phase changes or a halt ends.

import { byTime } from "../book/book.ts";
import { isLockedOrCrossed, locksBook, ownInside } from "../book/inside.ts";
import { withdraw } from "../book/posting.ts";
import type { Market } from "../market.ts";
import { sweeps } from "../orders/attributes/pegging.ts";
import type { Order } from "../orders/order.ts";
import { processOrder } from "../orders/processing.ts";
import { replenishReserves } from "../orders/replenishment.ts";
import { waitingBookOf } from "../orders/waiting-books.ts";
import { BUY, SELL } from "../prices.ts";
import { bandOf } from "../protections/permitted-prices.ts";
import { ordersLockingQuote } from "../protections/protected-quotes.ts";
import { isTrading } from "./hours.ts";

/** Rule 4704(b) and (c) of 2004: whether it would trade or be cancelled, and so must wait until the others stand. */
function goesInQueue(market: Market, order: Order): boolean {
  return order.immediate || order.limit === null || sweeps(order) || locksBook(market, order.sign, order.limit);
}

/** What a halt without a cross has left crossed (Rule 4753(c)(1)), and what lies beyond a new band. */
function ordersOutOfPlace(market: Market): Order[] {
  if (!isTrading(market)) return [];
  const isLocked = isLockedOrCrossed(ownInside(market));
  return [BUY, SELL].flatMap((sign) => {
    const side = market.continuous.side(sign);
    const [band, contra] = [bandOf(market, sign), isLocked ? market.continuous.contra(sign).best : null];
    const beyondBand = band === null ? [] : [...side.piecesWithin(band + sign)];
    return [...beyondBand, ...(contra === null ? [] : side.piecesWithin(contra.price))].map(({ order }) => order);
  });
}

/**
 * Moves each order to where it belongs, once the phase has changed or a halt has ended. Those that come into force
 * join the book in time priority (Rule 4752(b)(1) and (c)), and pegs last, when there is an inside to follow.
 */
export function wakeOrders(market: Market): void {
  const misplaced = market.orders
    .all()
    .filter((order) => (waitingBookOf(market, order) ?? "continuous") !== order.book?.name);
  const moving = [...new Set([...misplaced, ...ordersLockingQuote(market), ...ordersOutOfPlace(market)])].sort(byTime);
  for (const order of moving) withdraw(market, order);

  replenishReserves(market);
  const pegs: Order[] = [];
  const queue: Order[] = [];
  for (const order of moving) {
    if (order.peg !== null && !sweeps(order)) pegs.push(order);
    else if (market.rules.opening.queuesLockingOrders && goesInQueue(market, order)) queue.push(order);
    else processOrder(market, order);
  }
  for (const order of [...pegs, ...queue]) processOrder(market, order);
  market.orders.watchers.reviewAll();
}
