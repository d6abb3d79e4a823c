import { chunksOf } from "../../core/platform/concurrency.ts";
import type { EngineEvent } from "../../engine/events.ts";
import type { Day } from "../../engine/time.ts";
import { encode } from "../../formats/itch/codec.ts";
import type { DirectoryTerms } from "../../formats/itch/codes.ts";
import type { ItchMessage } from "../../formats/itch/messages.ts";
import { ItchTranslator } from "../../formats/itch/translator.ts";
import type { Checkpoint, DayLog, RecordOrigin } from "./day-log.ts";
import { type EventSource, JournalReader, sortByTime } from "./journal-reader.ts";
import type { ItchSessions } from "./sessions.ts";

/** A record is always read whole, so records are kept small. */
const MAX_ITEMS_PER_RECORD = 1_000;
/** A restart reads again the events since the last checkpoint. A large checkpoint is written less often. */
const MIN_EVENTS_PER_CHECKPOINT = 20_000;
const EVENTS_PER_SAVED_ITEM = 50;

/**
 * Translates the venue's events into ITCH and appends them to the day's log. A record names the events that it was made
 * from, so none is repeated.
 */
export class FeedWriter {
  readonly journals: JournalReader;
  private readonly translator: ItchTranslator;
  private readonly sessions: ItchSessions;
  private readonly logError: (text: string) => void;
  private eventsToCheckpoint = MIN_EVENTS_PER_CHECKPOINT;

  private constructor(
    journals: JournalReader,
    translator: ItchTranslator,
    sessions: ItchSessions,
    logError: FeedWriter["logError"],
  ) {
    this.journals = journals;
    this.translator = translator;
    this.sessions = sessions;
    this.logError = logError;
  }

  /** Resumes from the end of the log. Undefined if the log is empty. */
  static async resume(source: EventSource, sessions: ItchSessions, logError: FeedWriter["logError"]) {
    const recoveryPoint = sessions.today.recoveryPoint();
    if (recoveryPoint === undefined) return undefined;
    const { cursors, translator: saved } = recoveryPoint.checkpoint;
    const writer = new FeedWriter(
      new JournalReader(source, cursors),
      new ItchTranslator({ isLive: true, saved }),
      sessions,
      logError,
    );
    for (const origin of recoveryPoint.origins) await writer.replay(origin);
    return writer;
  }

  /** For the first start. Earlier days are read only for the orders and states that they leave behind. */
  static async create(
    source: EventSource,
    sessions: ItchSessions,
    logError: FeedWriter["logError"],
    listings: readonly DirectoryTerms[],
  ) {
    const [journals, translator] = [new JournalReader(source, {}), new ItchTranslator({ isLive: true })];
    translator.list(listings);
    for (const { symbol } of listings) journals.markStale(symbol);
    for (let isDone = false; !isDone; ) {
      await journals.read();
      const events = journals.take(sessions.today.day - 1);
      translator.translate(events);
      isDone = events.length === 0;
    }
    const writer = new FeedWriter(journals, translator, sessions, logError);
    writer.openDay(sessions.today);
    return writer;
  }

  get isClosed(): boolean {
    return this.translator.isClosed;
  }

  list(all: readonly DirectoryTerms[]): void {
    for (const listings of chunksOf(all, MAX_ITEMS_PER_RECORD)) {
      const messages = this.translator.list(listings);
      if (messages.length > 0) this.append(messages, { kind: "listings", listings });
    }
  }

  /** Writes the day's events that are ready, and returns the last of them. */
  write(): EngineEvent | undefined {
    const ready = this.journals.take(this.sessions.today.day);
    for (const events of chunksOf(ready, MAX_ITEMS_PER_RECORD)) {
      const through = Object.fromEntries(events.map(({ symbol, seq }) => [symbol, seq]));
      this.append(this.translator.translate(sortByTime(events)), { kind: "events", through });
    }
    this.eventsToCheckpoint -= ready.length;
    if (this.eventsToCheckpoint <= 0) this.sessions.today.checkpoint(this.checkpoint());
    return ready.at(-1);
  }

  async endDay(nextDay: Day): Promise<void> {
    this.append(this.translator.endDay(), { kind: "end", nextDay });
    await this.sessions.rollOver(nextDay, (log) => this.openDay(log));
  }

  private async replay(origin: RecordOrigin): Promise<void> {
    if (origin.kind === "listings") this.translator.list(origin.listings);
    else if (origin.kind === "end") await this.sessions.rollOver(origin.nextDay, (log) => this.openDay(log));
    else {
      const events = await this.journals.retake(origin.through);
      this.translator.translate(events);
      this.eventsToCheckpoint -= events.length;
    }
  }

  private openDay(log: DayLog): void {
    this.translator.endDay();
    const messages = this.encodeAll(this.translator.beginDay({ day: log.day, nanos: 0 }));
    log.writeOpening(chunksOf(messages, MAX_ITEMS_PER_RECORD), this.checkpoint());
  }

  private checkpoint(): Checkpoint {
    const translator = this.translator.save();
    const saved = translator.stocks.reduce((sum, { orders }) => sum + 1 + orders.pieces.length, 0);
    this.eventsToCheckpoint = Math.max(MIN_EVENTS_PER_CHECKPOINT, saved * EVENTS_PER_SAVED_ITEM);
    return { cursors: this.journals.cursors, translator };
  }

  private append(messages: readonly ItchMessage[], origin: RecordOrigin): void {
    this.sessions.today.append(this.encodeAll(messages), origin);
  }

  /** A message with a value that ITCH cannot hold is left out, and the feed goes on. */
  private encodeAll(messages: readonly ItchMessage[]): Buffer[] {
    return messages.flatMap((message) => {
      try {
        return [encode(message)];
      } catch (error) {
        this.logError(`a message is left out: ${(error as Error).message}`);
        return [];
      }
    });
  }
}
