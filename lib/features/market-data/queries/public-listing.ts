import { toListing } from "../../../core/venue/listings.ts";
import { listingOf } from "../../../engine/listing.ts";
import { formatUnits } from "../../../protocol/events.ts";
import type { SymbolListing } from "../../../protocol/listing.ts";

/** A symbol's terms with the defaults filled in, and without the settings, which only the operator may see. */
export function publicListing(listing: SymbolListing) {
  const { settings: _settings, ...terms } = listingOf(toListing(listing));
  return { symbol: listing.symbol, ...formatUnits(terms) };
}
