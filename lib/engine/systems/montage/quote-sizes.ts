import type { Piece } from "../../book/level.ts";
import { postPiece, withdrawShares } from "../../book/posting.ts";
import type { Market } from "../../market.ts";
import { announceReplacement, countChange } from "../../orders/changes.ts";
import type { Order } from "../../orders/order.ts";
import { enterQuoteSide, orderOf, type Quoter, type QuoteSide } from "../../orders/quotes.ts";
import type { Sign } from "../../prices.ts";
import type { Price, Shares } from "../../units.ts";
import { piecesOf, sharesIn } from "./reserve-refresh.ts";

/** Rule 4707(a)(2): at the same price the old shares keep their time stamps, and each increase gets its own. */
export function enterSideKeepingPriority(market: Market, quoter: Quoter, sign: Sign, side: QuoteSide): void {
  const order = orderOf(market, quoter, sign);
  const staysInPlace =
    order?.book === market.continuous &&
    order.timeInForce === quoter.timeInForce &&
    order.notes.placement === undefined &&
    (order.hasReserve || side.reserve === 0) &&
    market.state.halt?.kind !== "noCross";
  if (staysInPlace && order.limit === side.price) resize(market, order, side.price, side);
  else enterQuoteSide(market, quoter, sign, side);
}

function resize(market: Market, order: Order, price: Price, { size, reserve }: QuoteSide): void {
  const open = size + reserve;
  const toDisplay = reserve > 0 ? size - (size % market.listing.roundLot) : size;
  const parts = [
    { pieces: piecesOf(order, "reserve"), wanted: open - toDisplay, displayPrice: null },
    { pieces: piecesOf(order, "displayed"), wanted: toDisplay, displayPrice: price },
  ].map(({ pieces, wanted, displayPrice }) => ({ pieces, displayPrice, more: wanted - sharesIn(pieces) }));
  if (parts.some(({ more }) => more > 0) && !countChange(market, order)) return;
  if (order.hasReserve) order.note({ displaySize: size });
  market.orders.touch(order);
  if (parts.every(({ more }) => more === 0)) return;
  announceReplacement(market, order, price, open, true);
  order.open = open;
  for (const { pieces, more, displayPrice } of parts) {
    if (more > 0) postPiece(market, order, more, price, displayPrice, market.newStamp());
    else withdrawNewest(market, pieces, -more);
  }
}

function withdrawNewest(market: Market, pieces: readonly Piece[], shares: Shares): void {
  let left = shares;
  for (const piece of pieces) {
    const taken = Math.min(left, piece.shares);
    if (taken > 0) withdrawShares(market, piece, taken);
    left -= taken;
  }
}
