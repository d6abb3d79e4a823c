import { byTime } from "../../book/book.ts";
import type { BookSide } from "../../book/book-side.ts";
import type { Market } from "../../market.ts";
import { hasDiscretion, rangeBeyond } from "../../orders/attributes/discretion.ts";
import type { Order } from "../../orders/order.ts";
import { permittedReach } from "../../orders/placement.ts";
import { isBeyond, sideName } from "../../prices.ts";
import type { Price } from "../../units.ts";

/** Adds a resting Discretionary order to its side's index. `discretionAt` drops the orders that have left the book. */
export function indexDiscretion({ transient }: Market, order: Order): void {
  if (!hasDiscretion(order)) return;
  transient.discretionary ??= { buy: new Set(), sell: new Set() };
  transient.discretionary[sideName(order.sign)].add(order);
}

function rangeReaches(market: Market, order: Order, resting: Price, price: Price): boolean {
  const end = isBeyond(order.sign, price, resting) ? rangeBeyond(market, order, resting) : null;
  return end !== null && !isBeyond(order.sign, price, permittedReach(market, order, end));
}

/** The orders that rest behind `price` and would go there at their discretion, by time. */
export function discretionAt(market: Market, side: BookSide, price: Price): Order[] {
  const index = market.transient.discretionary?.[sideName(side.sign)];
  if (index === undefined) return [];
  const found: Order[] = [];
  for (const order of index) {
    if (order.piece === null || order.book !== market.continuous) index.delete(order);
    else if (rangeReaches(market, order, order.piece.level.price, price)) found.push(order);
  }
  return found.sort(byTime);
}
