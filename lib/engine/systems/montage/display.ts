// Builds one side of the quotation montage from displayed shares.

import type { DisplayedPiece } from "../../book/displayed-book.ts";
import type { Listing } from "../../commands.ts";
import type { Price, Shares } from "../../units.ts";
import { type MontageQuote, type MontageSide, SIZE } from "./types.ts";

export type ShownShares = Pick<DisplayedPiece, "price" | "quantity" | "attribution">;

/** The shares at one price by participant, in the order of their first display. */
type SharesByMpid = Map<string, Shares>;

/** Rule 4701(ee). */
const LEVELS = 5;

function total(shares: Iterable<Shares>): Shares {
  return [...shares].reduce((sum, each) => sum + each, 0);
}

function byPrice(pieces: readonly ShownShares[]): Map<Price, SharesByMpid> {
  const prices = new Map<Price, SharesByMpid>();
  for (const { price, quantity, attribution } of pieces) {
    const byMpid = prices.get(price) ?? new Map();
    const mpid = attribution ?? SIZE;
    prices.set(price, byMpid.set(mpid, (byMpid.get(mpid) ?? 0) + quantity));
  }
  return prices;
}

/** Rule 4707(b)(3)(A): each participant's shares at a price are added up, and then rounded down. */
function inRoundLots(price: Price, byMpid: SharesByMpid, roundLot: Shares): MontageQuote[] {
  return Array.from(byMpid, ([mpid, shares]) => ({ mpid, price, quantity: shares - (shares % roundLot) })).filter(
    ({ quantity }) => quantity > 0,
  );
}

/** Rule 4707(b). `pieces` are one side's displayed shares, by price and then by time. */
export function montageSide(
  pieces: readonly ShownShares[],
  listing: Pick<Listing, "roundLot" | "listingMarket">,
): MontageSide {
  const { roundLot } = listing;
  const prices = Array.from(byPrice(pieces), ([price, byMpid], index) => {
    const own = inRoundLots(price, byMpid, roundLot);
    // Rule 4707(b)(3)(B) and (C): in a Nasdaq stock, odd lots that better the inside are pooled at the best price.
    const isPooled = index === 0 && own.length === 0 && listing.listingMarket === "NASDAQ";
    return { price, quotes: isPooled ? inRoundLots(price, new Map([[SIZE, total(byMpid.values())]]), roundLot) : own };
  });
  const best = new Map<string, MontageQuote>();
  for (const quote of prices.flatMap(({ quotes }) => quotes)) if (!best.has(quote.mpid)) best.set(quote.mpid, quote);
  const levels = prices
    .filter(({ quotes }) => quotes.length > 0)
    .map(({ price, quotes }) => ({ price, quantity: total(quotes.map(({ quantity }) => quantity)) }));
  return {
    quotes: [...best.values()],
    levels: levels.slice(0, LEVELS),
    beyond: total(levels.slice(LEVELS).map(({ quantity }) => quantity)),
  };
}
