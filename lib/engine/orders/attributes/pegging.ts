import {
  bestAway,
  bestDisplayed,
  independentBest,
  isCrossed,
  midpointFor,
  nationalBest,
  nationalInside,
  nationalMidpoint,
} from "../../book/inside.ts";
import { because } from "../../cause.ts";
import type { Peg } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { allowance, isBeyond, isValidPrice, opposite, quoteName, type Sign } from "../../prices.ts";
import { venueQuoteFor } from "../../routing/destinations.ts";
import { isLateForOpening } from "../../schedule/hours.ts";
import { formatPrice, type Price } from "../../units.ts";
import { cancel } from "../cancellation.ts";
import type { Order } from "../order.ts";
import type { Verdict } from "../types/order-type.ts";

const RULE = "4703(d)";
export const NO_PEG_PRICE = because("noPegPrice", RULE, "nothing is quoted to price the order by");
export const NO_MIDPOINT = because("noPegPrice", RULE, "there is no midpoint, as the NBBO is crossed or lacks a side");
const OUTSIDE_HOURS = because(
  "outsideHours",
  RULE,
  "a pegged or market order trades only in market hours or in a cross",
);
const HALTED = because("halted", RULE, "a midpoint order is not taken during a halt");
const TOO_LATE = because("tooLateForCross", "4702(b)(8)(B)", "an IOC market order is too late for the opening cross");
const MIDPOINT_MOVED = because(
  "midpointMoved",
  RULE,
  "cancelled, as the midpoint has moved and the order is not repriced",
);
const NBBO_CROSSED = because("midpointMoved", RULE, "cancelled, as it would have executed while the NBBO is crossed");

/** The price that a peg follows. A displayed order never follows itself, nor another that follows. */
function followedPrice(market: Market, sign: Sign, peg: Peg, isDisplayed: boolean): Price | null {
  if (peg === "midpoint") return nationalMidpoint(market, sign);
  const side = peg === "primary" ? sign : opposite(sign);
  const { venue } = market.rules.pegs;
  if (venue === market.listing.listingMarket) return venueQuoteFor(market, venue, opposite(side))?.price ?? null;
  if (!isDisplayed) return nationalBest(market, side);
  return peg === "primary" && market.rules.pegs.displayedFollowsAway
    ? bestAway(market, side)
    : independentBest(market, side);
}

/** Null if there is nothing to follow, or the offset leads to no valid price. */
export function peggedPrice(market: Market, sign: Sign, peg: Peg, offset: Price, isDisplayed: boolean): Price | null {
  const followed = followedPrice(market, sign, peg, isDisplayed);
  if (followed === null || offset === 0) return followed;
  const price = market.rules.ticks.back(sign, followed + sign * offset);
  return isValidPrice(price) ? price : null;
}

/** A midpoint order's limit may lie between two ticks, where it cannot rank (Rule 4770(c)). */
function heldToLimit({ rules }: Market, sign: Sign, price: Price, limit: Price | null): Price {
  return limit !== null && isBeyond(sign, price, limit) ? rules.ticks.back(sign, limit) : price;
}

/** A pegged order's price now. With nothing to follow, some rest at their limit. */
export function priceOfPeg(market: Market, order: Order, peg: Peg, limit: Price | null = order.limit): Price | null {
  const { sign, type } = order;
  const price = peggedPrice(market, sign, peg, order.attributes.pegOffset ?? 0, type.displayed);
  if (price !== null) return heldToLimit(market, sign, price, limit);
  return peg === "market" || (peg === "primary" && !type.displayed) ? limit : null;
}

export function explainPeg({ sign, peg, limit, attributes: { pegOffset } }: Order, price: Price): Cause {
  const followed = peg === "midpoint" ? "midpoint" : `best ${quoteName(peg === "primary" ? sign : opposite(sign))}`;
  const where = price === limit ? `held at its limit of ${formatPrice(price)}` : `priced at ${formatPrice(price)}`;
  const offset = pegOffset ? `${formatPrice(Math.abs(pegOffset))} ${pegOffset * sign > 0 ? "above" : "below"}` : "to";
  return because("pegged", RULE, `${where}, as it is pegged ${offset} the ${followed}`);
}

