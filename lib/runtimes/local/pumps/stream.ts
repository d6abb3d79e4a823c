import { setImmediate as nextTurn } from "node:timers/promises";
import type { DynamoDBBatchResponse, DynamoDBRecord, DynamoDBStreamEvent } from "aws-lambda";
import type { Handler } from "../../../core/services.ts";
import type { Key } from "../../../core/store/table.ts";
import type { Background } from "../background.ts";

/** The pause between batches, which frees the CPU for orders and makes the next batch larger. */
export interface Pause {
  readonly minMillis: number;
  readonly maxMillis: number;
  /** This many waiting events end the pause. */
  readonly urgentEvents?: number;
}

const RETRY_MILLIS = 2_000;
/** Within its bounds, a pause is this many times as long as the batch before it took. */
const PAUSE_FACTOR = 4;

/**
 * The journal's stream for one consumer. A consumer reads from its own cursor to the journal's
 * end, so a symbol's latest record stands for all before it.
 */
export class StreamPump {
  private readonly background: Background;
  private readonly handler: Handler<DynamoDBStreamEvent, DynamoDBBatchResponse>;
  private readonly pause: Pause;
  private readonly pending = new Map<string, Key>();
  private readonly retrying = new Set<string>();
  private readonly onDrained: (() => void)[] = [];
  private polling = false;
  private waitingEvents = 0;
  private lastAddedMillis = 0;
  private endPause: (() => void) | undefined;
  private lastNumber = 0;

  /** The first record after an idle period is delivered at once. */
  constructor(background: Background, handler: StreamPump["handler"], pause: Pause) {
    this.background = background;
    this.handler = handler;
    this.pause = pause;
  }

  add(key: Key, events = 0): void {
    this.pending.set(key.pk, key);
    this.waitingEvents += events;
    this.lastAddedMillis = performance.now();
    if (this.polling && !(this.isUrgent && this.endPause)) return;
    this.endPause?.();
    this.endPause = undefined;
    this.polling = true;
    this.background.later(0, () => this.poll());
  }

  /** Drops a symbol's record if it has not been delivered yet. */
  forget(symbol: string): void {
    this.pending.delete(symbol);
  }

  /** Resolves when every record so far has been delivered. */
  async drained(): Promise<void> {
    if (this.polling) await new Promise<void>((resolve) => this.onDrained.push(resolve));
  }

  private get isUrgent(): boolean {
    return this.waitingEvents >= (this.pause.urgentEvents ?? Number.POSITIVE_INFINITY);
  }

  /** Pauses for at least `minMillis`, and then up to `endMillis` as long as records keep arriving. */
  private pauseUntil(endMillis: number): void {
    const { minMillis } = this.pause;
    this.endPause = this.background.later(minMillis, async () => {
      const now = performance.now();
      if (now + minMillis <= endMillis && now - this.lastAddedMillis < minMillis) this.pauseUntil(endMillis);
      else await this.poll();
    });
  }

  private async poll(): Promise<void> {
    const start = performance.now();
    this.endPause = undefined;
    this.waitingEvents = 0;
    const batch = new Map([...this.pending.values()].map((key) => [String(++this.lastNumber), key]));
    this.pending.clear();
    if (batch.size === 0) {
      this.polling = false;
      for (const resolve of this.onDrained.splice(0)) resolve();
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
