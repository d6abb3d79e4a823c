// Gives each of the operator's commands a time, and copies a market-wide command to every symbol.

import type { Call } from "../../../core/http/route.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { allListings } from "../../../core/venue/listings.ts";
import { readMarketWide, saveMarketWide } from "../../../core/venue/market-wide.ts";
import type { Closure } from "../../../engine/commands.ts";
import { type Instant, isBefore } from "../../../engine/time.ts";
import { type Command, symbolOf } from "../../../protocol/commands.ts";
import { parseInstant } from "../../../protocol/eastern.ts";
import { applyMarketWide, EMPTY_MARKET_WIDE } from "../../../protocol/market-wide.ts";

export type CommandWithSymbol = Command & { readonly symbol: string };

export interface StampedCommand {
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

export async function createExpander(call: Call<Caller>, commands: readonly Command[]): Promise<MarketWideExpander> {
  const { services, caller } = call;
  const isNeeded = commands.some((command) => symbolOf(command) === undefined && command.type !== "tick");
  const before = isNeeded ? await readMarketWide(services) : EMPTY_MARKET_WIDE;
  const listed = isNeeded ? (await allListings(services)).map(({ symbol }) => symbol) : [];
  let state = before;
  return {
    expand(command, at, earlier) {
      const { broadcast, state: next } = applyMarketWide(state, command, at);
      state = next;
      if (broadcast === null) return [];
      return Array.from(new Set([...listed, ...earlier.map((each) => each.command.symbol)]), (symbol) => ({
        ...broadcast,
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
export function stampCommands(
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
    const expanded = symbolOf(command) === undefined ? expand(command, until, stamped) : [command as CommandWithSymbol];
    for (const each of expanded) stamped.push({ command: each, at: until, closures });
  }
  // Extra ticks change no result, so one final tick covers the time that passed after a symbol's last command.
  const lastStamps = new Map(stamped.map(({ command, at }) => [command.symbol, at]));
  for (const [symbol, at] of lastStamps) {
    if (isBefore(at, until)) stamped.push({ command: { type: "tick", symbol }, at: until });
  }
  return { stamped, until };
}
