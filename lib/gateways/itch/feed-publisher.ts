// The loop that keeps the ITCH feed up to date: it decides which symbols to read, when to write, and when a day ends.

import { setTimeout as sleep } from "node:timers/promises";
import type { VenueClient } from "../../client/index.ts";
import { elapsed, type Instant, MINUTE } from "../../engine/time.ts";
import { type DirectoryTerms, fitsItch } from "../../formats/itch/codes.ts";
import { FeedWriter } from "./feed-writer.ts";
import type { EventSource } from "./journal-reader.ts";
import type { ItchSessions } from "./sessions.ts";
import { Subscription } from "./subscription.ts";
import { directoryOf, eventSourceOf } from "./venue-queries.ts";

/** Updates that arrive within this time share one read. */
const MIN_DEBOUNCE_MILLIS = 20;
/** On a busy venue the wait is twice as long as the last step took, up to this. That leaves CPU time for orders. */
const MAX_DEBOUNCE_MILLIS = 200;
const RETRY_MILLIS = 1_000;
/** A simulated clock can jump, and symbols then report one by one. The feed waits for them, to stay in time order. */
const CLOCK_JUMP = 10 * MINUTE;
const QUIET_MILLIS = 250;
const MAX_WAIT_MILLIS = 5_000;
/** A few symbols are polled in rotation, to catch a lost frame or an event that no channel announces. */
const POLL_INTERVAL_MILLIS = 5_000;
const SYMBOLS_PER_POLL = 4;
/** Most symbols of a long directory have never had an event. After a gap they are read this many at a time. */
const INACTIVE_SYMBOLS_PER_POLL = 200;

export interface FeedPublisherOptions {
  readonly client: VenueClient;
  readonly streamUrl: string;
  readonly sessions: ItchSessions;
  readonly log: (line: string) => void;
  readonly pollIntervalMillis?: number;
}

/**
 * If the venue or the disk fails, it retries until it is stopped.
 * Measured on 11,000 unused symbols (two busy AMD EPYC cores, Node 20): a first start costs the venue 21 s of CPU,
 * and the idle feed then uses 0.2 s in 20 seconds.
 */
export class FeedPublisher {
  private readonly options: FeedPublisherOptions;
  private readonly stopping = new AbortController();
  private readonly source: EventSource;
  private readonly subscription: Subscription;
  private readonly pollTimer: NodeJS.Timeout;
  private readonly running: Promise<void>;
  /** In polling order. */
  private readonly symbols = new Set<string>();
  private readonly tooLong = new Set<string>();
  /** Symbols that had no event before the last gap, and have not been read since. */
  private inactive: string[] = [];
  private writer: FeedWriter | undefined;
  private lastWrite: { readonly at: Instant; readonly millis: number } | undefined;
  private lastError: string | undefined;

  constructor(options: FeedPublisherOptions) {
    this.options = options;
    this.source = eventSourceOf(options.client, this.stopping.signal);
    this.subscription = new Subscription(options.streamUrl);
    this.pollTimer = setInterval(() => this.poll(), options.pollIntervalMillis ?? POLL_INTERVAL_MILLIS);
    this.running = this.run();
  }

  stop(): Promise<void> {
    this.stopping.abort();
    clearInterval(this.pollTimer);
    this.subscription.close();
    return this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    let debounceMillis = MIN_DEBOUNCE_MILLIS;
    while (!signal.aborted) {
      try {
        if (!this.writer?.journals.hasPending) {
          await this.subscription.waitForUpdate();
          await sleep(debounceMillis, undefined, { signal });
        }
        const start = performance.now();
        await this.step();
        debounceMillis = Math.max(MIN_DEBOUNCE_MILLIS, Math.min(2 * (performance.now() - start), MAX_DEBOUNCE_MILLIS));
      } catch (error) {
        if (!signal.aborted) this.logError(`the feed is waiting: ${(error as Error).message}`);
        await sleep(RETRY_MILLIS, undefined, { signal }).catch(() => {});
      }
    }
  }

