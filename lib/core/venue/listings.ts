import { isDeepStrictEqual } from "node:util";
import type { Edition, ListCommand, Listing } from "../../engine/commands.ts";
import type { SymbolListing } from "../../protocol/listing.ts";
import { toEngineCommand } from "../../protocol/to-engine.ts";
import { chunksOf, mapConcurrently } from "../platform/concurrency.ts";
import type { Services } from "../services.ts";
import { logChange } from "./change-log.ts";
import { addRecords, allRecords, changeRecord, type RecordKind, readRecord } from "./records.ts";

const LISTING: RecordKind<SymbolListing> = { name: "listing", cacheMillis: () => 5_000 };

const EDITION: RecordKind<Edition> = { name: "edition", cacheMillis: () => 5_000 };

const LISTINGS_AT_ONCE = 25;
const MAX_LISTED_SINGLY = 100;
const SYMBOLS_PER_LOG_ENTRY = 1_000;

/** A sole writer caches the whole list until it changes a listing. */
const listingsCache = new WeakMap<Services["store"], Promise<readonly SymbolListing[]>>();

/** The rulebook of a symbol that is listed without one. */
export async function defaultEdition(services: Services): Promise<Edition> {
  return (await readRecord(services, EDITION, "venue")) ?? "2020";
}

export async function setDefaultEdition(services: Services, edition: Edition, by: string): Promise<void> {
  await changeRecord(services, EDITION, "venue", { by, action: "editionSet", detail: { edition } }, (current) =>
    current === edition ? undefined : edition,
  );
}

/** In the order of their symbols. */
export function allListings(services: Services): Promise<readonly SymbolListing[]> {
  if (services.soleWriter === undefined) return allRecords(services, LISTING);
  const listings = listingsCache.get(services.store) ?? allRecords(services, LISTING);
  listingsCache.set(services.store, listings);
  listings.catch(() => listingsCache.delete(services.store));
  return listings;
}

export function findListing(services: Services, symbol: string): Promise<SymbolListing | undefined> {
  return readRecord(services, LISTING, symbol);
}

async function changeListing(
  services: Services,
  listing: SymbolListing,
  by: string,
  keepsCurrent: (current: SymbolListing) => boolean,
): Promise<void> {
  const change = { by, action: "symbolListed", detail: listing };
  let isUnchanged = false;
  try {
    const { changed } = await changeRecord(services, LISTING, listing.symbol, change, (current) =>
      current && keepsCurrent(current) ? undefined : listing,
    );
    isUnchanged = !changed;
  } finally {
    // A call that fails may still have written.
    if (!isUnchanged) listingsCache.delete(services.store);
  }
}

/** Registers a symbol, unless it is registered already. */
export function addListing(services: Services, listing: SymbolListing, by: string): Promise<void> {
  return changeListing(services, listing, by, () => true);
}

/** Registers a symbol, or gives it new terms. */
export function putListing(services: Services, listing: SymbolListing, by: string): Promise<void> {
  return changeListing(services, listing, by, (current) => isDeepStrictEqual(current, listing));
}

/**
 * Like `addListing`, for a venue file. A sole writer is not serving requests yet, so it writes a long list in batches.
 * The change log then has `symbolsListed` entries of many symbols each, in place of one entry for each symbol.
 */
export async function addListings(services: Services, listings: readonly SymbolListing[], by: string): Promise<void> {
  const listed = new Set((await allListings(services)).map(({ symbol }) => symbol));
  const unlisted = listings.filter(({ symbol }) => !listed.has(symbol));
  if (services.soleWriter === undefined || unlisted.length <= MAX_LISTED_SINGLY) {
    await mapConcurrently(unlisted, LISTINGS_AT_ONCE, (listing) => addListing(services, listing, by));
    return;
  }
  const bySymbol = new Map(unlisted.map((listing) => [listing.symbol, listing]));
  await addRecords(services, LISTING, bySymbol);
  listingsCache.delete(services.store);
  for (const symbols of chunksOf([...bySymbol.keys()], SYMBOLS_PER_LOG_ENTRY)) {
    await logChange(services, { by, action: "symbolsListed", detail: { symbols } });
  }
}

const converted = new WeakMap<SymbolListing, Partial<Listing>>();

/** A listing's terms in the engine's units. Every order carries them. */
export function toListing(listing: SymbolListing): Readonly<Partial<Listing>> {
  const known = converted.get(listing);
  if (known) return known;
  const command = toEngineCommand({ ...listing, type: "list" }, { day: 0, nanos: 0 }) as ListCommand;
  const { type: _type, at: _at, ...terms } = command;
  converted.set(listing, terms);
  return terms;
}
