import { after, type Instant, isBefore, MINUTE, SECOND } from "../../engine/time.ts";
import type { Command } from "../../protocol/commands.ts";
import { formatInstant } from "../../protocol/eastern.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { DEMO_SYMBOLS } from "../../research/agents/symbols.ts";
import type { VenueClient } from "../index.ts";
import { DemoMarket, type DemoOptions, instantOf } from "./demo-market.ts";

export interface RunDemoOptions extends DemoOptions {
  /** Eastern time, on the clock's day if it has no date. */
  readonly until?: string;
  /** The venue's time between rounds, while it is open. */
  readonly stepSeconds?: number;
  /** Called with each round's events, as the operator sees them. */
  readonly onEvents?: (events: readonly MarketEvent[]) => void;
}

/** Bots enter orders for a cross only if a round falls in the last minutes before it. */
const MAX_STEP_SECONDS = 300;
const NIGHT_STEP = 60 * MINUTE;

async function listDemoSymbols(client: VenueClient, wanted: readonly string[]): Promise<void> {
  const listed = new Set((await client.symbols()).map(({ symbol }) => symbol));
  const missing = DEMO_SYMBOLS.filter(({ symbol }) => wanted.includes(symbol) && !listed.has(symbol));
  if (missing.length > 0) await client.runCommands(missing.map((listing): Command => ({ type: "list", ...listing })));
}

/**
 * Plays the demo on a manual clock, as fast as the venue answers. The same venue and options give the same events.
 * It trades the demo's symbols by default, and lists any of them that the venue lacks.
 */
export async function runDemo(client: VenueClient, options: RunDemoOptions = {}): Promise<void> {
  const { until = "16:01", stepSeconds = 60, symbols = DEMO_SYMBOLS.map(({ symbol }) => symbol) } = options;
  if (!(stepSeconds >= 0.001 && stepSeconds <= MAX_STEP_SECONDS)) {
    throw new Error(`stepSeconds must be from 0.001 to ${MAX_STEP_SECONDS}`);
  }
  const clock = await client.clock();
  if (clock.kind !== "manual") throw new Error(`runDemo needs a manual clock, and this one is ${clock.kind}`);
  let now: Instant = instantOf(clock.now);
  const end = instantOf(until, now.day);
  if (isBefore(end, now)) throw new Error(`until must not be before the clock, which shows ${clock.now}`);

  await listDemoSymbols(client, symbols);
  const market = new DemoMarket(client, { ...options, symbols });
  while (isBefore(now, end)) {
    const { at, isClosed, commands } = await market.decide();
    const next = after(at, isClosed ? NIGHT_STEP - (at.nanos % NIGHT_STEP) : Math.round(stepSeconds * SECOND));
    now = isBefore(next, end) ? next : end;
    const events = await market.send([...commands, { type: "tick", at: formatInstant(now) }]);
    options.onEvents?.(events);
  }
}
