import {
  awaitAnswers,
  dispatch,
  mergeEventsByTime,
  resultsOf,
  type SymbolCommand,
} from "../../../core/http/dispatch.ts";
import { matcherLate } from "../../../core/http/problem.ts";
import type { Call } from "../../../core/http/route.ts";
import type { Services } from "../../../core/services.ts";
import { advanceClock, readClock, venueTime } from "../../../core/venue/clock.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { allListings, defaultEdition } from "../../../core/venue/listings.ts";
import type { Closure, Listing } from "../../../engine/commands.ts";
import type { EngineEvent } from "../../../engine/events.ts";
import { type Instant, isBefore } from "../../../engine/time.ts";
import type { Command, CommandOf } from "../../../protocol/commands.ts";
import { toEngineCommand } from "../../../protocol/to-engine.ts";
import { rolesOf } from "../../members/eligibility.ts";
import { advanceTime, announceClockChange } from "../advance-time.ts";
import { addNewListings, saveAcceptedListings } from "./listings.ts";
import { createExpander, type StampedCommand, stampCommands } from "./stamping.ts";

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

function withClosures(listing: Partial<Listing> | undefined, closures: readonly Closure[] | undefined) {
  return closures === undefined ? listing : { ...listing, closures };
}

async function advanceOthers(call: Call, stamped: readonly StampedCommand[], to: Instant) {
  const named = new Set(stamped.map(({ command }) => command.symbol));
  const others = (await allListings(call.services)).map(({ symbol }) => symbol).filter((symbol) => !named.has(symbol));
  const events: (readonly EngineEvent[])[] = [];
  return (await advanceTime(call, others, to, (due) => events.push(due))) ? events.flat() : undefined;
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
  return mergeEventsByTime(answered, timed);
}
