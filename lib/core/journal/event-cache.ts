import type { EngineEvent } from "../../engine/events.ts";
import type { Packed } from "./layout.ts";

const MAX_CACHED_BYTES = 8_000_000;
const MAX_CACHED_ENTRIES = 256;

/** By the entry's digest, oldest first. */
const cache = new Map<string, { readonly size: number; readonly events: readonly EngineEvent[] }>();
let cachedBytes = 0;

/** Caches the parsed events of the latest entries, because all readers in a process want the same few. */
export function cachedEvents({ digest, size }: Packed, parse: () => readonly EngineEvent[]): readonly EngineEvent[] {
  const cached = cache.get(digest);
  if (cached) return cached.events;
  const events = parse();
  if (size > MAX_CACHED_BYTES) return events;
  cache.set(digest, { size, events });
  cachedBytes += size;
  for (const [oldest, entry] of cache) {
    if (cachedBytes <= MAX_CACHED_BYTES && cache.size <= MAX_CACHED_ENTRIES) break;
    cache.delete(oldest);
    cachedBytes -= entry.size;
  }
  return events;
}
