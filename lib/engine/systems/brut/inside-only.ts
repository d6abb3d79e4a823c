// A Principal Inside Only order never executes at a price worse than another market's: at any hour, taking or resting.

import { byTime } from "../../book/book.ts";
import { bestAway } from "../../book/inside.ts";
import { withdraw } from "../../book/posting.ts";
import { because } from "../../cause.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { processOrder } from "../../orders/processing.ts";
import type { Adjustment } from "../../orders/types/order-type.ts";
import { BUY, heldTo, opposite, quoteName, SELL, type Sign } from "../../prices.ts";
import { formatPrice, type Price } from "../../units.ts";
import { TYPES } from "./citations.ts";

export function insideReach(market: Market, { sign }: Order, limit: Price): Price {
  return heldTo(sign, limit, bestAway(market, opposite(sign)));
}

export function stayInside(market: Market, order: Order, limit: Price): Adjustment | null {
  const price = insideReach(market, order, limit);
  if (price === limit) return null;
  const sentence = `repriced to ${formatPrice(price)}, the national best ${quoteName(opposite(order.sign))}`;
  return { price, displayPrice: price, heldBy: "away", cause: because("protectedQuote", TYPES, sentence) };
}

function ordersOutside(market: Market, sign: Sign): Order[] {
  const quote = bestAway(market, opposite(sign));
  const pieces = quote === null ? [] : [...market.continuous.side(sign).piecesWithin(quote + sign)];
  return pieces.map(({ order }) => order).filter(({ type }) => type.name === "principalInsideOnly");
}

/** Moves back those that another market has come through, in a halt too: its cross would fill them. False if none. */
export function moveInside(market: Market): boolean {
  const { changes } = market.state.away;
  if (market.transient.awayChangesSeen === changes) return false;
  market.transient.awayChangesSeen = changes;
  const orders = [...new Set([...ordersOutside(market, BUY), ...ordersOutside(market, SELL)])].sort(byTime);
  for (const order of orders) withdraw(market, order);
  for (const order of orders) {
    order.stamp = market.newStamp();
    processOrder(market, order);
  }
  return orders.length > 0;
}
