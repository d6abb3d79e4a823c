import { readEntry } from "../../../core/journal/entry.ts";
import { ENTRY_PREFIX, type EntryItem, journalTable } from "../../../core/journal/layout.ts";
import { LruCache } from "../../../core/projections/lru-cache.ts";
import type { Services } from "../../../core/services.ts";
import { readClosures } from "../../../core/venue/market-wide.ts";
import type { Listing } from "../../../engine/commands.ts";
import { Engine, type EngineState } from "../../../engine/index.ts";
import type { Instant } from "../../../engine/time.ts";

const stateCache = new LruCache<{ readonly sk: string; readonly state: EngineState }>(256);

/**
 * The engine's state without its orders. It is advanced to `now` here, because an idle symbol gets no ticks. A symbol
 * that has had no command yet is listed with `terms`.
 */
export async function readEngineState(
  services: Services,
  symbol: string,
  terms: Partial<Listing>,
  now: Instant,
): Promise<EngineState> {
  const recorded = await readLastState(services, symbol);
  const engine = recorded ? Engine.restore(recorded) : new Engine(symbol);
  if (engine.listed) engine.apply({ type: "tick", at: now });
  else engine.apply({ ...terms, closures: await readClosures(services), type: "list", at: now });
  return engine.save();
}

/** Each state change holds everything but the orders in full, so only the last one is read. */
async function readLastState(services: Services, symbol: string): Promise<EngineState | undefined> {
  const query = { pk: symbol, prefix: ENTRY_PREFIX, descending: true, limit: 1 };
  for await (const item of journalTable<EntryItem>(services).query(query)) {
    const cached = stateCache.get(services, symbol);
    if (cached?.sk === item.sk) return cached.state;
    const change = (await readEntry(services, item, "effect")).effect.changes.at(-1);
    if (change === undefined) continue;
    const state = { format: change.format, symbol, now: change.now, market: change.market, orders: [], usedIds: [] };
    return stateCache.set(services, symbol, { sk: item.sk, state }).state;
  }
  return undefined;
}
