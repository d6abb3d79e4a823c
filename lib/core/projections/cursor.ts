import type { EngineEvent } from "../../engine/events.ts";
import { readEntry } from "../journal/entry.ts";
import { type Position, START } from "../journal/layout.ts";
import { itemsAfter } from "../journal/read.ts";
import type { Services } from "../services.ts";

/** A reader's position in a symbol's journal. `seq` may lie within the entry that follows `entry`. */
export interface Cursor {
  /** The last entry that was read to its end. */
  readonly entry: Position;
  readonly seq: number;
}

export const BEGINNING: Cursor = { entry: START, seq: 0 };

export function cursorAt({ number, lastSeq }: Position): Cursor {
  return { entry: { number, lastSeq }, seq: lastSeq };
}

/** Reading an entry costs about as much as reading this many events. */
const ENTRY_WEIGHT = 20;

/** What it costs to read the journal between two cursors, counted in events. */
export function backlogOf(from: Cursor, to: Cursor): number {
  return to.seq - from.seq + (to.entry.number - from.entry.number) * ENTRY_WEIGHT;
}

/** Consecutive events, and the cursor past the last of them. */
export interface EventBatch {
  readonly events: readonly EngineEvent[];
  readonly end: Cursor;
}

/** The events from the cursor to the journal's end, in batches of up to `maxEvents`, whatever the entries' sizes. */
export async function* batchesAfter(
  services: Services,
  symbol: string,
  cursor: Cursor,
  maxEvents = 50_000,
): AsyncGenerator<EventBatch> {
  let { entry, seq } = cursor;
  let events: EngineEvent[] = [];
  for await (const item of itemsAfter(services, symbol, entry)) {
    const unread = item.lastSeq > seq ? (await readEntry(services, item, "events")).events : [];
    for (const event of unread) {
      if (event.seq <= seq) continue;
      if (events.length === maxEvents) {
        yield { events, end: { entry, seq } };
        events = [];
      }
      events.push(event);
      seq = event.seq;
    }
    entry = { number: item.number, lastSeq: item.lastSeq };
  }
  if (events.length > 0) yield { events, end: { entry, seq } };
}
