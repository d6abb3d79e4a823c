import { mapConcurrently } from "../../core/platform/concurrency.ts";
import type { EngineEvent } from "../../engine/events.ts";
import { compareInstants, type Day, earliest, type Instant, isBefore } from "../../engine/time.ts";

const READS_AT_ONCE = 8;
const LONGEST_PAGE = 1_000;
const SHORTEST_PAGE = 20;
/** The pages are shorter when many symbols are behind, so that about so many events are held. */
const EVENTS_HELD = 50_000;

/** The last `seq` of each of some symbols. */
export type Cursors = Readonly<Record<string, number>>;

interface Unread {
  readonly events: EngineEvent[];
  /** Whether the page ended before the journal did. */
  readonly hasMore: boolean;
}

/** A page of a symbol's events after a `seq`. */
export type EventSource = (symbol: string, after: number, limit: number) => Promise<Unread>;

/** By time and then by symbol. The same events give the same order, and each symbol's keep their own. */
export function inOrder(events: readonly EngineEvent[]): EngineEvent[] {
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

/** The symbols' journals as one stream. Only a symbol that is said to have news is read. */
export class Journals {
  private readonly page: EventSource;
  private readonly taken: Map<string, number>;
  private readonly unread = new Map<string, Unread>();
  private readonly stale = new Set<string>();

  constructor(source: EventSource, cursors: Cursors) {
    this.page = source;
    this.taken = new Map(Object.entries(cursors));
  }

  get cursors(): Cursors {
    return Object.fromEntries(this.taken);
  }

  get hasNews(): boolean {
    return this.stale.size > 0 || this.unread.size > 0;
  }

  /** The times of the first and the last of the events that are read and not taken. */
  get span(): { readonly from: Instant; readonly to: Instant } | undefined {
    const times = [...this.unread.values()].flatMap(({ events }) => [events[0], events.at(-1)]);
    const sorted = times.flatMap((event) => event?.at ?? []).sort(compareInstants);
    return sorted[0] && { from: sorted[0], to: sorted.at(-1) as Instant };
  }

  note(symbol: string): void {
    this.stale.add(symbol);
  }

  /** Reads a page of each symbol that has news, unless it has a page in hand. A failure loses nothing. */
  async read(): Promise<void> {
    const share = Math.floor(EVENTS_HELD / (this.stale.size + this.unread.size));
    const limit = Math.max(SHORTEST_PAGE, Math.min(LONGEST_PAGE, share));
    await mapConcurrently([...this.stale], READS_AT_ONCE, async (symbol) => {
      const held = this.unread.get(symbol)?.events ?? [];
      if (held.length >= limit / 2) {
        this.unread.set(symbol, { events: held, hasMore: true });
        return;
      }
      this.stale.delete(symbol);
      let isAtEnd = false;
      try {
        const { events, hasMore } = await this.page(symbol, held.at(-1)?.seq ?? this.takenOf(symbol), limit);
        if (held.length + events.length > 0) this.unread.set(symbol, { events: held.concat(events), hasMore });
        isAtEnd = !hasMore;
      } finally {
        if (!isAtEnd) this.stale.add(symbol);
      }
    });
  }

  /** The events through the end of `day`, as far as no unread page can hold an earlier one. */
  take(day: Day): EngineEvent[] {
    let horizon: Instant | null = null;
    for (const { events, hasMore } of this.unread.values()) {
      if (hasMore) horizon = earliest(horizon, events.at(-1)?.at ?? null);
    }
    const mustWait = ({ at }: EngineEvent) => at.day > day || (horizon !== null && isBefore(horizon, at));
    const runs = [...this.unread].map(([symbol, { events }]) => {
      const end = events.findIndex(mustWait);
      if (end === -1) this.unread.delete(symbol);
      return end === -1 ? events : events.splice(0, end);
    });
    return this.advance(runs);
  }

  /** Reads again what a `take` once gave, in the same order. */
  async retake(through: Cursors): Promise<EngineEvent[]> {
    const runs = await mapConcurrently(Object.entries(through), READS_AT_ONCE, async ([symbol, last]) => {
      let held = this.unread.get(symbol)?.events ?? [];
      const first = this.takenOf(symbol);
      while (first + held.length < last) {
        const { events } = await this.page(symbol, first + held.length, LONGEST_PAGE);
        if (events.length === 0) throw new Error(`the log has events of ${symbol} that the venue lacks`);
        held = held.concat(events);
      }
      const rest = held.splice(last - first);
      if (rest.length > 0) this.unread.set(symbol, { events: rest, hasMore: true });
      else this.unread.delete(symbol);
      this.stale.add(symbol);
      return held;
    });
    return this.advance(runs);
  }

  private advance(runs: readonly (readonly EngineEvent[])[]): EngineEvent[] {
    for (const last of runs.flatMap((events) => events.at(-1) ?? [])) this.taken.set(last.symbol, last.seq);
    return inOrder(runs.flat());
  }

  private takenOf(symbol: string): number {
    return this.taken.get(symbol) ?? 0;
  }
}
