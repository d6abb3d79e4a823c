import type { Services } from "../services.ts";
import type { EntryContent } from "./entry.ts";
import { type EntryItem, type Position, positionBefore } from "./layout.ts";

/** The parts of an entry that readers other than the matcher need. */
type Results = Pick<EntryContent, "outcomes" | "events">;

/** With more, events outlive V8's young generation and the heap grows. Each entry adds `ENTRY_WEIGHT` events. */
const MAX_EVENTS = 5_000;
const ENTRY_WEIGHT = 3;
/** The latest few entries have a higher limit, because their senders are about to read them. */
const LATEST = { entries: 8, maxEvents: 20_000 };

export function weightOf({ firstSeq, lastSeq }: EntryItem): number {
  return lastSeq + 1 - firstSeq + ENTRY_WEIGHT;
}

/**
 * A sole writer's cache of the latest journal entries. Senders and consumers read an entry just after the matcher
 * writes it, and this saves them from fetching, verifying, inflating and parsing it.
 */
class JournalTail {
  /** Each list ends where its journal does, and has no gap. */
  private readonly bySymbol = new Map<string, EntryItem[]>();
  /** Oldest first. */
  private readonly results = new Map<EntryItem, Results>();
  private weight = 0;

  /** The latest entry stays however large it is. */
  add(item: EntryItem, { outcomes, events }: Results): void {
    const items = this.bySymbol.get(item.pk);
    if (items) items.push(item);
    else this.bySymbol.set(item.pk, [item]);
    this.results.set(item, { outcomes, events });
    this.weight += weightOf(item);
    if (this.weight > MAX_EVENTS) this.evict(item);
  }

  /** The entry that follows `position`. Null if the journal ends there, and undefined if it is not cached. */
  after(symbol: string, { number }: Position): EntryItem | null | undefined {
    const items = this.bySymbol.get(symbol);
    if (items === undefined) return undefined;
    const index = number + 1 - (items[0] as EntryItem).number;
    return index === items.length ? null : items[index];
  }

  /**
   * The position before the entry that holds event `seq + 1`, or the journal's end. Undefined if that is not cached.
   */
  around(symbol: string, seq: number): Position | undefined {
    const items = this.bySymbol.get(symbol);
    if (items === undefined) return undefined;
    const start = positionBefore(items[0] as EntryItem);
    if (start.lastSeq > seq) return undefined;
    return items.findLast(({ lastSeq }) => lastSeq <= seq) ?? start;
  }

  last(symbol: string): EntryItem | undefined {
    return this.bySymbol.get(symbol)?.at(-1);
  }

  /** Undefined unless `item` is the very object that this cache returned. */
  resultsOf(item: EntryItem): Results | undefined {
    return this.results.get(item);
  }

  clear(): void {
    this.bySymbol.clear();
    this.results.clear();
    this.weight = 0;
  }

  /** Evicts a quarter at a time, because iterating a `Map` from its start has to skip every deleted slot. */
  private evict(latest: EntryItem): void {
    for (const oldest of this.results.keys()) {
      const allowed = this.results.size > LATEST.entries ? MAX_EVENTS * 0.75 : LATEST.maxEvents;
      if (oldest === latest || this.weight <= allowed) break;
      this.results.delete(oldest);
      this.weight -= weightOf(oldest);
      const items = this.bySymbol.get(oldest.pk) as EntryItem[];
      items.shift();
      if (items.length === 0) this.bySymbol.delete(oldest.pk);
    }
  }
}

const tails = new WeakMap<object, JournalTail>();

/** Only a sole writer has a tail, since another writer would leave gaps in it. */
export function tailOf({ soleWriter }: Services): JournalTail | undefined {
  if (soleWriter === undefined) return undefined;
  let tail = tails.get(soleWriter);
  if (tail === undefined) {
    tail = new JournalTail();
    tails.set(soleWriter, tail);
  }
  return tail;
}
