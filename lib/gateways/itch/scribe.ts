import { chunksOf } from "../../core/platform/concurrency.ts";
import type { EngineEvent } from "../../engine/events.ts";
import type { Day } from "../../engine/time.ts";
import { encode } from "../../formats/itch/codec.ts";
import type { DirectoryTerms } from "../../formats/itch/codes.ts";
import type { ItchMessage } from "../../formats/itch/messages.ts";
import { ItchTranslator } from "../../formats/itch/translator.ts";
import type { Checkpoint, DayLog, Step } from "./day-log.ts";
import { type EventSource, inOrder, Journals } from "./journals.ts";
import type { Sessions } from "./sessions.ts";

/** A reader takes a record whole, so records are kept small. */
const ITEMS_A_RECORD = 1_000;
/** A restart reads again the events since the last checkpoint. A large checkpoint is written less often. */
const FEWEST_EVENTS_A_CHECKPOINT = 20_000;
const EVENTS_FOR_EACH_SAVED = 50;

/** Writes the venue's events into the sessions. A record names the events that it was made from, so none is repeated. */
export class Scribe {
  readonly journals: Journals;
  private readonly translator: ItchTranslator;
  private readonly sessions: Sessions;
  private readonly complain: (text: string) => void;
  private eventsToCheckpoint = FEWEST_EVENTS_A_CHECKPOINT;

  private constructor(
    journals: Journals,
    translator: ItchTranslator,
    sessions: Sessions,
    complain: Scribe["complain"],
  ) {
    this.journals = journals;
    this.translator = translator;
    this.sessions = sessions;
    this.complain = complain;
  }

  /** Goes on from the end of the log. Undefined if nothing is in it. */
  static async resume(source: EventSource, sessions: Sessions, complain: Scribe["complain"]) {
    const progress = sessions.today.progress();
    if (progress === undefined) return undefined;
    const { cursors, translator: saved } = progress.checkpoint;
    const scribe = new Scribe(
      new Journals(source, cursors),
      new ItchTranslator({ isLive: true, saved }),
      sessions,
      complain,
    );
    for (const step of progress.steps) await scribe.repeat(step);
    return scribe;
  }

  /** The first start. Earlier days are read only for the orders and states that they leave. */
  static async found(
    source: EventSource,
    sessions: Sessions,
    complain: Scribe["complain"],
    listings: readonly DirectoryTerms[],
  ) {
    const [journals, translator] = [new Journals(source, {}), new ItchTranslator({ isLive: true })];
    translator.list(listings);
    for (const { symbol } of listings) journals.note(symbol);
    for (let isDone = false; !isDone; ) {
      await journals.read();
      const events = journals.take(sessions.today.day - 1);
      translator.translate(events);
      isDone = events.length === 0;
    }
    const scribe = new Scribe(journals, translator, sessions, complain);
    scribe.openDay(sessions.today);
    return scribe;
  }

  get isClosed(): boolean {
    return this.translator.isClosed;
  }

  list(all: readonly DirectoryTerms[]): void {
    for (const listings of chunksOf(all, ITEMS_A_RECORD)) {
      const messages = this.translator.list(listings);
      if (messages.length > 0) this.append(messages, { kind: "listings", listings });
    }
  }

  /** Writes the day's events that are ready, and gives the last of them. */
  write(): EngineEvent | undefined {
    const ready = this.journals.take(this.sessions.today.day);
    for (const events of chunksOf(ready, ITEMS_A_RECORD)) {
      const through = Object.fromEntries(events.map(({ symbol, seq }) => [symbol, seq]));
      this.append(this.translator.translate(inOrder(events)), { kind: "events", through });
    }
    this.eventsToCheckpoint -= ready.length;
    if (this.eventsToCheckpoint <= 0) this.sessions.today.checkpoint(this.checkpoint());
    return ready.at(-1);
  }

  async endDay(nextDay: Day): Promise<void> {
    this.append(this.translator.endDay(), { kind: "end", nextDay });
    await this.sessions.turnTo(nextDay, (log) => this.openDay(log));
  }

  private async repeat(step: Step): Promise<void> {
    if (step.kind === "listings") this.translator.list(step.listings);
    else if (step.kind === "end") await this.sessions.turnTo(step.nextDay, (log) => this.openDay(log));
    else {
      const events = await this.journals.retake(step.through);
      this.translator.translate(events);
      this.eventsToCheckpoint -= events.length;
    }
  }

  private openDay(log: DayLog): void {
    this.translator.endDay();
    const messages = this.encoded(this.translator.beginDay({ day: log.day, nanos: 0 }));
    log.open(chunksOf(messages, ITEMS_A_RECORD), this.checkpoint());
  }

  private checkpoint(): Checkpoint {
    const translator = this.translator.save();
    const saved = translator.stocks.reduce((sum, { orders }) => sum + 1 + orders.pieces.length, 0);
    this.eventsToCheckpoint = Math.max(FEWEST_EVENTS_A_CHECKPOINT, saved * EVENTS_FOR_EACH_SAVED);
    return { cursors: this.journals.cursors, translator };
  }

  private append(messages: readonly ItchMessage[], step: Step): void {
    this.sessions.today.append(this.encoded(messages), step);
  }

  /** A value that ITCH cannot hold costs its own message, and not the feed. */
  private encoded(messages: readonly ItchMessage[]): Buffer[] {
    return messages.flatMap((message) => {
      try {
        return [encode(message)];
      } catch (error) {
        this.complain(`a message is left out: ${(error as Error).message}`);
        return [];
      }
    });
  }
}