  private async step(): Promise<void> {
    const writer = this.writer === undefined || this.subscription.hasGap ? await this.catchUp() : this.writer;
    await this.read(writer);
    if (this.hasClockJumped(writer)) {
      await this.subscription.waitForQuiet(QUIET_MILLIS, MAX_WAIT_MILLIS);
      await this.read(writer);
    }
    if (!(await this.resetOnFailure(() => this.write(writer)))) await sleep(QUIET_MILLIS, undefined, this.stopping);
  }

  /** Finds what happened while the subscription was down, by reading every symbol once. */
  private async catchUp(): Promise<FeedWriter> {
    const { client, sessions } = this.options;
    const logError = (text: string) => this.logError(text);
    const { connections } = this.subscription;
    const directory = await directoryOf(client, sessions.today.day, this.stopping.signal);
    const listings = directory.filter(({ symbol }) => this.includeSymbol(symbol));
    this.writer ??= await FeedWriter.resume(this.source, sessions, logError);
    if (this.writer === undefined) this.writer = await FeedWriter.create(this.source, sessions, logError, listings);
    else await this.refreshDirectory(this.writer, listings);
    this.subscription.caughtUpWith(connections);
    return this.writer;
  }

  private async refreshDirectory(writer: FeedWriter, listings: readonly DirectoryTerms[]): Promise<void> {
    await this.resetOnFailure(() => writer.list(listings));
    const { cursors } = writer.journals;
    for (const symbol of Object.keys(cursors)) writer.journals.markStale(symbol);
    this.inactive = listings.map(({ symbol }) => symbol).filter((symbol) => cursors[symbol] === undefined);
    this.pollInactive(INACTIVE_SYMBOLS_PER_POLL);
  }

  private pollInactive(limit: number): void {
    for (const symbol of this.inactive.splice(0, limit)) this.subscription.add(symbol);
  }

  private read({ journals }: FeedWriter): Promise<void> {
    for (const symbol of this.subscription.take()) if (this.includeSymbol(symbol)) journals.markStale(symbol);
    return journals.read();
  }

  private hasClockJumped({ journals }: FeedWriter): boolean {
    const { span } = journals;
    return span !== undefined && elapsed(this.lastWrite?.at ?? span.from, span.to) > CLOCK_JUMP;
  }

  /** False while a later day's events wait for symbols that have yet to end this one. */
  private async write(writer: FeedWriter): Promise<boolean> {
    const last = writer.write();
    if (last !== undefined) this.lastWrite = { at: last.at, millis: performance.now() };
    const next = last === undefined ? writer.journals.span?.from : undefined;
    if (next === undefined) return true;
    if (this.inactive.length > 0) {
      this.pollInactive(this.inactive.length);
      return false;
    }
    const waited = performance.now() - (this.lastWrite?.millis ?? 0);
    if (!writer.isClosed && waited < MAX_WAIT_MILLIS) return false;
    await writer.endDay(next.day);
    return true;
  }

  /** After a failed write the writer is ahead of the log, so a new one is recovered from the log. */
  private async resetOnFailure<Result>(write: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await write();
    } catch (error) {
      this.writer = undefined;
      this.subscription.caughtUpWith(0);
      throw error;
    }
  }

  private includeSymbol(symbol: string): boolean {
    if (fitsItch(symbol)) this.symbols.add(symbol);
    else if (!this.tooLong.has(symbol)) {
      this.tooLong.add(symbol);
      this.options.log(`${symbol} is left out, as ITCH has room for only 8 characters`);
    }
    return fitsItch(symbol);
  }

  private poll(): void {
    if (!this.subscription.isListening) this.logError(`the feed is waiting: no answer from ${this.options.streamUrl}`);
    this.pollInactive(INACTIVE_SYMBOLS_PER_POLL);
    for (const symbol of [...this.symbols].slice(0, SYMBOLS_PER_POLL)) {
      this.symbols.delete(symbol);
      this.symbols.add(symbol);
      this.subscription.add(symbol);
    }
  }

  private logError(text: string): void {
    if (text !== this.lastError) this.options.log(text);
    this.lastError = text;
  }
}
