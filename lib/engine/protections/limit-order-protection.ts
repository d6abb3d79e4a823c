import { nationalBest } from "../book/inside.ts";
import { because } from "../cause.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { hasDiscretion } from "../orders/attributes/discretion.ts";
import type { Order } from "../orders/order.ts";
import { waitingBookOf } from "../orders/waiting-books.ts";
import { allowance, opposite, quoteName, SELL } from "../prices.ts";
import { CENT, formatPrice, type Price } from "../units.ts";
import { isSweeping } from "./protected-quotes.ts";

const MIN_REFERENCE_BID: Price = 50 * CENT;

/** Rule 4757(c)(i). */
function isExempt(market: Market, order: Order): boolean {
  const place = waitingBookOf(market, order);
  if (market.state.halt !== null || place?.startsWith("opening") || place?.startsWith("closing")) return true;
  const isPegged = order.peg === "midpoint" ? hasDiscretion(order) : order.peg !== null;
  return isPegged || order.type.pricing !== null || isSweeping(order);
}

export function limitOrderProtectionRefusal(market: Market, order: Order, limit: Price | null): Cause | undefined {
  const tolerance = market.rules.limitOrderProtection;
  if (tolerance === null || limit === null || !market.listing.limitOrderProtection) return undefined;
  const { sign } = order;
  const reference = nationalBest(market, opposite(sign));
  if (reference === null || (limit - reference) * sign <= allowance(tolerance, reference)) return undefined;
  if ((sign === SELL && reference <= MIN_REFERENCE_BID) || isExempt(market, order)) return undefined;
  const threshold = formatPrice(market.rules.ticks.back(sign, reference + sign * allowance(tolerance, reference)));
  const quote = `the national best ${quoteName(opposite(sign))} of ${formatPrice(reference)}`;
  return because(
    "limitOrderProtection",
    "4757(c)(v)",
    `${formatPrice(limit)} is too far through ${quote}, which allows ${threshold}`,
  );
}
