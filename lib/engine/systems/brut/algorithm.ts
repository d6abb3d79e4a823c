import { byTime } from "../../book/book.ts";
import type { BookSide } from "../../book/book-side.ts";
import type { Piece } from "../../book/level.ts";
import { trade } from "../../book/trades.ts";
import type { Market } from "../../market.ts";
import { reserveOf } from "../../orders/attributes/reserve.ts";
import type { Order } from "../../orders/order.ts";
import { isBeyond } from "../../prices.ts";
import type { Price, Shares } from "../../units.ts";
import { discretionAt } from "./discretion.ts";

/** Shares of a resting order that are next in the queue. */
type QueuedShares = Pick<Piece, "order" | "shares">;

/**
 * XII.F: displayed shares, reserve, discretion and then Hunter orders, each by time. No order rests at a better price.
 * The reserves are found from the displayed shares, so that the Hunter orders among them are not passed over.
 */
function* queueAt(market: Market, side: BookSide, price: Price): Generator<QueuedShares> {
  const reserves = new Set<Piece>();
  let piece = side.best?.price === price ? side.first : null;
  for (; piece !== null && !piece.hidden; piece = piece.next) {
    yield piece;
    const reserve = reserveOf(piece.order);
    if (reserve !== null) reserves.add(reserve);
  }
  yield* [...reserves].sort(byTime);
  for (const order of discretionAt(market, side, price)) yield { order, shares: order.open };
  for (; piece !== null; piece = piece.next) if (!reserves.has(piece)) yield piece;
}

/** As much of the queue as `wanted` shares reach. It is fixed before any order is decremented. */
function frontOf(queue: Iterable<QueuedShares>, wanted: Shares): QueuedShares[] {
  const front: QueuedShares[] = [];
  let found: Shares = 0;
  for (const { order, shares } of queue) {
    front.push({ order, shares });
    found += shares;
    if (found >= wanted) break;
  }
  return front;
}

/** Whichever shares were matched, the reserve is decremented first. So the displayed ones keep their place. */
function execute(market: Market, taker: Order, { order, shares }: QueuedShares, price: Price): void {
  for (let left: Shares = shares; left > 0 && taker.open > 0; ) {
    const own = reserveOf(taker) ?? taker.piece;
    const piece = reserveOf(order) ?? (order.piece as Piece);
    const quantity = Math.min(left, own?.shares ?? taker.open, piece.shares);
    trade(market, price, quantity, taker, own, piece, true);
    left -= quantity;
  }
}

/** Takes each price at which orders rest, and last `reach` itself, where only discretion may be found. */
export function matchByBrut(market: Market, taker: Order, reach: Price): void {
  const contra = market.continuous.contra(taker.sign);
  for (let price: Price | null = null; price !== reach && taker.open > 0; ) {
    const { best } = contra;
    price = best === null || isBeyond(taker.sign, best.price, reach) ? reach : best.price;
    for (const queued of frontOf(queueAt(market, contra, price), taker.open)) execute(market, taker, queued, price);
  }
}
