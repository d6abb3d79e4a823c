// The prices beyond which no order may be displayed or execute: the bands, and the short sale price test.

import { nationalBest } from "../book/inside.ts";
import { because } from "../cause.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";
import { BUY, heldTo, SELL, type Sign } from "../prices.ts";
import { formatPrice, type Price } from "../units.ts";

export function bandOf({ state: { bands } }: Market, sign: Sign): Price | null {
  return bands === null ? null : sign === BUY ? bands.upper : bands.lower;
}

/** The bid that a short sale must stay above, if the test binds the order. In a halt it is the last one before. */
export function shortSaleBid(market: Market, order: Order): Price | null {
  const { shortSaleTest, halt } = market.state;
  if (shortSaleTest === null || order.side !== "sellShort") return null;
  return halt === null ? nationalBest(market, BUY) : halt.nationalBid;
}

/** `price`, or the nearest that the order may have (Rules 4120(a)(12)(E) and 4763(e)). */
export function withinBounds(market: Market, order: Order, price: Price): Price {
  return aboveBid(market, order, heldTo(order.sign, price, bandOf(market, order.sign)));
}

/** The same, for the short sale price test alone. */
export function aboveBid(market: Market, order: Order, price: Price): Price {
  const bid = shortSaleBid(market, order);
  return bid !== null && price <= bid ? market.rules.ticks.behind(SELL, bid) : price;
}

/** Why the order is held at `bound`. */
export function boundCause(market: Market, order: Order, bound: Price): { heldBy: "band" | "shortSale"; cause: Cause } {
  const to = `repriced to ${formatPrice(bound)}`;
  if (bound === bandOf(market, order.sign)) {
    const sentence = `${to}, the ${order.sign === BUY ? "upper" : "lower"} price band`;
    return { heldBy: "band", cause: because("priceBand", `4120(a)(12)(E)(${order.limit === null ? 1 : 2})`, sentence) };
  }
  const sentence = `${to}, as a short sale must be above the national best bid of ${formatPrice(shortSaleBid(market, order) ?? 0)}`;
  return { heldBy: "shortSale", cause: because("shortSaleTest", "4763(e)", sentence) };
}

/** Whether the order may execute at `price` without being displayed there. */
export function isWithinBounds(market: Market, order: Order, price: Price): boolean {
  return withinBounds(market, order, price) === price;
}
