import type { Shares } from "../units.ts";
import type { VenueQuote } from "./destinations.ts";

/** Each market in turn gets what it shows, while shares last. */
function inTurn(shares: Shares, quotes: readonly VenueQuote[]): VenueQuote[] {
  let left = shares;
  return quotes.flatMap((quote) => {
    const quantity = Math.min(left, quote.quantity);
    left -= quantity;
    return quantity === 0 ? [] : { ...quote, quantity };
  });
}

function sharesOf(quotes: readonly VenueQuote[]): Shares {
  return quotes.reduce((sum, { quantity }) => sum + quantity, 0);
}

/** Adds the shares that are left over to the slice at `index`. */
function withRestAt(index: number, shares: Shares, slices: readonly VenueQuote[]): VenueQuote[] {
  const rest = shares - sharesOf(slices);
  return slices.map((each, at) => (at === index ? { ...each, quantity: each.quantity + rest } : each));
}

/**
 * How `shares` are split among the quotes at one price. Unless `isExact`, more is sent than they show, in case they
 * have more: to the last of them or, where they go by size after `first`, to each in proportion to its quote.
 */
export function splitAmongQuotes(
  shares: Shares,
  quotes: readonly VenueQuote[],
  isExact: boolean,
  first?: string,
): VenueQuote[] {
  const lead = ({ venue }: VenueQuote): number => Number(venue === first);
  const ranked = first === undefined ? quotes : quotes.toSorted((a, b) => lead(b) - lead(a) || b.quantity - a.quantity);
  const shown = sharesOf(quotes);
  if (isExact || shares <= shown) return inTurn(shares, ranked);
  if (first === undefined) return withRestAt(ranked.length - 1, shares, ranked);
  const slices = ranked.map((quote) => ({ ...quote, quantity: Math.floor((shares * quote.quantity) / shown) }));
  return withRestAt(0, shares, slices);
}
