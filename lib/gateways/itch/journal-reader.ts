import { mapConcurrently } from "../../core/platform/concurrency.ts";
import type { EngineEvent } from "../../engine/events.ts";
import { compareInstants, type Day, earliest, type Instant, isBefore } from "../../engine/time.ts";

const MAX_CONCURRENT_READS = 8;
const MAX_PAGE_SIZE = 1_000;
const MIN_PAGE_SIZE = 20;
/** Pages are shorter when many symbols are behind, so that about this many events are buffered. */
const TARGET_BUFFERED_EVENTS = 50_000;

/** The last `seq` of each of some symbols. */
export type Cursors = Readonly<Record<string, number>>;

interface EventPage {
  readonly events: EngineEvent[];
  /** Whether the page ended before the journal did. */
  readonly hasMore: boolean;
}

/** A page of a symbol's events after a `seq`. */
export type EventSource = (symbol: string, after: number, limit: number) => Promise<EventPage>;

/** By time and then by symbol. The same events give the same order, and each symbol's keep their own. */
export function sortByTime(events: readonly EngineEvent[]): EngineEvent[] {
  const latest = new Map<string, Instant>();
  const placed = events.map((event) => {
    const before = latest.get(event.symbol);
    const at = before !== undefined && isBefore(event.at, before) ? before : event.at;
    latest.set(event.symbol, at);
    return { at, event };
  });
  const bySymbol = (a: EngineEvent, b: EngineEvent) => Number(a.symbol > b.symbol) - Number(a.symbol < b.symbol);
  return placed.sort((a, b) => compareInstants(a.at, b.at) || bySymbol(a.event, b.event)).map(({ event }) => event);
}

/** Merges the symbols' journals into one stream. Only a symbol that is marked stale is read. */
export class JournalReader {
  private readonly readPage: EventSource;
  private readonly lastTaken: Map<string, number>;
  private readonly buffered = new Map<string, EventPage>();
  private readonly stale = new Set<string>();

  constructor(source: EventSource, cursors: Cursors) {
    this.readPage = source;
    this.lastTaken = new Map(Object.entries(cursors));
  }

  get cursors(): Cursors {
    return Object.fromEntries(this.lastTaken);
  }

  get hasPending(): boolean {
    return this.stale.size > 0 || this.buffered.size > 0;
  }

  /** The times of the first and the last of the events that are read and not taken. */
  get span(): { readonly from: Instant; readonly to: Instant } | undefined {
    const times = [...this.buffered.values()].flatMap(({ events }) => [events[0], events.at(-1)]);
    const sorted = times.flatMap((event) => event?.at ?? []).sort(compareInstants);
    return sorted[0] && { from: sorted[0], to: sorted.at(-1) as Instant };
  }

  markStale(symbol: string): void {
    this.stale.add(symbol);
  }

  /** Reads a page of each stale symbol, unless enough of its events are buffered. A failure loses nothing. */
  async read(): Promise<void> {
    const share = Math.floor(TARGET_BUFFERED_EVENTS / (this.stale.size + this.buffered.size));
    const limit = Math.max(MIN_PAGE_SIZE, Math.min(MAX_PAGE_SIZE, share));
    await mapConcurrently([...this.stale], MAX_CONCURRENT_READS, async (symbol) => {
      const pending = this.buffered.get(symbol)?.events ?? [];
      if (pending.length >= limit / 2) {
        this.buffered.set(symbol, { events: pending, hasMore: true });
        return;
      }
      this.stale.delete(symbol);
      let isAtEnd = false;
      try {
        const { events, hasMore } = await this.readPage(
          symbol,
          pending.at(-1)?.seq ?? this.lastTakenSeq(symbol),
          limit,
        );
        if (pending.length + events.length > 0) this.buffered.set(symbol, { events: pending.concat(events), hasMore });
        isAtEnd = !hasMore;
      } finally {
        if (!isAtEnd) this.stale.add(symbol);
      }
    });
  }

  /** Takes the events through the end of `day`, but stops where an unread page could hold an earlier one. */
  take(day: Day): EngineEvent[] {
    let horizon: Instant | null = null;
    for (const { events, hasMore } of this.buffered.values()) {
      if (hasMore) horizon = earliest(horizon, events.at(-1)?.at ?? null);
    }
    const mustWait = ({ at }: EngineEvent) => at.day > day || (horizon !== null && isBefore(horizon, at));
    const runs = [...this.buffered].map(([symbol, { events }]) => {
      const end = events.findIndex(mustWait);
      if (end === -1) this.buffered.delete(symbol);
      return end === -1 ? events : events.splice(0, end);
    });
    return this.advance(runs);
  }

  /** Reads again the events that an earlier `take` returned, in the same order. */
  async retake(through: Cursors): Promise<EngineEvent[]> {
    const runs = await mapConcurrently(Object.entries(through), MAX_CONCURRENT_READS, async ([symbol, last]) => {
      let pending = this.buffered.get(symbol)?.events ?? [];
      const first = this.lastTakenSeq(symbol);
      while (first + pending.length < last) {
        const { events } = await this.readPage(symbol, first + pending.length, MAX_PAGE_SIZE);
        if (events.length === 0) throw new Error(`the log has events of ${symbol} that the venue lacks`);
        pending = pending.concat(events);
      }
      const rest = pending.splice(last - first);
      if (rest.length > 0) this.buffered.set(symbol, { events: rest, hasMore: true });
      else this.buffered.delete(symbol);
      this.stale.add(symbol);
      return pending;
    });
    return this.advance(runs);
  }

  private advance(runs: readonly (readonly EngineEvent[])[]): EngineEvent[] {
    for (const last of runs.flatMap((events) => events.at(-1) ?? [])) this.lastTaken.set(last.symbol, last.seq);
    return sortByTime(runs.flat());
  }

  private lastTakenSeq(symbol: string): number {
    return this.lastTaken.get(symbol) ?? 0;
  }
}
