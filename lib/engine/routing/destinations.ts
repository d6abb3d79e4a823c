import { nationalBest } from "../book/inside.ts";
import type { Market } from "../market.ts";
import { heldTo, isBeyond, opposite, type Sign } from "../prices.ts";
import { type AwayMarket, awayMarketOf, sideOf } from "../protections/away-markets.ts";
import { isMarketOpen } from "../schedule/hours.ts";
import type { Price, Shares } from "../units.ts";
import type { Destinations } from "./strategies.ts";

/** The side of another market's quote that an order would take. */
export interface VenueQuote {
  readonly venue: string;
  readonly price: Price;
  readonly quantity: Shares;
}

const AFFILIATES = ["BX", "PSX"];

const INCLUDES: Record<Destinations, (awayMarket: AwayMarket, listingMarket: string) => boolean> = {
  all: () => true,
  protected: ({ dark }) => !dark,
  dark: ({ dark }) => dark,
  affiliates: ({ venue }) => AFFILIATES.includes(venue),
  darkOrAffiliates: ({ dark, venue }) => dark || AFFILIATES.includes(venue),
  notListing: ({ venue }, listingMarket) => venue !== listingMarket,
};

export function venueQuoteFor(market: Market, venue: string, sign: Sign): VenueQuote | undefined {
  const quote = market.state.away.quotes.find((each) => each.venue === venue);
  const { price = null, quantity = 0 } = quote === undefined ? {} : sideOf(quote, opposite(sign));
  return price === null ? undefined : { venue, price, quantity };
}

/** The accessible quotes within `furthest`, best price first and then oldest first. */
export function quotesWithin(market: Market, among: Destinations, sign: Sign, furthest: Price): VenueQuote[] {
  return market.state.away.quotes
    .map(({ venue }) => awayMarketOf(market, venue))
    .filter((awayMarket) => !awayMarket.selfHelp && INCLUDES[among](awayMarket, market.listing.listingMarket))
    .flatMap(({ venue }) => venueQuoteFor(market, venue, sign) ?? [])
    .filter(({ price }) => !isBeyond(sign, price, furthest))
    .sort((a, b) => (a.price - b.price) * sign);
}

/** The best protected quote that an order of `sign` could take, our own included. Null outside market hours. */
export function protectedPrice(market: Market, sign: Sign): Price | null {
  return isMarketOpen(market) ? nationalBest(market, opposite(sign)) : null;
}

/** Those at the best price, unless taking them would trade through a protected quote (Rule 611). */
export function bestQuotes(market: Market, among: Destinations, sign: Sign, furthest: Price): VenueQuote[] {
  const quotes = quotesWithin(market, among, sign, heldTo(sign, furthest, protectedPrice(market, sign)));
  return quotes.filter(({ price }) => price === quotes[0]?.price);
}
