import { bestDisplayed } from "../../book/inside.ts";
import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { heldTo, isBeyond, opposite } from "../../prices.ts";
import { formatPrice, type Price } from "../../units.ts";
import { priceRefusal } from "../checks.ts";
import type { Order } from "../order.ts";
import { peggedPrice } from "./pegging.ts";

export function hasDiscretion({ attributes }: Order): boolean {
  return attributes.discretionPrice !== undefined || attributes.discretionPeg !== undefined;
}

/** Rule 4703(g): the far end of the range. A pegged range exists only in market hours. */
function farEnd(market: Market, { sign, attributes, type }: Order): Price | null {
  const { discretionPrice = null, discretionPeg, discretionOffset = 0 } = attributes;
  if (discretionPeg === undefined) return discretionPrice;
  const pegged =
    market.state.phase === "marketHours"
      ? peggedPrice(market, sign, discretionPeg, discretionOffset, type.displayed)
      : null;
  return pegged === null ? null : heldTo(sign, pegged, discretionPrice);
}

/** Rule 4751(f)(1) of 2006: whether something has traded within the range since the order was posted. */
export function sawTradeInRange(market: Market, order: Order, price: Price): boolean {
  const { tradeIds, today } = market.state;
  const [end, sale] = [farEnd(market, order), today.lastSale];
  if (end === null || sale === null || (order.notes.lastTradeSeen ?? tradeIds) === tradeIds) return false;
  return isBeyond(order.sign, sale, price) && !isBeyond(order.sign, sale, end);
}

/** The end of the range, if that lies beyond `price`. */
export function rangeBeyond(market: Market, order: Order, price: Price): Price | null {
  const end = farEnd(market, order);
  return end !== null && isBeyond(order.sign, end, price) ? end : null;
}

/** The price of the Discretionary IOC that an order at `price` would send now. Null if it would send none. */
export function discretionaryReach(market: Market, order: Order, price: Price): Price | null {
  const end = rangeBeyond(market, order, price);
  if (end === null) return null;
  // Once posted, a routable order with a pegged range reacts to displayed orders alone.
  const ignoresHidden =
    order.attributes.route !== undefined && order.attributes.discretionPeg !== undefined && order.piece !== null;
  if ((market.rules.discretionSeesHidden && !ignoresHidden) || sawTradeInRange(market, order, price)) return end;
  const displayed = bestDisplayed(market, opposite(order.sign));
  return displayed === null || isBeyond(order.sign, displayed, end) ? null : end;
}

export function discretionRefusal(market: Market, order: Order): Cause | undefined {
  const { discretionPrice } = order.attributes;
  if (discretionPrice === undefined) return undefined;
  const refusal = priceRefusal(market.rules.ticks, discretionPrice);
  if (refusal !== undefined || order.peg !== null || order.limit === null) return refusal;
  if (!isBeyond(order.sign, order.limit, discretionPrice)) return undefined;
  const sentence = `the discretionary range must reach beyond the order's price of ${formatPrice(order.limit)}`;
  return because("invalidDiscretion", "4703(g)", sentence);
}
