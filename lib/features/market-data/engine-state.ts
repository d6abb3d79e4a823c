import { readEntry } from "../../core/journal/entry.ts";
import { ENTRY_PREFIX, type EntryItem, journalTable } from "../../core/journal/layout.ts";
import { LruCache } from "../../core/projections/lru-cache.ts";
import type { Services } from "../../core/services.ts";
import { readClosures } from "../../core/venue/market-wide.ts";
import type { Listing } from "../../engine/commands.ts";
import { Engine, type EngineState } from "../../engine/index.ts";
import type { Instant } from "../../engine/time.ts";

const states = new LruCache<{ readonly sk: string; readonly state: EngineState }>(256);

/**
 * The engine's state without its orders, with the clock run on to `now`, as an idle symbol is not woken. `terms` serve
 * until its first command.
 */
export async function readEngineState(
  services: Services,
  symbol: string,
  terms: Partial<Listing>,
  now: Instant,
): Promise<EngineState> {
  const recorded = await lastRecorded(services, symbol);
  const engine = recorded ? Engine.restore(recorded) : new Engine(symbol);
  if (engine.listed) engine.apply({ type: "tick", at: now });
  else engine.apply({ ...terms, closures: await readClosures(services), type: "list", at: now });
  return engine.save();
}

/** Each change records that part of the state whole, so the last one is enough. */
async function lastRecorded(services: Services, symbol: string): Promise<EngineState | undefined> {
  const query = { pk: symbol, prefix: ENTRY_PREFIX, descending: true, limit: 1 };
  for await (const item of journalTable<EntryItem>(services).query(query)) {
    const kept = states.get(services, symbol);
    if (kept?.sk === item.sk) return kept.state;
    const change = (await readEntry(services, item, "effect")).effect.changes.at(-1);
    if (change === undefined) continue;
    const state = { format: change.format, symbol, now: change.now, market: change.market, orders: [], usedIds: [] };
    return states.set(services, symbol, { sk: item.sk, state }).state;
  }
  return undefined;
}
