import type { Piece } from "../../book/level.ts";
import { executionPrice } from "../../book/matching.ts";
import { trade } from "../../book/trades.ts";
import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { reserveOf } from "../../orders/attributes/reserve.ts";
import { cancel } from "../../orders/cancellation.ts";
import type { Order } from "../../orders/order.ts";
import { heldTo, isBeyond } from "../../prices.ts";
import type { Price } from "../../units.ts";
import { beyondBreakPrice, breakPriceFor } from "./break-price.ts";
import { awaitsAnswer, deliver, holdOffBook, undelivered } from "./deliveries.ts";
import { withinDiscretion } from "./discretion.ts";
import { takesDelivery } from "./participants.ts";
import { avoidsOwn, mayMatch, queueAt } from "./priority.ts";
import type { ProcessingRules } from "./processing-rules.ts";

const OWN_INTEREST = because(
  "selfTrade",
  "4710(b)(1)(B)(ii)(a)",
  "returned, as only the member's own interest is left at the best price",
);
const PREFERENCED = because(
  "preferenced",
  "4710(b)(1)(B)(ii)(b)",
  "returned, as the participant that it prefers has no more at the best price",
);
const AUTO_EX = because(
  "autoEx",
  "4710(b)(1)(B)(ii)(d)",
  "cancelled, as what is left at the best price takes delivery or charges a fee",
);

/** One order's way through the book. */
interface MatchContext {
  readonly taker: Order;
  readonly reach: Price;
  readonly breakPrice: Price | null;
  /** In an unlocking, in place of each resting order's own price. */
  readonly priceOf: ((piece: Piece) => Price) | undefined;
  readonly processingRules: ProcessingRules;
}

/** Rule 4710(b)(1)(B): executes or delivers an order up to `reach`. While it awaits an answer, all of it is held. */
export function matchNonDirected(
  market: Market,
  taker: Order,
  reach: Price,
  processingRules: ProcessingRules,
  priceOf?: (piece: Piece) => Price,
): void {
  const breakPrice = processingRules.hasBreakPrice(taker)
    ? (taker.notes.breakPrice ?? breakPriceFor(market, taker.sign))
    : null;
  const returned = takeBook(market, { taker, reach, breakPrice, priceOf, processingRules });
  if (returned !== undefined) cancel(market, taker, returned, undelivered(market, taker));
  else if (priceOf === undefined) takeDiscretion(market, taker, heldTo(taker.sign, reach, breakPrice));
  if (awaitsAnswer(market, taker)) holdOffBook(market, taker);
  if (breakPrice !== null && taker.book !== market.continuous) taker.note({ breakPrice });
}

/** Gives the cause for which the rest of the order is returned, if it is. */
function takeBook(market: Market, context: MatchContext): Cause | undefined {
  const { taker, reach, breakPrice } = context;
  const { preferenceTo, autoEx } = taker.attributes;
  for (const level of market.continuous.contra(taker.sign).levels()) {
    if (undelivered(market, taker) === 0 || isBeyond(taker.sign, level.price, reach)) break;
    if (breakPrice !== null && isBeyond(taker.sign, level.price, breakPrice)) return beyondBreakPrice(breakPrice);
    const queue = queueAt(market, level, taker, context.priceOf !== undefined);
    const refusal = takeQueue(market, context, queue);
    if (refusal !== undefined || undelivered(market, taker) === 0) return refusal;
    if (preferenceTo !== undefined) return PREFERENCED;
    const own = queue.filter(({ order, shares }) => shares > 0 && avoidsOwn(taker, order));
    // Of a member's two orders, the later is returned.
    if (own.some(({ order }) => order.stamp < taker.stamp)) return OWN_INTEREST;
    for (const { order } of own) if (order.open > 0) cancel(market, order, OWN_INTEREST);
    if (autoEx && level.first !== null) return AUTO_EX;
  }
  return undefined;
}

/** Gives the cause for which the taker may not execute at this price, if it may not. */
function takeQueue(
  market: Market,
  { taker, reach, priceOf, processingRules }: MatchContext,
  queue: readonly Piece[],
): Cause | undefined {
  for (const piece of queue) {
    const wanted = undelivered(market, taker);
    if (wanted === 0) break;
    if (piece.shares === 0 || !mayMatch(market, taker, piece.order)) continue;
    const refusal = processingRules.executionRefusal?.(market, taker, priceOf?.(piece) ?? piece.level.price);
    if (refusal !== undefined) return refusal;
    const own = executionPrice(market, taker, wanted, piece, reach);
    if (own === null) continue;
    const price = priceOf?.(piece) ?? own;
    const barred = processingRules.executionRefusal?.(market, piece.order, price);
    if (barred !== undefined) cancel(market, piece.order, barred);
    else if (!takesDelivery(market, piece.order)) execute(market, taker, piece, price);
    else {
      const shares = Math.min(wanted, piece.shares);
      deliver(market, taker, piece, { price, shares, reach, answerWithin: processingRules.answerWithin });
    }
  }
  return undefined;
}

function takeDiscretion(market: Market, taker: Order, reach: Price): void {
  if (undelivered(market, taker) === 0 || taker.attributes.preferenceTo !== undefined) return;
  for (const { piece, price } of withinDiscretion(market, taker, reach)) execute(market, taker, piece, price);
}

/** A taker that rests gives up its shares piece by piece. */
function execute(market: Market, taker: Order, piece: Piece, price: Price): void {
  while (piece.shares > 0 && undelivered(market, taker) > 0) {
    const own = reserveOf(taker) ?? taker.piece;
    const shares = Math.min(undelivered(market, taker), own?.shares ?? taker.open, piece.shares);
    trade(market, price, shares, taker, own, piece, true);
  }
}
