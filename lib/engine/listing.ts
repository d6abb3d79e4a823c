// The `list` command, which creates a symbol or changes its settings.

import { because } from "./cause.ts";
import type { Closure, ListCommand, Listing } from "./commands.ts";
import type { Phase } from "./events.ts";
import type { Market } from "./market.ts";
import { liftBands } from "./protections/bands.ts";
import { seedOf } from "./random.ts";
import { RULEBOOKS, rulesFor } from "./rulebooks/editions.ts";
import { Calendar, usualHours } from "./schedule/calendar.ts";
import { announceStatus } from "./schedule/status.ts";
import { DEFAULT_LISTING } from "./state/market-state.ts";
import { pilotRefusal } from "./systems/pilot/index.ts";
import type { Instant } from "./time.ts";

const IN_USE = because(
  "alreadyListed",
  "4701(b)",
  "the symbol has open orders or is paused, so its listing cannot change",
);
const HOURS_OUT_OF_ORDER = because(
  "invalidHours",
  "4701(g)",
  "the hours must run from systemOpen through marketOpen and marketClose to systemClose",
);

/** What a `list` command may carry that is no term of the listing. */
const NOT_LISTING_FIELDS: readonly string[] = ["type", "at", "symbol", "closures"];

/** A system's fields have no defaults. They follow the others in one order, so that two listings can be compared. */
export function listingOf(command: Partial<Listing>): Listing {
  const given = Object.entries(command).filter(
    ([field, value]) => value !== undefined && !NOT_LISTING_FIELDS.includes(field),
  );
  const names = [...Object.keys(DEFAULT_LISTING), ...given.map(([field]) => field).sort()];
  const fields = [...new Set(names)] as (keyof Listing)[];
  const listing = Object.fromEntries(fields.map((field) => [field, command[field] ?? DEFAULT_LISTING[field]]));
  const { fixedListing } = RULEBOOKS[command.rulebook ?? DEFAULT_LISTING.rulebook];
  return structuredClone({ ...listing, ...fixedListing }) as unknown as Listing;
}

export function list(market: Market, command: ListCommand): void {
  const { state } = market;
  const listing = listingOf(command);
  const refusal = pilotRefusal(listing);
  if (refusal !== undefined) {
    market.reject(command, refusal);
    return;
  }
  const changes = !state.listed || JSON.stringify(listing) !== JSON.stringify(state.listing);
  const { entry, open, close, end } = usualHours(RULEBOOKS[listing.rulebook].hours, listing.calendar);
  const areHoursInOrder = entry <= open && open < close && close <= end;
  if (!areHoursInOrder || (changes && (market.orders.size > 0 || state.halt?.kind === "pause"))) {
    market.reject(command, areHoursInOrder ? IN_USE : HOURS_OUT_OF_ORDER);
    return;
  }
  if (changes) {
    if (!state.listed) state.closures = [...(command.closures ?? [])];
    state.listed = true;
    state.random ||= seedOf(market.symbol);
    state.listing = listing;
    state.previousClose = listing.previousClose ?? state.previousClose;
    market.edition = rulesFor(listing);
    state.phase = market.adoptRules().phaseAt(market.now);
    liftBands(market);
  }
  market.announce({ type: "listed", ...listing });
  announceStatus(market);
}

/** The phase by the clock alone, for a symbol that has not been woken. */
export function phaseAt(listing: Partial<Listing>, at: Instant, closures: readonly Closure[] = []): Phase {
  const terms = listingOf(listing);
  return new Calendar(rulesFor(terms).hours, terms.calendar, closures).phaseAt(at);
}
