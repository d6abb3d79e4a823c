import type { SymbolListing } from "../../protocol/listing.ts";
import { mayHaveJournal } from "../journal/may-have-journal.ts";
import { headOf } from "../journal/read.ts";
import { mapConcurrently, SYMBOLS_AT_ONCE } from "../platform/concurrency.ts";
import { MAX_BROADCAST_SYMBOLS } from "../queue/requests.ts";
import type { Services } from "../services.ts";
import { allListings } from "../venue/listings.ts";

/** The symbols in which a member may have orders. */
export async function listingsInUse(services: Services): Promise<readonly SymbolListing[]> {
  const listings = await allListings(services);
  if (listings.length <= MAX_BROADCAST_SYMBOLS) return listings;
  const journaled = listings.filter(({ symbol }) => mayHaveJournal(services, symbol));
  const heads = await mapConcurrently(journaled, SYMBOLS_AT_ONCE, ({ symbol }) => headOf(services, symbol));
  return journaled.filter((_, index) => heads[index]?.lastSeq !== 0);
}
