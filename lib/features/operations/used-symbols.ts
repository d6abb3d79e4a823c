import type { Services } from "../../core/services.ts";
import { allListings } from "../../core/venue/listings.ts";
import { symbolsWithPublishedEvents } from "./publisher-cursors.ts";

/** The symbols that have a journal, and those that have published events and so should have one. Sorted. */
export async function usedSymbols(services: Services): Promise<string[]> {
  const journaled = new Set<string>();
  for await (const symbol of services.store.partitions("journal")) journaled.add(symbol);
  const others = (await allListings(services)).map(({ symbol }) => symbol).filter((symbol) => !journaled.has(symbol));
  return [...journaled, ...(await symbolsWithPublishedEvents(services, others))].sort();
}
