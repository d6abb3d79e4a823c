import type { Services } from "../services.ts";
import type { EntryContent } from "./entry.ts";
import { type EntryItem, type Position, positionBefore } from "./layout.ts";

/** What the readers of an entry want of it, the matcher apart. */
type Results = Pick<EntryContent, "outcomes" | "events">;

/** Events that stay longer outlive the young generation, and the heap grows. An entry counts as some events itself. */
const MAX_EVENTS = 5_000;
const ENTRY_WEIGHT = 3;
/** The latest few entries may take more, as their senders are about to read them. */
const LATEST = { entries: 8, maxEvents: 20_000 };

export function weightOf({ firstSeq, lastSeq }: EntryItem): number {
  return lastSeq + 1 - firstSeq + ENTRY_WEIGHT;
}

/**
 * The journals' latest entries, as their only writer made them. Senders and consumers follow close behind the matcher,
 * and need not read, check, inflate and parse what it has just written.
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
    if (this.weight > MAX_EVENTS) this.shrink(item);
  }

  /** The entry that follows `position`. Null if the journal ends there, and undefined if only the store knows. */
  after(symbol: string, { number }: Position): EntryItem | null | undefined {
    const items = this.bySymbol.get(symbol);
    if (items === undefined) return undefined;
    const index = number + 1 - (items[0] as EntryItem).number;
    return index === items.length ? null : items[index];
  }

  /** The position before the entry that holds event `seq + 1`, or the journal's end. Undefined if only the store knows. */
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

  /** Only for an item that came from here. */
  resultsOf(item: EntryItem): Results | undefined {
    return this.results.get(item);
  }

  clear(): void {
    this.bySymbol.clear();
    this.results.clear();
    this.weight = 0;
  }

  /** Frees a quarter at a time, since a walk from the start of a `Map` passes all that was deleted from it. */
  private shrink(latest: EntryItem): void {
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
  if (!tails.has(soleWriter)) tails.set(soleWriter, new JournalTail());
  return tails.get(soleWriter);
}
