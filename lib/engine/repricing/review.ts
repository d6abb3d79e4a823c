// Decides whether a resting order stays, is repriced or is cancelled after the market has moved.

import { because } from "../cause.ts";
import type { RepriceChoice } from "../commands.ts";
import type { Market } from "../market.ts";
import { fixedMidpointVerdict } from "../orders/attributes/pegging.ts";
import type { Order, Placement } from "../orders/order.ts";
import { adjustmentOf, ownPrice } from "../orders/placement.ts";
import type { Verdict } from "../orders/types/order-type.ts";
import { waitingBookOf } from "../orders/waiting-books.ts";
import { isBeyond } from "../prices.ts";
import { bandOf, isWithinBounds } from "../protections/permitted-prices.ts";
import { describeQuote, protectionOf } from "../protections/protected-quotes.ts";
import { firstSystemResult } from "../systems/system.ts";
import { formatPrice } from "../units.ts";

/** What the market as it stands asks of a resting order. It reads, and changes nothing. */
export function review(market: Market, order: Order): Verdict {
  if (order.piece === null) return "stay";
  if (order.book !== market.continuous) {
    const isParked = order.peg === "midpoint" && waitingBookOf(market, order) === null;
    return isParked && typeof ownPrice(market, order) === "number" ? "reprocess" : "stay";
  }
  const { price } = order.piece.level;
  const resting = order.notes.placement ?? { price, displayPrice: order.isHidden ? null : price, heldBy: null };
  return (
    breachVerdict(market, order, resting) ??
    fixedMidpointVerdict(market, order) ??
    (market.hasSystems ? systemVerdict(market, order) : undefined) ??
    priceVerdict(market, order, resting)
  );
}

function systemVerdict(market: Market, order: Order): Verdict | undefined {
  return firstSystemResult(market, (system) => system.review?.(market, order));
}

function priceVerdict(market: Market, order: Order, resting: Placement): Verdict {
  const { sign, type } = order;
  const isFollowed = order.notes.placement !== undefined;
  if ((!isFollowed && !order.isHidden) || type.pricing?.isStale(market, order, resting.price) === false) return "stay";
  const price = ownPrice(market, order);
  if (typeof price !== "number") return "reprocess";
  const target = adjustmentOf(market, order, price) ?? {
    price,
    displayPrice: type.displayed ? price : null,
    heldBy: null,
  };
  // Only a hidden order gives way to another market. A displayed one stands (Rule 4702(b)(1)(B)).
  const mustRetreat = isBeyond(sign, resting.price, order.isHidden ? target.price : price);
  const canAdvance =
    isFollowed &&
    (isBeyond(sign, target.price, resting.price) ||
      (target.displayPrice !== null &&
        isBeyond(sign, target.displayPrice, resting.displayPrice ?? target.displayPrice)));
  if (!mustRetreat && !canAdvance) return "stay";
  if (order.peg !== null || type.pricing !== null) return "reprocess";
  return mustRetreat ? retreatVerdict(market, order) : advanceVerdict(market, order, resting, target);
}

/** Rules 4120(a)(12)(E)(2) and 4763(e): a band or the bid has moved through the order. */
function breachVerdict(market: Market, order: Order, { price, displayPrice }: Placement): Verdict | undefined {
  const band = bandOf(market, order.sign);
  if (band !== null && isBeyond(order.sign, price, band)) {
    const sentence = `cancelled, as the price band has moved to ${formatPrice(band)} and the order is not repriced`;
    return order.hasPortChoice ? because("priceBand", "4120(a)(12)(E)(2)(a)(ii)", sentence) : "reprocess";
  }
  // Rule 4763(f): a short sale stands at a price at which it is displayed.
  return displayPrice !== price && !isWithinBounds(market, order, price) ? "reprocess" : undefined;
}

function choiceOf(market: Market, order: Order): RepriceChoice {
  return order.attributes.onReprice ?? market.rules.onReprice;
}

/** Rule 4702(b)(3)(B). */
function retreatVerdict(market: Market, order: Order): Verdict {
  const protection = protectionOf(market, order.sign);
  if (protection === null || choiceOf(market, order) === "adjust") return "reprocess";
  const sentence = `cancelled, as it would now cross ${describeQuote(order.sign, protection)}`;
  return because("protectedQuote", "4702(b)(3)(B)", sentence);
}

/** Rule 4702(b)(1)(B) to (4)(B): what each port does once an adjusted order could come closer to its limit. */
function advanceVerdict(market: Market, order: Order, resting: Placement, target: Placement): Verdict {
  const choice = choiceOf(market, order);
  if (choice === "adjust" || resting.heldBy === "shortSale") return "reprocess";
  if (choice === "display") return resting.price === order.limit && target.heldBy === null ? "reprocess" : "stay";
  if (choice === "keep" || (resting.heldBy === "book" && target.heldBy === "book")) return "stay";
  const sentence = `cancelled as the member chose, as it could now be posted at ${formatPrice(target.displayPrice ?? target.price)}`;
  return because(
    "couldBeRepriced",
    resting.heldBy === "band" ? "4120(a)(12)(E)(2)(a)(i)" : `${order.type.rule}(B)`,
    sentence,
  );
}
