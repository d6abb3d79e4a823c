// Runs a symbol's batch of commands: loads the book, runs the engine, commits the entry, and then sends the wake-up and
// writes the snapshot if they are due.

import type { JournaledBook } from "../journal/book.ts";
import { isSnapshotDue, writeSnapshot } from "../journal/book-snapshot.ts";
import { commit } from "../journal/commit.ts";
import { isDamage } from "../journal/damage.ts";
import type { EntryContent } from "../journal/entry.ts";
import { catchUpBook, recover } from "../journal/recover.ts";
import { refuseNewerMessage } from "../queue/message.ts";
import type { Services } from "../services.ts";
import { needsWakeUp, nextAlarm } from "../timers/alarm.ts";
import { sendWakeUp } from "../timers/wake-up.ts";
import { runBatch } from "./batch.ts";
import { BOOK_CACHE_LIMITS, BookCache, type BookCacheLimits } from "./book-cache.ts";

/** The queue would redeliver the batch only after minutes, so a transient failure is retried here first. */
const RETRY_DELAYS_MILLIS = [0, 100, 500, 2_000];

export class Matcher {
  private readonly services: Services;
  private readonly cache: BookCache;

  constructor(services: Services, limits: BookCacheLimits = BOOK_CACHE_LIMITS) {
    this.services = services;
    this.cache = new BookCache(limits);
  }

  /** Commits one symbol's messages as one entry. If it throws, they must be delivered again. */
  async match(symbol: string, bodies: readonly string[]): Promise<void> {
    for (const body of bodies) refuseNewerMessage(body);
    for (const delay of RETRY_DELAYS_MILLIS) {
      try {
        return await this.matchOnce(symbol, bodies);
      } catch (error) {
        if (isDamage(error)) throw error;
        this.services.logger.warn("A batch failed, and is tried again", { symbol, error: error as Error });
        await this.services.sleep(delay);
      }
    }
    await this.matchOnce(symbol, bodies);
  }

  private async matchOnce(symbol: string, bodies: readonly string[]): Promise<void> {
    const { services } = this;
    const book = await this.currentBook(symbol);
    const content = await runBatch(services, book, bodies);
    const alarm = nextAlarm(book.head, book.engine.nextWake(), content.outcomes);
    await commit(services, book, content, alarm);
    this.reportUnreadable(symbol, content);
    try {
      if (alarm !== null && needsWakeUp(alarm, book.head.number, content.outcomes))
        await sendWakeUp(services, { symbol, setBy: alarm.setBy }, 0);
      if (isSnapshotDue(book, services)) await this.tryWriteSnapshot(book);
    } finally {
      this.cache.put(book);
    }
  }

  private async currentBook(symbol: string): Promise<JournaledBook> {
    const book = this.cache.take(symbol);
    if (!book) return recover(this.services, symbol);
    // A sole writer has missed nothing, and the conditional put protects it anyway.
    if (!this.services.soleWriter) await catchUpBook(this.services, book);
    return book;
  }

  /** A failed snapshot does not fail the batch. The next batch tries again. */
  private async tryWriteSnapshot(book: JournaledBook): Promise<void> {
    try {
      await writeSnapshot(this.services, book);
    } catch (error) {
      this.services.logger.warn("A snapshot failed", { symbol: book.symbol, error: error as Error });
      this.services.count("FailedSnapshots");
    }
  }

  private reportUnreadable(symbol: string, { outcomes }: EntryContent): void {
    for (const outcome of outcomes) {
      if (outcome.kind !== "unreadable") continue;
      this.services.logger.error("A message is unreadable, and is kept in the journal", {
        symbol,
        cause: outcome.cause,
      });
      this.services.count("UnreadableMessages");
    }
  }
}
