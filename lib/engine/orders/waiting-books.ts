// Where an order waits while it cannot be in the continuous book: for a cross, for its hours, or away.

import type { BookName } from "../book/book.ts";
import type { Market } from "../market.ts";
import { anyPrice } from "../prices.ts";
import { strategyOf } from "../routing/route-state.ts";
import { isInForce, isLateForOpening } from "../schedule/hours.ts";
import { sweeps } from "./attributes/pegging.ts";
import { sharesToDisplay } from "./attributes/reserve.ts";
import type { Order } from "./order.ts";

/** Null if the order belongs in the continuous book now. */
export function waitingBookOf(market: Market, order: Order): BookName | null {
  const { type } = order;
  const { awaits } = order.notes;
  if (order.notes.trip !== undefined) return "away";
  if (order.notes.activatesAt !== undefined) return "held";
  if (strategyOf(market, order)?.neverRests)
    return isInForce(market, order) && market.state.halt === null ? null : "held";
  if (type.onCross !== null) return type.onCross.book;
  if (type.restsIn !== null) return type.restsIn(order);
  if (awaits === "close") return "closing";
  if (awaits === undefined && isInForce(market, order)) {
    return market.state.halt !== null && (order.immediate || (sweeps(order) && order.book !== market.continuous))
      ? "reopening"
      : null;
  }
  return order.forMarketHours || awaits === "open" ? bookBeforeOpening(market, order) : "held";
}

/** Rules 4752(a)(7) and 4702(b)(9)(B). Of pegged orders only a market peg has a price before the open. */
function bookBeforeOpening(market: Market, order: Order): BookName {
  if (!market.listing.crosses || !order.joinsCrosses || (order.peg !== null && !sweeps(order))) return "held";
  if (!isLateForOpening(market)) return "opening";
  const isHeld = order.isPegged || order.attributes.route !== undefined;
  return isHeld && market.rules.opening.lateOrders === "imbalanceOnly" ? "held" : "openingLate";
}

export function addToWaitingBook(market: Market, order: Order, name: BookName): void {
  const book = market.books[name];
  const priced = order.type.pricing?.price(market, order);
  const price = typeof priced === "number" ? priced : (order.limit ?? anyPrice(order.sign));
  const shown = market.rules.opening.earlyReserveRanksLast ? sharesToDisplay(market, order, order.open) : order.open;
  const first = order.type.displayed || order.type.onCross !== null || order.notes.awaits !== undefined ? shown : 0;
  // The first interest for a cross starts its indicator.
  if (book.isEmpty) market.reschedule();
  if (first < order.open) book.add(order, price, order.open - first, order.stamp, true);
  if (first > 0) book.add(order, price, first, order.stamp, false);
  market.orders.touch(order);
}
