import type { EngineEvent } from "../../engine/events.ts";
import type { Packed } from "./layout.ts";

const MAX_TEXT_KEPT = 8_000_000;
const MAX_ENTRIES_KEPT = 256;

/** By the entry's digest, oldest first. */
const kept = new Map<string, { readonly size: number; readonly events: readonly EngineEvent[] }>();
let textKept = 0;

/** Readers follow close behind the writer, so those in one process share one parsing of the latest entries. */
export function sharedEvents({ digest, size }: Packed, parse: () => readonly EngineEvent[]): readonly EngineEvent[] {
  const known = kept.get(digest);
  if (known) return known.events;
  const events = parse();
  if (size > MAX_TEXT_KEPT) return events;
  kept.set(digest, { size, events });
  textKept += size;
  for (const [oldest, entry] of kept) {
    if (textKept <= MAX_TEXT_KEPT && kept.size <= MAX_ENTRIES_KEPT) break;
    kept.delete(oldest);
    textKept -= entry.size;
  }
  return events;
}
