import type { DynamoDBBatchResponse, DynamoDBRecord, DynamoDBStreamEvent } from "aws-lambda";
import type { Handler } from "../../venue/services.ts";
import type { Key } from "../../venue/table.ts";
import type { Background } from "../background.ts";

const RETRY_MILLIS = 2_000;

/**
 * The journal's stream for one consumer. A consumer reads from its own cursor to the journal's
 * end, so a symbol's latest record stands for all before it.
 */
export class StreamPump {
  private readonly background: Background;
  private readonly handler: Handler<DynamoDBStreamEvent, DynamoDBBatchResponse>;
  private readonly pauseMillis: number;
  private readonly news = new Map<string, Key>();
  private readonly retrying = new Set<string>();
  private readonly onQuiet: (() => void)[] = [];
  private polling = false;
  private lastNumber = 0;

  /** The first news after a lull goes at once. Then `pauseMillis` lie between batches, which leaves orders the CPU. */
  constructor(background: Background, handler: StreamPump["handler"], pauseMillis: number) {
    this.background = background;
    this.handler = handler;
    this.pauseMillis = pauseMillis;
  }

  add(key: Key): void {
    this.news.set(key.pk, key);
    if (this.polling) return;
    this.polling = true;
    this.background.later(0, () => this.poll());
  }

  /** Resolves when every record so far has been handed over. */
  async quiet(): Promise<void> {
    if (this.polling) await new Promise<void>((resolve) => this.onQuiet.push(resolve));
  }

  private async poll(): Promise<void> {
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
      this.background.later(this.pauseMillis, () => this.poll());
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
