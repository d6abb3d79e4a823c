import type { Closure, ClosureCommand, DeclineLevel } from "../engine/commands.ts";
import { phaseAt } from "../engine/listing.ts";
import { RULEBOOKS } from "../engine/rulebooks/editions.ts";
import { withClosure } from "../engine/schedule/closures.ts";
import { DEFAULT_LISTING } from "../engine/state/market-state.ts";
import type { Day, Instant } from "../engine/time.ts";
import type { Price } from "../engine/units.ts";
import type { Command, CommandOf } from "./commands.ts";
import { parsePrice } from "./fields.ts";
import { toEngineCommand } from "./to-engine.ts";
import { InvalidInput } from "./validation.ts";

/** Rule 4121(a): the index as it was last fed, and the deepest level that it has reached that day. */
interface IndexState {
  readonly day: Day;
  readonly previousClose: Price;
  readonly value: Price;
  readonly level: number;
}

/** The state that all symbols share. */
export interface MarketWide {
  readonly index: IndexState | null;
  readonly closures: readonly Closure[];
}

export const EMPTY_MARKET_WIDE: MarketWide = { index: null, closures: [] };

const DECLINE_PERCENTS = [7, 13, 20];

export interface MarketWideResult {
  readonly state: MarketWide;
  /** The command to send to every symbol, if any. */
  readonly broadcast: Exclude<Command, { type: "index" }> | null;
}

/** Only a new level of decline reaches the symbols, so the index can be fed often at any size of venue. */
function applyIndex(state: MarketWide, command: CommandOf<"index">, at: Instant): MarketWideResult {
  const { index } = state;
  const today = index?.day === at.day ? index : null;
  const previousClose =
    command.previousClose === undefined ? (today?.previousClose ?? index?.value) : parsePrice(command.previousClose);
  if (previousClose === undefined)
    throw new InvalidInput([{ field: "previousClose", cause: "is required with the first index value" }]);
  const phase = phaseAt({}, at, state.closures);
  // The closing value comes after the bell. It halts nothing, but the next day's decline is measured from it.
  const isRecorded = phase === "marketHours" || phase === "postMarket";
  const value = isRecorded ? parsePrice(command.value) : (today?.value ?? previousClose);
  const declines = DECLINE_PERCENTS.filter((percent) => value * 100 <= previousClose * (100 - percent));
  const reached = phase === "marketHours" ? declines.length : 0;
  const before = today?.level ?? 0;
  return {
    state: { ...state, index: { day: at.day, previousClose, value, level: Math.max(before, reached) } },
    broadcast: reached > before ? { type: "circuitBreaker", level: reached as DeclineLevel } : null,
  };
}

function isWithinMarketHours({ marketClose }: ClosureCommand): boolean {
  const { open, close } = RULEBOOKS[DEFAULT_LISTING.rulebook].hours;
  return marketClose === undefined || (marketClose > open && marketClose < close);
}

/** Applies a command that has no symbol to the market-wide state. */
export function applyMarketWide(state: MarketWide, command: Command, at: Instant): MarketWideResult {
  if (command.type === "index") return applyIndex(state, command, at);
  if (command.type !== "closure") return { state, broadcast: command.type === "tick" ? null : command };
  const closure = toEngineCommand(command, at) as ClosureCommand;
  const closures = withClosure(state.closures, closure);
  // A closure that the symbols refuse is not kept for symbols that are listed later.
  const isAccepted = isWithinMarketHours(closure) && phaseAt({}, at, closures) === phaseAt({}, at, state.closures);
  return { state: isAccepted ? { ...state, closures } : state, broadcast: command };
}
