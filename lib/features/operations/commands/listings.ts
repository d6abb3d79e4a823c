// Keeps the venue's listings in step with the operator's commands.

import type { Call } from "../../../core/http/route.ts";
import { mapConcurrently, SYMBOLS_AT_ONCE } from "../../../core/platform/concurrency.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { addListing, defaultEdition, findListing, putListing, toListing } from "../../../core/venue/listings.ts";
import type { Listing } from "../../../engine/commands.ts";
import type { EngineEvent } from "../../../engine/events.ts";
import type { CommandOf } from "../../../protocol/commands.ts";
import type { SymbolListing } from "../../../protocol/listing.ts";
import type { CommandWithSymbol, StampedCommand } from "./stamping.ts";

function listingOf({ type: _type, at: _at, ...listing }: CommandOf<"list">): SymbolListing {
  return listing;
}

/** Lists each symbol that is new. Returns the listing of every symbol whose first command is not a `list`. */
export async function addNewListings({ services, caller }: Call<Caller>, stamped: readonly StampedCommand[]) {
  const firstCommands = new Map<string, CommandWithSymbol>();
  for (const { command } of stamped) if (!firstCommands.has(command.symbol)) firstCommands.set(command.symbol, command);
  const listings = new Map<string, Partial<Listing>>();
  await mapConcurrently([...firstCommands], SYMBOLS_AT_ONCE, async ([symbol, first]) => {
    let listing = await findListing(services, symbol);
    if (listing === undefined) {
      listing = first.type === "list" ? listingOf(first) : { symbol, rulebook: await defaultEdition(services) };
      await addListing(services, listing, caller.keyId);
    }
    if (first.type !== "list") listings.set(symbol, toListing(listing));
  });
  return listings;
}

/** Stores a symbol's new terms, but only if its engine accepted them. */
export async function saveAcceptedListings(
  call: Call<Caller>,
  stamped: readonly StampedCommand[],
  results: readonly EngineEvent[][],
) {
  const accepted = new Map<string, SymbolListing>();
  for (const [index, { command }] of stamped.entries()) {
    if (command.type !== "list" || results[index]?.some(({ type }) => type === "rejected")) continue;
    accepted.set(command.symbol, listingOf(command));
  }
  await mapConcurrently([...accepted.values()], SYMBOLS_AT_ONCE, (listing) =>
    putListing(call.services, listing, call.caller.keyId),
  );
}