/** Whether it takes each price in turn as the other side gives way, as a market order does. */
export function sweeps(order: Order): boolean {
  return order.peg === "market" && (order.attributes.pegOffset ?? 0) >= 0;
}

/** Where we display only odd lots, a sweep starts from those. */
export function contraPrice(market: Market, { sign }: Order): Price | null {
  return nationalBest(market, opposite(sign)) ?? bestDisplayed(market, opposite(sign));
}

/** The collar is set once, from the first NBBO that the order meets. */
export function setCollar(market: Market, order: Order): void {
  const tolerance = market.rules.pegs.collar;
  if (tolerance === null || order.peg === "midpoint" || order.notes.collar !== undefined) return;
  const quote = contraPrice(market, order);
  if (quote !== null)
    order.note({ collar: market.rules.ticks.back(order.sign, quote + order.sign * allowance(tolerance, quote)) });
}

export function collarBreach({ sign, notes: { collar } }: Order, price: Price): Cause | undefined {
  if (collar === undefined || !isBeyond(sign, price, collar)) return undefined;
  return because("collar", RULE, `cancelled, so as not to trade beyond ${formatPrice(collar)}`);
}

export function pegRefusal(market: Market, order: Order, limit: Price | null): Cause | undefined {
  const { phase, halt } = market.state;
  const peg = order.peg ?? order.attributes.discretionPeg;
  if (peg === undefined) return undefined;
  if (order.peg === "midpoint" && halt !== null) return HALTED;
  if (phase !== "marketHours") {
    const isEarly = phase !== "postMarket" && !order.lifetime.inForceIn.preMarket;
    if (!order.forMarketHours && !isEarly && order.notes.awaits !== "open")
      return halt !== null && sweeps(order) ? undefined : OUTSIDE_HOURS;
    const isLate = isLateForOpening(market) && market.rules.opening.lateOrders === "imbalanceOnly";
    return order.immediate && isLate && sweeps(order) ? TOO_LATE : undefined;
  }
  if (order.peg === null || priceOfPeg(market, order, peg, limit) !== null) return undefined;
  if (sweeps(order) && (halt !== null || contraPrice(market, order) !== null)) return undefined;
  return peg === "midpoint" ? NO_MIDPOINT : NO_PEG_PRICE;
}

function isFixedMidpoint(order: Order): boolean {
  return order.peg === "midpoint" && order.hasPortChoice;
}

/** A midpoint order from an OUCH port is never repriced. Undefined for any other order. */
export function fixedMidpointVerdict(market: Market, order: Order): Verdict | undefined {
  if (!isFixedMidpoint(order)) return undefined;
  const midpoint = midpointFor(order.sign, nationalInside(market));
  if (midpoint === null) return NO_MIDPOINT;
  return heldToLimit(market, order.sign, midpoint, order.limit) === order.notes.placement?.price
    ? "stay"
    : MIDPOINT_MOVED;
}

/** Such an order rests through a crossed NBBO, but must not execute in one. */
export function isFixedMidpointInCrossedMarket(market: Market, order: Order): boolean {
  return isFixedMidpoint(order) && isCrossed(nationalInside(market));
}

/** It is cancelled when an order arrives whose price locks or crosses it. */
export function cancelCrossedFixedMidpoints(market: Market, { sign }: Order, price: Price): void {
  if (market.orders.watchers.isEmpty || !isCrossed(nationalInside(market))) return;
  for (const { order } of [...market.continuous.contra(sign).piecesWithin(price)]) {
    if (isFixedMidpoint(order)) cancel(market, order, NBBO_CROSSED);
  }
}
