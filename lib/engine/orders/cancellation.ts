// Removes shares from an order, whether its member or a rule asked for it.

import type { Piece } from "../book/level.ts";
import { withdrawShares } from "../book/posting.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { defersCancel } from "../routing/recall.ts";
import type { Shares } from "../units.ts";
import { reserveOf } from "./attributes/reserve.ts";
import { NO_NOTES, type Order } from "./order.ts";

/** Removes some of an order's shares and keeps its priority. The reserve goes first, then the newest piece. */
export function shrink(market: Market, order: Order, shares: Shares): void {
  order.open -= shares;
  market.orders.touch(order);
  for (let left = shares; left > 0 && order.piece !== null; ) {
    const piece = reserveOf(order) ?? order.piece;
    const taken = Math.min(left, piece.shares);
    withdrawShares(market, piece, taken);
    left -= taken;
  }
}

export function cancel(market: Market, order: Order, cause: Cause, shares: Shares = order.open): void {
  if (order.notes !== NO_NOTES && order.notes.trip !== undefined && defersCancel(market, order, cause)) return;
  if (shares < order.open) shrink(market, order, shares);
  else {
    while (order.piece !== null) order.book?.reduce(order.piece, order.piece.shares);
    order.open = 0;
    market.orders.close(order);
  }
  announceCancellation(market, order, cause, shares);
}

/** Removes shares from one piece, as an execution would. */
export function cancelFromPiece(market: Market, piece: Piece, shares: Shares, cause: Cause): void {
  const { order } = piece;
  withdrawShares(market, piece, shares);
  order.open -= shares;
  if (order.open === 0) market.orders.close(order);
  else if (order.hasReserve) market.depleted.push(order);
  announceCancellation(market, order, cause, shares);
}

function announceCancellation(market: Market, order: Order, cause: Cause, shares: Shares): void {
  const { reason, rule, message } = market.cite(cause);
  market.emit({
    type: "cancelled",
    symbol: market.symbol,
    seq: ++market.state.seq,
    at: market.now,
    mpid: order.mpid,
    clientOrderId: order.clientOrderId,
    orderId: order.id,
    quantity: shares,
    openQuantity: order.open,
    reason,
    rule,
    message,
  });
}
