// The prices at which an order may execute and be posted, given its type and the protections.

import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { anyPrice, heldTo, moreAggressive } from "../prices.ts";
import { boundCause, withinBounds } from "../protections/permitted-prices.ts";
import { protectionFor } from "../protections/protected-quotes.ts";
import { firstSystemResult } from "../systems/system.ts";
import type { Price } from "../units.ts";
import { discretionaryReach } from "./attributes/discretion.ts";
import { NO_MIDPOINT, NO_PEG_PRICE, priceOfPeg, sweeps } from "./attributes/pegging.ts";
import type { Order } from "./order.ts";
import type { Adjustment } from "./types/order-type.ts";

/** The price that the order asks for now: its limit, or what its peg gives. Or why it has none. */
export function ownPrice(market: Market, order: Order): Price | Cause {
  const { peg, type } = order;
  if (type.pricing !== null) return type.pricing.price(market, order);
  if (peg === null) return order.limit ?? anyPrice(order.sign);
  // Rule 4120(a)(12)(E)(1): what is left of a market order is posted at the band.
  const toBand = sweeps(order) && market.state.bands !== null ? anyPrice(order.sign) : null;
  return (
    priceOfPeg(market, order, peg) ??
    toBand ??
    order.notes.routedAt ??
    (peg === "midpoint" ? NO_MIDPOINT : NO_PEG_PRICE)
  );
}

/** An order's reach is the worst price at which it may execute. This is `price`, held to what the protections allow. */
export function permittedReach(market: Market, order: Order, price: Price): Price {
  const reach = heldTo(order.sign, withinBounds(market, order, price), protectionFor(market, order)?.furthest ?? null);
  return heldTo(order.sign, reach, order.notes.collar ?? null);
}

/** How far it takes at its own price. */
export function reachOf(market: Market, order: Order, price: Price): Price {
  const reach = order.type.reach?.(market, order, price, protectionFor(market, order)) ?? price;
  return permittedReach(market, order, reach);
}

/** The same, or as far as its discretion goes. */
export function takingReach(market: Market, order: Order, price: Price): Price {
  const discretion = discretionaryReach(market, order, price);
  const own = reachOf(market, order, price);
  return discretion === null ? own : moreAggressive(order.sign, own, permittedReach(market, order, discretion));
}

function placedBySystem(market: Market, order: Order, price: Price, usual: Adjustment | null): Adjustment | null {
  return firstSystemResult(market, (system) => system.place?.(market, order, price, usual)) ?? usual;
}

/** Null if it can be posted at its own price. */
export function adjustmentOf(market: Market, order: Order, price: Price): Adjustment | null {
  const bound = withinBounds(market, order, price);
  const usual = order.type.adjust?.(market, order, bound, protectionFor(market, order)) ?? null;
  const adjustment = market.hasSystems ? placedBySystem(market, order, bound, usual) : usual;
  if (adjustment !== null || bound === price) return adjustment;
  return { price: bound, displayPrice: order.type.displayed ? bound : null, ...boundCause(market, order, bound) };
}
