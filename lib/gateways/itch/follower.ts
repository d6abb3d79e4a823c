import { setTimeout as sleep } from "node:timers/promises";
import type { VenueClient } from "../../client/index.ts";
import { elapsed, type Instant, MINUTE } from "../../engine/time.ts";
import { type DirectoryTerms, fitsItch } from "../../formats/itch/codes.ts";
import type { EventSource } from "./journals.ts";
import { News } from "./news.ts";
import { Scribe } from "./scribe.ts";
import type { Sessions } from "./sessions.ts";
import { directoryOf, eventSourceOf } from "./venue.ts";

/** News that comes within this time shares one read. */
const GATHER_MILLIS = 20;
/** On a busy venue the wait is twice as long as the last round took, up to this. That leaves orders the CPU. */
const MAX_GATHER_MILLIS = 200;
const RETRY_MILLIS = 1_000;
/** A simulated clock can leap, and symbols then report one by one. They are waited for, to keep the order of time. */
const LEAP = 10 * MINUTE;
const LULL_MILLIS = 250;
const LONGEST_WAIT_MILLIS = 5_000;
/** A few symbols in turn are read unasked, for a lost frame and for an event that no channel announces. */
const PATROL_MILLIS = 5_000;
const SYMBOLS_A_PATROL = 4;
/** A long list is mostly symbols that never had an event. After a gap they are read so many at a time. */
const UNUSED_A_PATROL = 200;

export interface FollowerOptions {
  readonly client: VenueClient;
  readonly streamUrl: string;
  readonly sessions: Sessions;
  readonly log: (line: string) => void;
  readonly patrolMillis?: number;
}

/** Keeps the sessions up with the venue. Where the venue or the disk fails, it tries again until it is stopped. */
export class Follower {
  private readonly options: FollowerOptions;
  private readonly stopping = new AbortController();
  private readonly source: EventSource;
  private readonly news: News;
  private readonly patrol: NodeJS.Timeout;
  private readonly running: Promise<void>;
  /** In the order of the patrol. */
  private readonly symbols = new Set<string>();
  private readonly tooLong = new Set<string>();
  /** Symbols that had no event before the last gap, and have not been read since. */
  private unused: string[] = [];
  private scribe: Scribe | undefined;
  private written: { readonly at: Instant; readonly millis: number } | undefined;
  private complaint: string | undefined;

  constructor(options: FollowerOptions) {
    this.options = options;
    this.source = eventSourceOf(options.client, this.stopping.signal);
    this.news = new News(options.streamUrl);
    this.patrol = setInterval(() => this.goOnPatrol(), options.patrolMillis ?? PATROL_MILLIS);
    this.running = this.run();
  }

  stop(): Promise<void> {
    this.stopping.abort();
    clearInterval(this.patrol);
    this.news.close();
    return this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    let gatherMillis = GATHER_MILLIS;
    while (!signal.aborted) {
      try {
        if (!this.scribe?.journals.hasNews) {
          await this.news.arrival();
          await sleep(gatherMillis, undefined, { signal });
        }
        const start = performance.now();
        await this.round();
        gatherMillis = Math.max(GATHER_MILLIS, Math.min(2 * (performance.now() - start), MAX_GATHER_MILLIS));
      } catch (error) {
        if (!signal.aborted) this.complain(`the feed is waiting: ${(error as Error).message}`);
        await sleep(RETRY_MILLIS, undefined, { signal }).catch(() => {});
      }
    }
  }

  private async round(): Promise<void> {
    const scribe = this.scribe === undefined || this.news.wasDeaf ? await this.catchUp() : this.scribe;
    await this.read(scribe);
    if (this.hasLeapt(scribe)) {
      await this.news.lull(LULL_MILLIS, LONGEST_WAIT_MILLIS);
      await this.read(scribe);
    }
    if (!(await this.writing(() => this.write(scribe)))) await sleep(LULL_MILLIS, undefined, this.stopping);
  }

  /** What happened while no one listened is found by reading every symbol once. */
  private async catchUp(): Promise<Scribe> {
    const { client, sessions } = this.options;
    const complain = (text: string) => this.complain(text);
    const { connections } = this.news;
    const directory = await directoryOf(client, sessions.today.day, this.stopping.signal);
    const listings = directory.filter(({ symbol }) => this.carries(symbol));
    this.scribe ??= await Scribe.resume(this.source, sessions, complain);
    if (this.scribe === undefined) this.scribe = await Scribe.found(this.source, sessions, complain, listings);
    else await this.relist(this.scribe, listings);
    this.news.caughtUpWith(connections);
    return this.scribe;
  }

  private async relist(scribe: Scribe, listings: readonly DirectoryTerms[]): Promise<void> {
    await this.writing(() => scribe.list(listings));
    const { cursors } = scribe.journals;
    for (const symbol of Object.keys(cursors)) scribe.journals.note(symbol);
    this.unused = listings.map(({ symbol }) => symbol).filter((symbol) => cursors[symbol] === undefined);
    this.lookAtUnused(UNUSED_A_PATROL);
  }

  private lookAtUnused(most: number): void {
    for (const symbol of this.unused.splice(0, most)) this.news.add(symbol);
  }

  private read({ journals }: Scribe): Promise<void> {
    for (const symbol of this.news.take()) if (this.carries(symbol)) journals.note(symbol);
    return journals.read();
  }

  private hasLeapt({ journals }: Scribe): boolean {
    const { span } = journals;
    return span !== undefined && elapsed(this.written?.at ?? span.from, span.to) > LEAP;
  }

  /** False while a later day's events wait for symbols that have yet to end this one. */
  private async write(scribe: Scribe): Promise<boolean> {
    const last = scribe.write();
    if (last !== undefined) this.written = { at: last.at, millis: performance.now() };
    const next = last === undefined ? scribe.journals.span?.from : undefined;
    if (next === undefined) return true;
    if (this.unused.length > 0) {
      this.lookAtUnused(this.unused.length);
      return false;
    }
    const waited = performance.now() - (this.written?.millis ?? 0);
    if (!scribe.isClosed && waited < LONGEST_WAIT_MILLIS) return false;
    await scribe.endDay(next.day);
    return true;
  }

  /** After a failed write the scribe is ahead of the log, so the next is made from the log. */
  private async writing<Result>(write: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await write();
    } catch (error) {
      this.scribe = undefined;
      this.news.caughtUpWith(0);
      throw error;
    }
  }

  private carries(symbol: string): boolean {
    if (fitsItch(symbol)) this.symbols.add(symbol);
    else if (!this.tooLong.has(symbol)) {
      this.tooLong.add(symbol);
      this.options.log(`${symbol} is left out, as ITCH has room for only 8 characters`);
    }
    return fitsItch(symbol);
  }

  private goOnPatrol(): void {
    if (!this.news.isListening) this.complain(`the feed is waiting: no answer from ${this.options.streamUrl}`);
    this.lookAtUnused(UNUSED_A_PATROL);
    for (const symbol of [...this.symbols].slice(0, SYMBOLS_A_PATROL)) {
      this.symbols.delete(symbol);
      this.symbols.add(symbol);
      this.news.add(symbol);
    }
  }

  private complain(text: string): void {
    if (text !== this.complaint) this.options.log(text);
    this.complaint = text;
  }
}
