import type { Piece } from "../../book/level.ts";
import type { Market } from "../../market.ts";
import { hasDiscretion, rangeBeyond } from "../../orders/attributes/discretion.ts";
import type { Order } from "../../orders/order.ts";
import { ownPrice } from "../../orders/placement.ts";
import { isBeyond, lessAggressive, moreAggressive } from "../../prices.ts";
import type { Price } from "../../units.ts";
import { takesDelivery } from "./participants.ts";
import { mayMatch } from "./priority.ts";

/**
 * Rule 4710(b)(1)(B)(ii)(f): the resting pieces whose discretion reaches an incoming order, each with the price of that
 * order, or the nearest to it if both need their ranges. Nothing is delivered to a range.
 */
export function withinDiscretion(market: Market, taker: Order, reach: Price): { piece: Piece; price: Price }[] {
  // Every resting order with discretion is watched, so most books need no search.
  const own = market.orders.watchers.isEmpty ? null : ownPrice(market, taker);
  if (typeof own !== "number") return [];
  const { sign } = taker;
  return [...market.continuous.contra(sign).pieces()].flatMap((piece) => {
    const { order, level } = piece;
    const end = hasDiscretion(order) ? rangeBeyond(market, order, level.price) : null;
    if (end === null || isBeyond(sign, end, reach) || !isBeyond(sign, level.price, reach)) return [];
    const price = moreAggressive(sign, lessAggressive(sign, own, reach), end);
    const isBarred = market.rules.systems.some((system) => system.blocksExecution?.(market, taker, piece, price));
    return isBarred || takesDelivery(market, order) || !mayMatch(market, taker, order) ? [] : [{ piece, price }];
  });
}

/** Once it rests, an order's range waits for incoming orders, and takes nothing itself. */
export function wouldTakeFromRest(market: Market, taker: Order, price: Price): boolean {
  const resting = taker.book === market.continuous ? taker.piece : null;
  return resting !== null && hasDiscretion(taker) && isBeyond(taker.sign, price, resting.level.price);
}
