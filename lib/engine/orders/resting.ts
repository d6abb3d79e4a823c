// Posts what is left of an order in the continuous book.

import { executablePieces } from "../book/matching.ts";
import { postPiece } from "../book/posting.ts";
import { because } from "../cause.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { isBeyond, isValidPrice } from "../prices.ts";
import { isSweeping, openPrice } from "../protections/protected-quotes.ts";
import { isTrading } from "../schedule/hours.ts";
import { firstSystemResult, notifyRest } from "../systems/system.ts";
import { formatPrice, type Price } from "../units.ts";
import { hasDiscretion } from "./attributes/discretion.ts";
import { collarBreach, explainPeg } from "./attributes/pegging.ts";
import { sharesToDisplay } from "./attributes/reserve.ts";
import { letLockedOrdersTrade } from "./attributes/trade-now.ts";
import { cancel } from "./cancellation.ts";
import type { Order, Placement } from "./order.ts";
import { adjustmentOf } from "./placement.ts";
import type { Adjustment } from "./types/order-type.ts";

const NO_VALID_PRICE = because(
  "invalidPrice",
  "4703(c)",
  "cancelled, as no valid price is left at which it could rest",
);
const SHORT_SWEEP = because("shortSaleTest", "4763(e)(1)", "cancelled, as a short ISO is not repriced above the bid");

export function announceRepricing(
  market: Market,
  order: Order,
  price: Price | null,
  displayPrice: Price | null,
  cause: Cause,
): void {
  market.announce({ type: "repriced", ...order.names, price, displayPrice, ...market.cite(cause) });
}

function post(market: Market, order: Order, price: Price, displayPrice: Price | null, reservePrice = price): void {
  const displayed = displayPrice === null ? 0 : sharesToDisplay(market, order, order.open);
  if (market.state.halt !== null) market.reschedule();
  if (displayed < order.open) postPiece(market, order, order.open - displayed, reservePrice, null, order.stamp);
  if (displayed === 0) return;
  postPiece(market, order, displayed, price, displayPrice, order.stamp);
  const { best } = market.continuous.contra(order.sign);
  if (best !== null && !isBeyond(order.sign, best.price, price)) letLockedOrdersTrade(market, order, "tradeNow");
}

/** Puts what is left of an order in the continuous book, at `price` or as near to it as the rules allow. */
export function rest(market: Market, order: Order, price: Price): void {
  const barred = market.hasSystems ? systemRefusal(market, order, price) : undefined;
  if (barred !== undefined) {
    cancel(market, order, barred);
    return;
  }
  const adjustment = adjustmentOf(market, order, price);
  if (adjustment === null && order.isPlain && order.notes.placement === undefined) {
    post(market, order, price, order.type.displayed ? price : null);
    return;
  }
  const placement = adjustment ?? { price, displayPrice: order.type.displayed ? price : null, heldBy: null };
  const final: Placement = behindSmallOrders(market, order, placement) ?? placement;
  const refusal = refusalToRest(order, final, adjustment);
  if (refusal !== undefined) {
    cancel(market, order, refusal);
    return;
  }
  const cause = "cause" in final ? (final as Adjustment).cause : causeOfOwnPrice(market, order, price);
  const isFollowed = adjustment !== null || order.peg !== null || order.type.pricing !== null;
  const { displayPrice, heldBy } = placement;
  order.note({ placement: isFollowed ? { price: placement.price, displayPrice, heldBy } : undefined });
  if (hasDiscretion(order) && !market.rules.discretionSeesHidden) order.note({ lastTradeSeen: market.state.tradeIds });
  if (cause !== undefined) announceRepricing(market, order, final.price, final.displayPrice, cause);
  post(market, order, final.price, final.displayPrice, final.reservePrice);
  if (isSweeping(order) && displayPrice !== null) openPrice(market, order.sign, displayPrice);
  order.type.onPosted?.(market, order);
  if (market.hasSystems) notifyRest(market, order);
}

function systemRefusal(market: Market, order: Order, price: Price): Cause | undefined {
  return firstSystemResult(market, (system) => system.restRefusal?.(market, order, price));
}

function refusalToRest(
  order: Order,
  { price, displayPrice }: Placement,
  adjustment: Adjustment | null,
): Cause | undefined {
  if (!isValidPrice(displayPrice ?? price)) return NO_VALID_PRICE;
  if (adjustment?.heldBy === "shortSale" && isSweeping(order)) return SHORT_SWEEP;
  const locks = adjustment?.heldBy === "away" || adjustment?.heldBy === "book";
  if (!locks || !order.attributes.cancelOnLock) return collarBreach(order, price);
  const locked = adjustment.heldBy === "book" ? "an order displayed on our book" : "a protected quote";
  return because("wouldLock", adjustment.cause.rule, `cancelled as the member chose, as it would lock ${locked}`);
}

/** Undefined if there is nothing to tell: the order rests at its limit, as it did before or as it was entered. */
function causeOfOwnPrice(market: Market, order: Order, price: Price): Cause | undefined {
  const { type } = order;
  if (type.pricing !== null) return type.pricing.explain(market, order, price);
  if (order.peg !== null) return explainPeg(order, price);
  return order.notes.placement === undefined ? undefined : restoredCause(order, price);
}

export function restoredCause({ type, notes }: Order, price: Price): Cause {
  const heldBy = notes.placement?.heldBy;
  const rule = heldBy === "band" ? "4120(a)(12)(E)" : heldBy === "shortSale" ? "4763(e)" : `${type.rule}(B)`;
  return because("restored", rule, `moved to its limit of ${formatPrice(price)}, as nothing holds it back now`);
}

/** Rule 4703(e): an order that wants its minimum from each order rests behind those that are too small. */
function behindSmallOrders(market: Market, order: Order, { price, heldBy }: Placement): Adjustment | undefined {
  if (!order.attributes.minQuantityEach || !isTrading(market)) return undefined;
  const [small] = executablePieces(market, order, price);
  if (small === undefined) return undefined;
  const behind = market.rules.ticks.behind(order.sign, small.level.price);
  const sentence = `repriced to ${formatPrice(behind)}, as no order within its price is as large as its minimum`;
  return { price: behind, displayPrice: null, heldBy, cause: because("minimumQuantity", "4703(e)", sentence) };
}
