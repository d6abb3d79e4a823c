import { matchInPriority } from "../../book/matching.ts";
import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { processInFull } from "../../orders/processing.ts";
import { heldTo } from "../../prices.ts";
import { withinBounds } from "../../protections/permitted-prices.ts";
import { describeQuote, isSweeping } from "../../protections/protected-quotes.ts";
import type { Price } from "../../units.ts";
import type { System } from "../system.ts";
import { paragraphOf, place, portCeiling, quoteLocked } from "./placement.ts";
import { references, review } from "./review.ts";
import { fillsBlock, rememberQuote, tradesAt } from "./trade-at.ts";

const NO_SUPPLEMENTAL = because("notInEdition", "4770(d)(6)", "Test Group Three takes no Supplemental orders");
const ISO_BARRED = because(
  "tradeAt",
  "4770(c)(3)(D)",
  "cancelled, as it would lock or cross hidden shares at a protected price, which only a Trade-at ISO may take",
);

/** The default processing, with a note of what happens on entry. A new limit counts as a new entry. */
function processOrder(market: Market, order: Order): boolean {
  const { limit, notes } = order;
  const earlier = notes.pilotEntry?.limit === limit ? notes.pilotEntry : undefined;
  const locked = limit === null ? null : quoteLocked(market, order, withinBounds(market, order, limit));
  order.note({
    pilotEntry: { limit, quote: earlier?.quote ?? locked?.quoted ?? null },
    executedBeforeEntry: earlier === undefined ? order.executed : undefined,
  });
  processInFull(market, order);
  order.note({ executedBeforeEntry: undefined });
  return true;
}

function match(market: Market, taker: Order, reach: Price): boolean {
  const furthest = heldTo(taker.sign, reach, portCeiling(taker));
  if (taker.notes.executedBeforeEntry === taker.executed) {
    // The shares are counted as if the exception held.
    taker.note({ executesAsBlock: true });
    taker.note({ executesAsBlock: fillsBlock(market, taker, furthest) });
  }
  matchInPriority(market, taker, furthest);
  if (taker.notes.executesAsBlock !== undefined) taker.note({ executesAsBlock: undefined });
  return true;
}

/** Rule 4770(d)(2) and (9). */
function remainderRefusal(market: Market, order: Order, price: Price): Cause | undefined {
  const { type, executed, notes } = order;
  const isCovered = type.name === "priceToComply" || type.name === "market" || order.hasReserve;
  if (!isCovered || executed === (notes.executedBeforeEntry ?? executed)) return undefined;
  const locked = quoteLocked(market, order, withinBounds(market, order, price));
  if (locked === null) return undefined;
  const sentence = `cancelled after a partial execution, as the rest would lock ${describeQuote(order.sign, locked)}`;
  return because("tradeAt", paragraphOf(order), sentence);
}

/** An ISO is not repriced, so it cannot rest against shares that it may not take. */
function sweepRefusal(market: Market, order: Order, price: Price): Cause | undefined {
  const within = isSweeping(order) ? [...market.continuous.contra(order.sign).piecesWithin(price)] : [];
  return within.some((piece) => tradesAt(market, order, piece, piece.level.price)) ? ISO_BARRED : undefined;
}

/** Rule 4770(c)(3)(D) and (d): the Trade-at Prohibition, and what it changes in the order types. */
export const groupThree: System = {
  handleCommand(market, command) {
    if (command.type === "awayQuote") rememberQuote(market, command.venue);
    return false;
  },
  orderRefusal: (_market, { type }) => (type.name === "supplemental" ? NO_SUPPLEMENTAL : undefined),
  processOrder,
  match,
  blocksExecution: tradesAt,
  restRefusal: (market, order, price) => remainderRefusal(market, order, price) ?? sweepRefusal(market, order, price),
  place,
  review,
  references,
};
