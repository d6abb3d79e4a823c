import { setImmediate as nextTurn } from "node:timers/promises";
import type { DynamoDBBatchResponse, DynamoDBRecord, DynamoDBStreamEvent } from "aws-lambda";
import type { Handler } from "../../../core/services.ts";
import type { Key } from "../../../core/store/table.ts";
import type { Background } from "../background.ts";

/** The pause between batches, which leaves orders the CPU and lets a batch take in more. */
export interface Pause {
  readonly minMillis: number;
  readonly maxMillis: number;
  /** So many waiting events end the pause. */
  readonly urgentEvents?: number;
}

const RETRY_MILLIS = 2_000;
/** Within its bounds, a pause is so many times as long as the batch before it took. */
const PAUSE_FACTOR = 4;

/**
 * The journal's stream for one consumer. A consumer reads from its own cursor to the journal's
 * end, so a symbol's latest record stands for all before it.
 */
export class StreamPump {
  private readonly background: Background;
  private readonly handler: Handler<DynamoDBStreamEvent, DynamoDBBatchResponse>;
  private readonly pause: Pause;
  private readonly news = new Map<string, Key>();
  private readonly retrying = new Set<string>();
  private readonly onQuiet: (() => void)[] = [];
  private polling = false;
  private waitingEvents = 0;
  private lastNewsMillis = 0;
  private endPause: (() => void) | undefined;
  private lastNumber = 0;

  /** The first news after a lull goes at once. */
  constructor(background: Background, handler: StreamPump["handler"], pause: Pause) {
    this.background = background;
    this.handler = handler;
    this.pause = pause;
  }

  add(key: Key, events = 0): void {
    this.news.set(key.pk, key);
    this.waitingEvents += events;
    this.lastNewsMillis = performance.now();
    if (this.polling && !(this.isUrgent && this.endPause)) return;
    this.endPause?.();
    this.endPause = undefined;
    this.polling = true;
    this.background.later(0, () => this.poll());
  }

  /** Drops a symbol's news that is not handed over yet. */
  forget(symbol: string): void {
    this.news.delete(symbol);
  }

  /** Resolves when every record so far has been handed over. */
  async quiet(): Promise<void> {
    if (this.polling) await new Promise<void>((resolve) => this.onQuiet.push(resolve));
  }

  private get isUrgent(): boolean {
    return this.waitingEvents >= (this.pause.urgentEvents ?? Number.POSITIVE_INFINITY);
  }

  /** A longer pause than the least ends as soon as the flow of news does. */
  private pauseUntil(endMillis: number): void {
    const { minMillis } = this.pause;
    this.endPause = this.background.later(minMillis, async () => {
      const now = performance.now();
      if (now + minMillis <= endMillis && now - this.lastNewsMillis < minMillis) this.pauseUntil(endMillis);
      else await this.poll();
    });
  }

  private async poll(): Promise<void> {
    const start = performance.now();
    this.endPause = undefined;
    this.waitingEvents = 0;
    const batch = new Map([...this.news.values()].map((key) => [String(++this.lastNumber), key]));
    this.news.clear();
    if (batch.size === 0) {
      this.polling = false;
      for (const resolve of this.onQuiet.splice(0)) resolve();
      return;
    }
    let failed = [...batch.values()];
    try {
      const { batchItemFailures } = await this.handler({ Records: Array.from(batch, recordOf) });
      failed = batchItemFailures.flatMap(({ itemIdentifier }) => batch.get(itemIdentifier) ?? []);
    } finally {
      for (const key of failed) this.retry(key);
      const end = performance.now();
      if (this.isUrgent) this.background.run(() => nextTurn().then(() => this.poll()));
      else this.pauseUntil(end + Math.min(PAUSE_FACTOR * (end - start), this.pause.maxMillis));
    }
  }

  private retry(key: Key): void {
    if (this.retrying.has(key.pk)) return;
    this.retrying.add(key.pk);
    this.background.later(RETRY_MILLIS, async () => {
      this.retrying.delete(key.pk);
      this.add(key);
    });
  }
}

function recordOf([SequenceNumber, { pk, sk }]: [string, Key]): DynamoDBRecord {
  return {
    eventID: SequenceNumber,
    eventName: "INSERT",
    eventSource: "aws:dynamodb",
    awsRegion: "local",
    dynamodb: { Keys: { pk: { S: pk }, sk: { S: sk } }, SequenceNumber, StreamViewType: "KEYS_ONLY" },
  };
}
