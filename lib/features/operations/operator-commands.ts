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
import { announceClockChange, passTime } from "./passing-time.ts";

type ForSymbol = Command & { readonly symbol: string };

interface Stamped {
  readonly command: ForSymbol;
  readonly at: Instant;
  /** Those that stand when the command comes, if the request has changed them. */
  readonly closures?: readonly Closure[];
}

interface Spreader {
  /** Turns a command without a symbol into one for each: those listed, and those named earlier in the request. */
  toAll(command: Command, at: Instant, earlier: readonly Stamped[]): ForSymbol[];
  changedClosures(): readonly Closure[] | undefined;
  save(): Promise<void>;
}

async function spreaderFor(call: Call<Caller>, commands: readonly Command[]): Promise<Spreader> {
  const { services, caller } = call;
  const isNeeded = commands.some((command) => symbolOf(command) === undefined && command.type !== "tick");
  const before = isNeeded ? await readMarketWide(services) : NOTHING_MARKET_WIDE;
  const listed = isNeeded ? (await allListings(services)).map(({ symbol }) => symbol) : [];
  let state = before;
  return {
    toAll(command, at, earlier) {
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

/** As in a file, a missing date or `at` holds from the command before. The clock never goes back. */
function stamp(
  commands: readonly Command[],
  from: Instant,
  honourAt: boolean,
  { toAll, changedClosures }: Spreader,
): { stamped: Stamped[]; until: Instant } {
  const stamped: Stamped[] = [];
  let written = from;
  let until = from;
  for (const command of commands) {
    if (honourAt && command.at !== undefined) written = parseInstant(command.at, written.day) ?? written;
    if (isBefore(until, written)) until = written;
    const closures = changedClosures();
    const each = symbolOf(command) === undefined ? toAll(command, until, stamped) : [command as ForSymbol];
    for (const one of each) stamped.push({ command: one, at: until, closures });
  }
  // Extra ticks change no result, so one at the end stands for all the time that passed while a symbol had no command.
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
async function completed(services: Services, commands: readonly Command[], now: Instant): Promise<Command[]> {
  const roles = await rolesOf(services, commands.filter(hasRole), now);
  const rulebook = commands.some(({ type }) => type === "list") ? await defaultEdition(services) : undefined;
  return commands.map((command) => {
    if (command.type === "list") return { rulebook, ...command };
    return hasRole(command) ? { role: roles.get(command.mpid)?.get(command.symbol), ...command } : command;
  });
}

/** Registers each symbol that is new, and gives the listing for every symbol that does not begin with its own. */
async function register({ services, caller }: Call<Caller>, stamped: readonly Stamped[]) {
  const firsts = new Map<string, ForSymbol>();
  for (const { command } of stamped) if (!firsts.has(command.symbol)) firsts.set(command.symbol, command);
  const listings = new Map<string, Partial<Listing>>();
  await mapConcurrently([...firsts], SYMBOLS_AT_ONCE, async ([symbol, first]) => {
    let listing = await findListing(services, symbol);
    if (listing === undefined) {
      listing = first.type === "list" ? listingOf(first) : { symbol, rulebook: await defaultEdition(services) };
      await addListing(services, listing, caller.keyId);
    }
    if (first.type !== "list") listings.set(symbol, toListing(listing));
  });
  return listings;
}

/** The register takes a symbol's new terms only once its engine has. */
async function recordNewTerms(call: Call<Caller>, stamped: readonly Stamped[], results: readonly EngineEvent[][]) {
  const accepted = new Map<string, SymbolListing>();
  for (const [place, { command }] of stamped.entries()) {
    if (command.type !== "list" || results[place]?.some(({ type }) => type === "rejected")) continue;
    accepted.set(command.symbol, listingOf(command));
  }
  await mapConcurrently([...accepted.values()], SYMBOLS_AT_ONCE, (listing) =>
    putListing(call.services, listing, call.caller.keyId),
  );
}

function withClosures(listing: Partial<Listing> | undefined, closures: readonly Closure[] | undefined) {
  return closures === undefined ? listing : { ...listing, closures };
}

async function advanceOthers(call: Call, stamped: readonly Stamped[], to: Instant) {
  const named = new Set(stamped.map(({ command }) => command.symbol));
  const others = (await allListings(call.services)).map(({ symbol }) => symbol).filter((symbol) => !named.has(symbol));
  const events: (readonly EngineEvent[])[] = [];
  return (await passTime(call, others, to, (some) => events.push(some))) ? events.flat() : undefined;
}

/** Runs any commands for any symbols, and gives all the events that came of them and of the time that passed. */
export async function runCommands(call: Call<Caller>, commands: readonly Command[]): Promise<readonly EngineEvent[]> {
  const { services, attempt } = call;
  const clock = await readClock(services);
  const manual = clock.kind === "manual";
  const from = (manual ? attempt.firstTriedAt : undefined) ?? venueTime(clock, services.epochMillis());
  const spreader = await spreaderFor(call, commands);
  const { stamped, until } = stamp(await completed(services, commands, from), from, manual, spreader);
  const listings = await register(call, stamped);
  const addressed = stamped.map(
    ({ command, at, closures }): SymbolCommand => ({
      symbol: command.symbol,
      command: toEngineCommand(command, at),
      listing: withClosures(listings.get(command.symbol), closures),
    }),
  );
  const sent = await dispatch(services, addressed, attempt.requestId);
  // Only once every symbol has its command: after a failure, the next index value trips the breaker again.
  await spreader.save();

  // The clock moves once the commands are queued, or a member's order could carry the later time past them.
  const moved = isBefore(from, until);
  if (moved) await advanceClock(services, until, call.caller.keyId);
  const forAll = moved || commands.some((command) => command.type === "tick" && command.symbol === undefined);
  const timed = forAll ? await advanceOthers(call, stamped, until) : [];
  const answered = await awaitAnswers(call, sent);
  if (timed === undefined || answered === undefined) throw matcherLate();
  await recordNewTerms(call, stamped, resultsOf(answered));
  if (moved) await announceClockChange(call);
  return mergeByTime(answered, timed);
}
