// The saved state of the Intermarket Trading System (ITS), and the quotes of its other markets.

import type { Market } from "../../market.ts";
import { anyPrice, type Sign } from "../../prices.ts";
import { quotesWithin, type VenueQuote } from "../../routing/destinations.ts";
import { isMarketOpen } from "../../schedule/hours.ts";
import type { Price, Shares } from "../../units.ts";
import type { Linkage } from "./types.ts";

export function linkageOf({ state }: Market): Linkage {
  state.its ??= { tick: null, tradeThroughs: [], opening: [] };
  return state.its;
}

export function inRoundLots({ listing }: Market, shares: Shares): Shares {
  return shares - (shares % listing.roundLot);
}

/** What the ITS Exchanges offer to an order of `sign`, best first. They count in market hours, and in round lots. */
export function exchangeQuotes(market: Market, sign: Sign, furthest: Price = anyPrice(sign)): VenueQuote[] {
  if (!isMarketOpen(market)) return [];
  return quotesWithin(market, "protected", sign, furthest)
    .map((quote) => ({ ...quote, quantity: inRoundLots(market, quote.quantity) }))
    .filter(({ quantity }) => quantity > 0);
}
