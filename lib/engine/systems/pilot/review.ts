import { nationalMidpoint } from "../../book/inside.ts";
import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Order, Placement } from "../../orders/order.ts";
import { adjustmentOf } from "../../orders/placement.ts";
import type { Verdict } from "../../orders/types/order-type.ts";
import { isBeyond } from "../../prices.ts";
import { describeQuote } from "../../protections/protected-quotes.ts";
import { AWAY_QUOTES, MIDPOINT, PROTECTION } from "../../repricing/references.ts";
import type { Reference } from "../../repricing/watchers.ts";
import { formatPrice, type Price } from "../../units.ts";
import { paragraphOf, portCeiling, quoteLocked } from "./placement.ts";

/** A rank that is not displayed may neither lock a protected quote nor lie between ticks, but at the midpoint. */
function breachOf(market: Market, order: Order): Cause | undefined {
  const cancelled = (why: string): Cause => because("tradeAt", paragraphOf(order), `cancelled, as its rank of ${why}`);
  for (let piece = order.piece; piece !== null; piece = piece.sibling) {
    if (!piece.hidden) continue;
    const { price } = piece.level;
    const locked = quoteLocked(market, order, price);
    if (locked !== null)
      return cancelled(`${formatPrice(price)} locks or crosses ${describeQuote(order.sign, locked)}`);
    if (!market.rules.ticks.has(price) && price !== nationalMidpoint(market, order.sign))
      return cancelled(`${formatPrice(price)} is no longer the midpoint`);
  }
  return undefined;
}

/** The choices of an OUCH port, once the order can rank nearer to its limit. Undefined while it cannot. */
function portAdvance(market: Market, order: Order, resting: Placement, ceiling: Price): Verdict | undefined {
  const limit = order.limit as Price;
  const target = adjustmentOf(market, order, limit)?.price ?? limit;
  if (!isBeyond(order.sign, target, resting.price)) return undefined;
  if (isBeyond(order.sign, ceiling, target)) return order.isHidden ? "reprocess" : undefined;
  if (limit === ceiling || order.attributes.onReprice !== "cancel") return "reprocess";
  const sentence = `cancelled as the member chose, as it could now rank at ${formatPrice(ceiling)}`;
  return because("couldBeRepriced", paragraphOf(order), sentence);
}

/** Moving toward the limit is left to the usual review (Rule 4770(d)(1)), and so is all that a hidden order follows. */
export function review(market: Market, order: Order): Verdict | undefined {
  if (!order.hasPortChoice) return !order.isHidden && breachOf(market, order) !== undefined ? "reprocess" : undefined;
  const { placement } = order.notes;
  const ceiling = portCeiling(order);
  if (ceiling === null || placement?.heldBy !== "away") return breachOf(market, order);
  return portAdvance(market, order, placement, ceiling) ?? breachOf(market, order) ?? "stay";
}

export function references(_market: Market, order: Order): readonly Reference[] {
  const { placement } = order.notes;
  const { discretionPrice, discretionPeg } = order.attributes;
  if (placement !== undefined || (discretionPrice ?? discretionPeg) !== undefined)
    return [PROTECTION(order.sign), AWAY_QUOTES, ...MIDPOINT];
  return order.isHidden || order.hasReserve ? [PROTECTION(order.sign), AWAY_QUOTES] : [];
}
