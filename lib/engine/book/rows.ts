// The `book` event, which lists every resting order.

import type { BookRow } from "../events.ts";
import type { Market } from "../market.ts";
import { nationalInside, ownQuotation } from "./inside.ts";
import type { Piece } from "./level.ts";

export function bookRowOf({ order, shares, level, displayPrice }: Piece): BookRow {
  return { mpid: order.mpid, clientOrderId: order.clientOrderId, quantity: shares, price: level.price, displayPrice };
}

export function announceBook(market: Market): void {
  const { bids, asks } = market.continuous;
  market.announce({
    type: "book",
    bids: Array.from(bids.pieces(), bookRowOf),
    asks: Array.from(asks.pieces(), bookRowOf),
    quote: ownQuotation(market),
    nbbo: nationalInside(market),
  });
}
