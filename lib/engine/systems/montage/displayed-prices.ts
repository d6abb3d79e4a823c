// Reads the montage, and each participant's displayed prices, from the book.

import type { Market } from "../../market.ts";
import { BUY, SELL, type Sign } from "../../prices.ts";
import type { Price } from "../../units.ts";
import { montageSide, type ShownShares } from "./display.ts";
import type { MontageSide } from "./types.ts";

function shownShares(market: Market, sign: Sign): ShownShares[] {
  return [...market.continuous.side(sign).pieces()]
    .flatMap(({ order, shares, displayPrice: price }) =>
      price === null ? [] : [{ price, quantity: shares, attribution: order.attributable ? order.mpid : null }],
    )
    .sort((a, b) => sign * (b.price - a.price));
}

function sideShown(market: Market, sign: Sign): MontageSide {
  return montageSide(shownShares(market, sign), market.listing);
}

export function announceMontage(market: Market): void {
  market.announce({ type: "quotationMontage", bids: sideShown(market, BUY), asks: sideShown(market, SELL) });
}

/** The price that stands beside the participant's name (Rule 4707(b)(1)). */
export function bestAttributable(market: Market, mpid: string, sign: Sign): Price | null {
  for (const level of market.continuous.side(sign).levels()) {
    let shares = 0;
    for (let piece = level.first; piece !== null; piece = piece.next) {
      if (piece.displayPrice !== null && piece.order.mpid === mpid && piece.order.attributable) shares += piece.shares;
      if (shares >= market.listing.roundLot) return piece.displayPrice;
    }
  }
  return null;
}

/** The worst price at which a round lot is displayed. */
export function worstDisplayed(market: Market, sign: Sign): Price | null {
  const levels = [...market.continuous.side(sign).levels()];
  return levels.findLast(({ displayedShares }) => displayedShares >= market.listing.roundLot)?.price ?? null;
}
