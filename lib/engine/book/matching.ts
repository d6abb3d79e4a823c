import type { Market } from "../market.ts";
import { meetsMinimum, minimumOf } from "../orders/attributes/minimum-quantity.ts";
import { isFixedMidpointInCrossedMarket } from "../orders/attributes/pegging.ts";
import { reserveOf } from "../orders/attributes/reserve.ts";
import type { Order } from "../orders/order.ts";
import { isBeyond } from "../prices.ts";
import { isWithinBounds } from "../protections/permitted-prices.ts";
import { priceWithoutTradeThrough } from "../protections/protected-quotes.ts";
import { preventSelfTrade, selfTradeMode } from "../protections/self-trade.ts";
import type { Price, Shares } from "../units.ts";
import type { Piece } from "./level.ts";
import { trade } from "./trades.ts";

/**
 * Rule 4757(a)(1): executes an order against the book, in priority, at prices up to `reach`. Each trade is at the
 * resting order's price, so any improvement is the taker's (Rule 4757(a)(3)). A taker that rests keeps its place.
 */
export function match(market: Market, taker: Order, reach: Price): void {
  if (!market.hasSystems || !isMatchedBySystem(market, taker, reach)) matchInPriority(market, taker, reach);
}

function isMatchedBySystem(market: Market, taker: Order, reach: Price): boolean {
  return market.rules.systems.some((system) => system.match?.(market, taker, reach));
}

export function matchInPriority(market: Market, taker: Order, reach: Price): void {
  const contra = market.continuous.contra(taker.sign);
  if (!taker.isPlain && !reachesMinimum(market, taker, reach)) return;
  let skipped: Piece | null = null;
  let piece = contra.first;
  while (piece !== null && taker.open > 0 && !isBeyond(taker.sign, piece.level.price, reach)) {
    if (taker.isPlain && piece.order.isPlain && !piece.hidden && taker.piece === null) {
      trade(market, piece.level.price, Math.min(taker.open, piece.shares), taker, null, piece, true);
    } else {
      const outcome = matchPiece(market, taker, piece, reach);
      if (outcome === "stopped") return;
      if (outcome === "passed") skipped = piece;
    }
    // A piece that was passed over may have gone since, with the rest of its order.
    if (skipped?.shares === 0) skipped = null;
    piece = skipped === null ? contra.first : contra.after(skipped);
  }
}

function matchPiece(market: Market, taker: Order, piece: Piece, reach: Price): "met" | "passed" | "stopped" {
  const own = reserveOf(taker) ?? taker.piece;
  const wanted = own?.shares ?? taker.open;
  const price = executionPrice(market, taker, wanted, piece, reach);
  if (price === null) return "passed";
  if (taker.attributes.minQuantityEach && !meetsMinimum(market, taker, piece.shares)) return "stopped";
  if (!preventSelfTrade(market, taker, piece.order)) {
    trade(market, price, Math.min(wanted, piece.shares), taker, own, piece, true);
  }
  return "met";
}

/** Null if the resting piece cannot execute against `wanted` shares of the taker. */
export function executionPrice(market: Market, taker: Order, wanted: Shares, piece: Piece, reach: Price): Price | null {
  const { order } = piece;
  if (isFixedMidpointInCrossedMarket(market, order)) return null;
  if (!meetsMinimum(market, order, wanted) || order.type.declines?.(market, piece, taker)) return null;
  const price = piece.hidden ? priceWithoutTradeThrough(market, piece) : piece.level.price;
  if (market.hasSystems && market.rules.systems.some((system) => system.blocksExecution?.(market, taker, piece, price)))
    return null;
  // Rule 4763(f): only what was displayed is free of the short sale price test.
  return isBeyond(taker.sign, price, reach) || (piece.hidden && !isWithinBounds(market, order, price)) ? null : price;
}

/** Rule 4703(e): whether the order would get its minimum, from several orders if need be. Nothing is executed. */
function reachesMinimum(market: Market, taker: Order, reach: Price): boolean {
  if (taker.attributes.minQuantity === undefined || taker.attributes.minQuantityEach) return true;
  let found = 0;
  for (const piece of market.continuous.contra(taker.sign).piecesWithin(reach)) {
    if (executionPrice(market, taker, taker.open - found, piece, reach) === null) continue;
    if (selfTradeMode(taker, piece.order) !== undefined) return false;
    found += piece.shares;
    if (found >= minimumOf(market, taker)) return true;
  }
  return false;
}

/** The pieces within `reach` that would execute against the order, if its own minimum allowed. */
export function* executablePieces(market: Market, taker: Order, reach: Price): Generator<Piece> {
  for (const piece of market.continuous.contra(taker.sign).piecesWithin(reach)) {
    if (executionPrice(market, taker, taker.open, piece, reach) !== null) yield piece;
  }
}

/** Whether `match` would do anything. */
export function wouldMatch(market: Market, taker: Order, reach: Price): boolean {
  const [first] = executablePieces(market, taker, reach);
  if (first === undefined) return false;
  return taker.attributes.minQuantityEach
    ? meetsMinimum(market, taker, first.shares)
    : reachesMinimum(market, taker, reach);
}
