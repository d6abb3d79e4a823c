import type { JournaledBook } from "../journal/book.ts";
import { commit } from "../journal/commit.ts";
import { isDamage } from "../journal/damage.ts";
import type { EntryContent } from "../journal/entry.ts";
import { catchUp, recover } from "../journal/recover.ts";
import { isSnapshotDue, writeSnapshot } from "../journal/snapshot.ts";
import { refuseNewerMessage } from "../queue/message.ts";
import type { Services } from "../services.ts";
import { needsWakeUp, nextAlarm } from "../timers/alarm.ts";
import { sendWakeUp } from "../timers/wake-up.ts";
import { runBatch } from "./batch.ts";
import { WARM_LIMITS, WarmBooks, type WarmLimits } from "./warm-books.ts";

/** The queue would deliver the batch again only after minutes, so a passing failure is worth waiting out here. */
const RETRY_PAUSES_MILLIS = [0, 100, 500, 2_000];

export class Matcher {
  private readonly services: Services;
  private readonly warm: WarmBooks;

  constructor(services: Services, limits: WarmLimits = WARM_LIMITS) {
    this.services = services;
    this.warm = new WarmBooks(limits);
  }

  /** Commits one symbol's messages as one entry. If it throws, they must be delivered again. */
  async match(symbol: string, bodies: readonly string[]): Promise<void> {
    for (const body of bodies) refuseNewerMessage(body);
    for (const pause of RETRY_PAUSES_MILLIS) {
      try {
        return await this.matchOnce(symbol, bodies);
      } catch (error) {
        if (isDamage(error)) throw error;
        this.services.logger.warn("A batch failed, and is tried again", { symbol, error: error as Error });
        await this.services.sleep(pause);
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
      if (isSnapshotDue(book, services)) await this.snapshot(book);
    } finally {
      this.warm.keep(book);
    }
  }

  private async currentBook(symbol: string): Promise<JournaledBook> {
    const book = this.warm.take(symbol);
    if (!book) return recover(this.services, symbol);
    // A sole writer has missed nothing, and the put's condition guards it all the same.
    if (!this.services.soleWriter) await catchUp(this.services, book);
    return book;
  }

  /** The batch stands without its snapshot, and the next one tries again. */
  private async snapshot(book: JournaledBook): Promise<void> {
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
