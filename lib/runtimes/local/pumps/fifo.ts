import { setImmediate as nextTurn } from "node:timers/promises";
import type { SQSBatchResponse, SQSEvent, SQSRecord } from "aws-lambda";
import type { Handler, QueueMessage } from "../../../core/services.ts";
import type { Background } from "../background.ts";
import type { Spool, SpooledMessage } from "../spool.ts";
import { retryMillis, sqsRecord } from "./sqs-record.ts";

/** Lambda delivers ten. Here all waiting messages share one journal entry, up to limits on its size and run time. */
const MAX_BATCH_MESSAGES = 500;
const MAX_BATCH_CHARACTERS = 2_500_000;
/** A round of batches ends after this long, so that requests and consumers can run. */
const MAX_ROUND_MILLIS = 6;
const MAX_MESSAGE_BYTES = 256 * 1024;
const DEDUPLICATION_MILLIS = 5 * 60_000;
/** The matcher detects repeated requests itself, so no guarantee depends on this limit. */
const MAX_DEDUPLICATION_KEYS = 4_000;

interface QueuedMessage {
  readonly message: SpooledMessage;
  receiveCount: number;
}

/** SQS's FIFO queue with Lambda's polling of it. Each symbol is a group, and has one batch out at a time. */
export class FifoPump {
  /** The round of batches that is being delivered, or is about to be. */
  round: Promise<void> | undefined;
  private readonly spool: Spool;
  private readonly background: Background;
  private readonly handler: Handler<SQSEvent, SQSBatchResponse>;
  /** A group is here from its first message until it is empty, and all that time it is being delivered. */
  private readonly groups = new Map<string, QueuedMessage[]>();
  /** When each message was sent, by its deduplication key. */
  private recent = new Map<string, number>();
  private readonly failing = new Set<string>();
  private readonly onSettled: (() => void)[] = [];
  /** The groups that are ready for their next batch, in order. */
  private readonly ready: string[] = [];
  private lastNumber = 0;

  constructor(spool: Spool, background: Background, handler: Handler<SQSEvent, SQSBatchResponse>) {
    this.spool = spool;
    this.background = background;
    this.handler = handler;
  }

  /** Loads the messages that the last run left. Call it before any `enqueue`. */
  start(): void {
    for (const message of this.spool.messages()) {
      this.lastNumber = message.number;
      this.addToGroup(message);
    }
  }

  /** The message is durable once the database has synced. It is delivered without waiting for that. */
  async enqueue({ symbol, deduplicationId, body }: QueueMessage): Promise<void> {
    const bytes = Buffer.byteLength(body);
    if (bytes > MAX_MESSAGE_BYTES) throw new RangeError(`A message of ${bytes} bytes is too large for the queue`);
    const message = { symbol, deduplicationId, body, number: this.lastNumber + 1, sentEpochMillis: Date.now() };
    const firstSent = this.recent.get(deduplicationKeyOf(message));
    if (firstSent !== undefined && message.sentEpochMillis - firstSent < DEDUPLICATION_MILLIS) return;
    this.spool.add(message);
    this.lastNumber++;
    this.addToGroup(message);
  }

  /** Resolves when every group is empty or has failed. */
  async settled(): Promise<void> {
    if (this.groups.size > this.failing.size) await new Promise<void>((resolve) => this.onSettled.push(resolve));
  }

  private addToGroup(message: SpooledMessage): void {
    const { symbol } = message;
    if (this.recent.size >= MAX_DEDUPLICATION_KEYS)
      this.recent = new Map([...this.recent].slice(-MAX_DEDUPLICATION_KEYS / 2));
    this.recent.set(deduplicationKeyOf(message), message.sentEpochMillis);
    const group = this.groups.get(symbol) ?? [];
    group.push({ message, receiveCount: 0 });
    if (this.groups.has(symbol)) return;
    this.groups.set(symbol, group);
    this.deliverSoon(symbol);
  }

  private deliverSoon(symbol: string): void {
    this.ready.push(symbol);
    if (this.round === undefined) this.background.run(() => this.deliverReady());
  }

  private async deliverReady(): Promise<void> {
    while (this.ready.length > 0 && !this.background.stopped) {
      this.round = this.deliverRound();
      await this.round;
    }
    this.round = undefined;
  }

  /** The requests that arrive in one turn of the event loop share a batch. */
  private async deliverRound(): Promise<void> {
    await nextTurn();
    const until = performance.now() + MAX_ROUND_MILLIS;
    for (let left = this.ready.length; left > 0 && performance.now() < until; left--) {
      const symbol = this.ready.shift() as string;
      this.background.run(() => this.deliver(symbol, this.groups.get(symbol) as QueuedMessage[]));
      // Lets the batch run until it ends or blocks, so that a blocked batch does not hold up the others.
      await new Promise((resolve) => process.nextTick(resolve));
    }
  }

  private async deliver(symbol: string, group: QueuedMessage[]): Promise<void> {
    const batch = batchOf(group);
    for (const queued of batch) queued.receiveCount++;
    try {
      const Records = batch.map(recordOf);
      const failed = new Set((await this.handler({ Records })).batchItemFailures.map((item) => item.itemIdentifier));
      const firstFailed = Records.findIndex(({ messageId }) => failed.has(messageId));
      const done = group.splice(0, firstFailed < 0 ? batch.length : firstFailed);
      this.spool.remove(done.map(({ message }) => message));
    } finally {
      this.scheduleNext(symbol, group);
    }
  }

  private scheduleNext(symbol: string, group: QueuedMessage[]): void {
    const [first] = group;
    this.failing.delete(symbol);
    if (first === undefined) this.groups.delete(symbol);
    else if (first.receiveCount === 0) this.deliverSoon(symbol);
    else {
      this.failing.add(symbol);
      this.background.later(retryMillis(first.receiveCount), () => this.deliver(symbol, group));
    }
    if (this.groups.size === this.failing.size) for (const resolve of this.onSettled.splice(0)) resolve();
  }
}

function batchOf(group: readonly QueuedMessage[]): QueuedMessage[] {
  const batch: QueuedMessage[] = [];
  let characters = 0;
  for (const queued of group) {
    characters += queued.message.body.length;
    if (batch.length === MAX_BATCH_MESSAGES || characters > MAX_BATCH_CHARACTERS) break;
    batch.push(queued);
  }
  return batch;
}

function deduplicationKeyOf({ symbol, deduplicationId }: QueueMessage): string {
  return `${symbol} ${deduplicationId}`;
}

function recordOf({ message, receiveCount }: QueuedMessage): SQSRecord {
  const { body, sentEpochMillis } = message;
  const messageId = String(message.number);
  return sqsRecord(
    "commands.fifo",
    { messageId, body, sentEpochMillis, receiveCount },
    { MessageGroupId: message.symbol, MessageDeduplicationId: message.deduplicationId, SequenceNumber: messageId },
  );
}
