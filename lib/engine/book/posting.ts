// Adds shares to the book and removes them, with the events that keep the public display in step.

import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";
import { sideName } from "../prices.ts";
import type { Price, Shares } from "../units.ts";
import type { Piece } from "./level.ts";

/** Puts shares in the continuous book, with a `displayed` event if they are displayed. */
export function postPiece(
  market: Market,
  order: Order,
  shares: Shares,
  price: Price,
  displayPrice: Price | null,
  stamp: number,
): void {
  const piece = market.continuous.add(order, price, shares, stamp, displayPrice !== price, displayPrice);
  market.orders.touch(order);
  if (displayPrice === null) return;
  piece.displayId = ++market.state.displayIds;
  market.emit({
    type: "displayed",
    symbol: market.symbol,
    seq: ++market.state.seq,
    at: market.now,
    displayId: piece.displayId,
    orderId: order.id,
    side: sideName(order.sign),
    price: displayPrice,
    quantity: shares,
    attribution: order.attributable ? order.mpid : null,
  });
}

/** Takes shares from a piece without a trade. */
export function withdrawShares(market: Market, piece: Piece, shares: Shares): void {
  piece.order.book?.reduce(piece, shares);
  market.orders.touch(piece.order);
  const { displayId } = piece;
  if (displayId === null) return;
  market.emit({
    type: "undisplayed",
    symbol: market.symbol,
    seq: ++market.state.seq,
    at: market.now,
    displayId,
    quantity: shares,
  });
}

/** Takes an order out of its book. It stays open, and the caller must place it again. */
export function withdraw(market: Market, order: Order): void {
  while (order.piece !== null) withdrawShares(market, order.piece, order.piece.shares);
}
