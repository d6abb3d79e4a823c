import type { SymbolListing } from "../../protocol/listing.ts";
import { mayHaveJournal } from "../journal/journaled.ts";
import { headOf } from "../journal/read.ts";
import { mapConcurrently } from "../platform/concurrency.ts";
import type { Services } from "../services.ts";
import { allListings } from "../venue/listings.ts";
import { SYMBOLS_AT_ONCE } from "./dispatch.ts";

/** A symbol without a journal can still have a first order in its queue. Beyond so many, asking each is too dear. */
const MAX_SYMBOLS_ASKED_BLIND = 100;

/** The symbols in which a member may have orders. */
export async function listingsInUse(services: Services): Promise<readonly SymbolListing[]> {
  const listings = await allListings(services);
  if (listings.length <= MAX_SYMBOLS_ASKED_BLIND) return listings;
  const journaled = listings.filter(({ symbol }) => mayHaveJournal(services, symbol));
  const heads = await mapConcurrently(journaled, SYMBOLS_AT_ONCE, ({ symbol }) => headOf(services, symbol));
  return journaled.filter((_, index) => heads[index]?.lastSeq !== 0);
}
