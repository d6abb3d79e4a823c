import {
  awaitAnswers,
  dispatch,
  mergeByTime,
  resultsOf,
  SYMBOLS_AT_ONCE,
  type SymbolCommand,
} from "../../core/http/dispatch.ts";
import { matcherLate } from "../../core/http/problem.ts";
import type { Call } from "../../core/http/route.ts";
import { mapConcurrently } from "../../core/platform/concurrency.ts";
import type { Services } from "../../core/services.ts";
import { advanceClock, readClock, venueTime } from "../../core/venue/clock.ts";
import type { Caller } from "../../core/venue/keys.ts";
import {
  addListing,
  allListings,
  defaultEdition,
  findListing,
  putListing,
  toListing,
} from "../../core/venue/listings.ts";
import { readMarketWide, saveMarketWide } from "../../core/venue/market-wide.ts";
import type { Closure, Listing } from "../../engine/commands.ts";
import type { EngineEvent } from "../../engine/events.ts";
import { type Instant, isBefore } from "../../engine/time.ts";
import { type Command, type CommandOf, symbolOf } from "../../protocol/commands.ts";
import { parseInstant } from "../../protocol/eastern.ts";
import type { SymbolListing } from "../../protocol/listing.ts";
import { NOTHING_MARKET_WIDE, spread } from "../../protocol/market-wide.ts";
import { toEngineCommand } from "../../protocol/to-engine.ts";
import { rolesOf } from "../members/eligibility.ts";
import { advanceTime, announceClockChange } from "./passing-time.ts";

type CommandWithSymbol = Command & { readonly symbol: string };

interface StampedCommand {
  readonly command: CommandWithSymbol;
  readonly at: Instant;
  /** The market-wide closures in force at this command, if the request has changed them. */
  readonly closures?: readonly Closure[];
}

interface MarketWideExpander {
  /** Turns a command without a symbol into one for each: those listed, and those named earlier in the request. */
  expand(command: Command, at: Instant, earlier: readonly StampedCommand[]): CommandWithSymbol[];
  changedClosures(): readonly Closure[] | undefined;
  save(): Promise<void>;
}

async function createExpander(call: Call<Caller>, commands: readonly Command[]): Promise<MarketWideExpander> {
  const { services, caller } = call;
  const isNeeded = commands.some((command) => symbolOf(command) === undefined && command.type !== "tick");
  const before = isNeeded ? await readMarketWide(services) : NOTHING_MARKET_WIDE;
  const listed = isNeeded ? (await allListings(services)).map(({ symbol }) => symbol) : [];
  let state = before;
  return {
    expand(command, at, earlier) {
      const { forEach, state: next } = spread(state, command, at);
      state = next;
      if (forEach === null) return [];
      return Array.from(new Set([...listed, ...earlier.map((one) => one.command.symbol)]), (symbol) => ({
        ...forEach,
        symbol,
      }));
    },
    changedClosures: () => (state.closures === before.closures ? undefined : state.closures),
    save: () => saveMarketWide(services, before, state, caller.keyId),
  };
}

/**
 * Gives each command its time and its symbols. As in an input file, a missing date or `at` is taken from the command
 * before, and time never goes back.
 */
function stampCommands(
  commands: readonly Command[],
  from: Instant,
  honourAt: boolean,
  { expand, changedClosures }: MarketWideExpander,
): { stamped: StampedCommand[]; until: Instant } {
  const stamped: StampedCommand[] = [];
  let requested = from;
  let until = from;
  for (const command of commands) {
    if (honourAt && command.at !== undefined) requested = parseInstant(command.at, requested.day) ?? requested;
    if (isBefore(until, requested)) until = requested;
    const closures = changedClosures();
    const each = symbolOf(command) === undefined ? expand(command, until, stamped) : [command as CommandWithSymbol];
    for (const one of each) stamped.push({ command: one, at: until, closures });
  }
  // Extra ticks change no result, so one final tick covers the time that passed after a symbol's last command.
  const lastStamps = new Map(stamped.map(({ command, at }) => [command.symbol, at]));
  for (const [symbol, at] of lastStamps) {
    if (isBefore(at, until)) stamped.push({ command: { type: "tick", symbol }, at: until });
  }
  return { stamped, until };
}

function listingOf({ type: _type, at: _at, ...listing }: CommandOf<"list">): SymbolListing {
  return listing;
}

function hasRole(command: Command): command is CommandOf<"order" | "quote" | "preOpeningResponse"> {
  return command.type === "order" || command.type === "quote" || command.type === "preOpeningResponse";
}

/** Adds what the venue knows and the engine does not: a member's role in the symbol, and the default rulebook. */
async function addDefaults(services: Services, commands: readonly Command[], now: Instant): Promise<Command[]> {
  const roles = await rolesOf(services, commands.filter(hasRole), now);
  const rulebook = commands.some(({ type }) => type === "list") ? await defaultEdition(services) : undefined;
  return commands.map((command) => {
    if (command.type === "list") return { rulebook, ...command };
    return hasRole(command) ? { role: roles.get(command.mpid)?.get(command.symbol), ...command } : command;
  });
}

/** Lists each symbol that is new. Returns the listing of every symbol whose first command is not a `list`. */
async function addNewListings({ services, caller }: Call<Caller>, stamped: readonly StampedCommand[]) {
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
async function saveAcceptedListings(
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

function withClosures(listing: Partial<Listing> | undefined, closures: readonly Closure[] | undefined) {
  return closures === undefined ? listing : { ...listing, closures };
}

async function advanceOthers(call: Call, stamped: readonly StampedCommand[], to: Instant) {
  const named = new Set(stamped.map(({ command }) => command.symbol));
  const others = (await allListings(call.services)).map(({ symbol }) => symbol).filter((symbol) => !named.has(symbol));
  const events: (readonly EngineEvent[])[] = [];
  return (await advanceTime(call, others, to, (some) => events.push(some))) ? events.flat() : undefined;
}

/** Runs any commands for any symbols. Returns their events, and those of the timers that fell due meanwhile. */
export async function runCommands(call: Call<Caller>, commands: readonly Command[]): Promise<readonly EngineEvent[]> {
  const { services, attempt } = call;
  const clock = await readClock(services);
  const isManual = clock.kind === "manual";
  const from = (isManual ? attempt.firstTriedAt : undefined) ?? venueTime(clock, services.epochMillis());
  const expander = await createExpander(call, commands);
  const { stamped, until } = stampCommands(await addDefaults(services, commands, from), from, isManual, expander);
  const listings = await addNewListings(call, stamped);
  const symbolCommands = stamped.map(
    ({ command, at, closures }): SymbolCommand => ({
      symbol: command.symbol,
      command: toEngineCommand(command, at),
      listing: withClosures(listings.get(command.symbol), closures),
    }),
  );
  const sent = await dispatch(services, symbolCommands, attempt.requestId);
  // Save only after every symbol's command is queued. After a failure, the next index value then trips the breaker
  // again.
  await expander.save();

  // Move the clock only after the commands are queued, or a member's order with the later time could get ahead of them.
  const moved = isBefore(from, until);
  if (moved) await advanceClock(services, until, call.caller.keyId);
  const ticksAllSymbols = moved || commands.some((command) => command.type === "tick" && command.symbol === undefined);
  const timed = ticksAllSymbols ? await advanceOthers(call, stamped, until) : [];
  const answered = await awaitAnswers(call, sent);
  if (timed === undefined || answered === undefined) throw matcherLate();
  await saveAcceptedListings(call, stamped, resultsOf(answered));
  if (moved) await announceClockChange(call);
  return mergeByTime(answered, timed);
}
