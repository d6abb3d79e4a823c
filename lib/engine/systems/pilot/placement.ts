// Rule 4770(d)(2) to (4) and (9): where an order of Test Group Three rests, as it may not rank at a protected quote.

import { bestAway, nationalBest, nationalMidpoint } from "../../book/inside.ts";
import { because } from "../../cause.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import type { Adjustment } from "../../orders/types/order-type.ts";
import { isBeyond, moreAggressive, opposite } from "../../prices.ts";
import { describeQuote, type Protection, protectionFor } from "../../protections/protected-quotes.ts";
import { formatPrice, type Price } from "../../units.ts";

export function paragraphOf({ type, hasReserve }: Order): string {
  if (!type.displayed) return "4770(d)(3)";
  return hasReserve ? "4770(d)(9)" : type.name === "postOnly" ? "4770(d)(4)" : "4770(d)(2)";
}

/** The protected quote that the order would lock or cross at `price`. One that an ISO has swept does not count. */
export function quoteLocked(market: Market, order: Order, price: Price): Protection | null {
  const protection = protectionFor(market, order);
  if (protection === null || protection.furthest === protection.furthestDisplay) return null;
  return isBeyond(order.sign, protection.quoted, price) ? null : protection;
}

/** The furthest that an OUCH port's order is ever ranked: the quote that it locked or crossed on entry. */
export function portCeiling(order: Order): Price | null {
  const isFollowed = order.hasPortChoice && order.peg === null && !order.attributable;
  return isFollowed ? (order.notes.pilotEntry?.quote ?? null) : null;
}

function held(order: Order, price: Price, displayPrice: Price | null, sentence: string): Adjustment {
  return { price, displayPrice, heldBy: "away", cause: because("tradeAt", paragraphOf(order), sentence) };
}

/** The midpoint of the NBBO once the order is displayed a tick behind the quote. Null if the NBBO would be another. */
function midpointOnceDisplayed(market: Market, { sign, open }: Order, protection: Protection): Price | null {
  const { quoted, furthestDisplay: display } = protection;
  const isQuoted = open >= market.listing.roundLot || bestAway(market, sign) === display;
  const isOutdone = isBeyond(sign, nationalBest(market, sign) ?? display, display);
  return isQuoted && !isOutdone && nationalBest(market, opposite(sign)) === quoted ? (display + quoted) / 2 : null;
}

function placeDisplayed(market: Market, order: Order, protection: Protection): Adjustment {
  const display = protection.furthestDisplay;
  const midpoint = midpointOnceDisplayed(market, order, protection);
  const why = `so as not to lock ${describeQuote(order.sign, protection)}`;
  if (midpoint === null) return held(order, display, display, `repriced to ${formatPrice(display)} ${why}`);
  const ranked = order.attributable ? "with its reserve ranked" : "and ranked";
  const sentence = `displayed at ${formatPrice(display)} ${ranked} at the midpoint of ${formatPrice(midpoint)} ${why}`;
  return { ...held(order, order.attributable ? display : midpoint, display, sentence), reservePrice: midpoint };
}

function placeHidden(market: Market, order: Order, protection: Protection): Adjustment {
  const { sign } = order;
  const { quoted, furthestDisplay: behind } = protection;
  const midpoint = nationalMidpoint(market, sign);
  const price = midpoint !== null && isBeyond(sign, quoted, midpoint) ? moreAggressive(sign, behind, midpoint) : behind;
  return held(
    order,
    price,
    null,
    `ranked at ${formatPrice(price)} so as not to lock ${describeQuote(sign, protection)}`,
  );
}

function placeAtCeiling(market: Market, order: Order, ceiling: Price): Adjustment {
  const display = order.type.displayed ? market.rules.ticks.behind(order.sign, ceiling) : null;
  return held(
    order,
    ceiling,
    display,
    `ranked at ${formatPrice(ceiling)}, the protected quote that it crossed on entry`,
  );
}

export function place(market: Market, order: Order, price: Price, usual: Adjustment | null): Adjustment | undefined {
  const { sign, type } = order;
  const ceiling = portCeiling(order);
  const passesCeiling =
    ceiling !== null && isBeyond(sign, price, ceiling) && !isBeyond(sign, ceiling, usual?.price ?? price);
  if (passesCeiling && quoteLocked(market, order, ceiling) === null) return placeAtCeiling(market, order, ceiling);
  const protection = quoteLocked(market, order, price);
  if (!type.displayed)
    return protection && type.name === "nonDisplayed" ? placeHidden(market, order, protection) : undefined;
  if (protection !== null && usual?.displayPrice === protection.furthestDisplay)
    return order.attributable && !order.hasReserve ? undefined : placeDisplayed(market, order, protection);
  if (market.rules.ticks.has(usual?.price ?? price)) return undefined;
  // A reserve at the midpoint replenishes, and the quote that it was behind has gone.
  const tick = market.rules.ticks.back(sign, price);
  return held(order, order.attributable ? tick : price, tick, `displayed at ${formatPrice(tick)}, behind the midpoint`);
}
