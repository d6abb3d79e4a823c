import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { NO_PEG_PRICE, peggedPrice } from "../../orders/attributes/pegging.ts";
import { cancel } from "../../orders/cancellation.ts";
import type { Order } from "../../orders/order.ts";
import { announceRepricing } from "../../orders/resting.ts";
import { waitingBookOf } from "../../orders/waiting-books.ts";
import { isBeyond } from "../../prices.ts";
import { formatPrice } from "../../units.ts";

const RULE = "4701(mm)";
const REGULAR = because("invalidPeg", RULE, "a regular peg equals the inside on its own side, and takes no offset");
const REVERSE = because("invalidPeg", RULE, "a reverse peg needs a negative pegOffset from the other side's inside");
const REVERSE_DISCRETION = because("invalidPeg", "4701(nn)(1)", "only a short sale has discretion with a reverse peg");

export function pegTermsRefusal({ attributes, side }: Order): Cause | undefined {
  const { peg, pegOffset = 0, discretionPrice } = attributes;
  if (peg === "primary" && pegOffset !== 0) return REGULAR;
  if (peg !== "market") return undefined;
  if (pegOffset >= 0) return REVERSE;
  return discretionPrice !== undefined && !side.startsWith("sellShort") ? REVERSE_DISCRETION : undefined;
}

/** A peg that is being priced ends if it has nothing to follow, and at its cap becomes a limit order for good. */
export function applyPegCap(market: Market, order: Order): void {
  const { sign, limit, peg, attributes } = order;
  if (attributes.peg === undefined || peg === null || waitingBookOf(market, order) !== null) return;
  const price = peggedPrice(market, sign, peg, attributes.pegOffset ?? 0, true);
  if (price === null) cancel(market, order, NO_PEG_PRICE);
  else if (limit !== null && !isBeyond(sign, limit, price)) {
    order.note({ unpegged: true, placement: undefined });
    const sentence = `no longer pegged, as it has reached its cap of ${formatPrice(limit)}`;
    announceRepricing(market, order, limit, limit, because("capped", RULE, sentence));
  }
}
