import type { FeedMessage } from "../../protocol/stream-messages.ts";

export interface FeedListener<Message> {
  /** The state so far. It comes first, and again whenever the feed cannot go on from where it was. */
  onSnapshot?(items: readonly Message[], seq: number): void;
  /** Each message once, in order. */
  onMessage?(message: Message): void;
  /** After each snapshot and each run of messages: the time to draw. */
  onSettled?(): void;
  /** The venue has refused the subscription, which is now over. */
  onError?(error: Error): void;
}

export interface SnapshotPart<Message> {
  readonly seq: number;
  readonly part: number;
  readonly parts: number;
  readonly items: readonly Message[];
}

/** Beyond this the gap is mended from the venue anyway, so nothing is lost by forgetting. */
const MAX_WAITING = 50_000;

/** Puts one symbol's messages in order, whatever overtook or repeated on the way. */
export class Feed<Message extends FeedMessage> {
  /** The last message that was handed on. Undefined until there is a snapshot to go on from. */
  seq: number | undefined;
  private readonly listener: FeedListener<Message>;
  private readonly waiting = new Map<number, Message>();
  private snapshot: { readonly seq: number; readonly parts: Map<number, readonly Message[]> } | null = null;

  constructor(listener: FeedListener<Message>, after: number | undefined) {
    this.listener = listener;
    this.seq = after;
  }

  /** Whether it waits for something that should have come. */
  get isBehind(): boolean {
    return this.seq === undefined || this.waiting.size > 0 || this.snapshot !== null;
  }

  takeSnapshot({ seq, part, parts, items }: SnapshotPart<Message>): void {
    if (this.seq !== undefined && seq <= this.seq) return;
    if (this.snapshot?.seq !== seq) this.snapshot = { seq, parts: new Map() };
    const received = this.snapshot.parts.set(part, items);
    if (received.size < parts) return;
    this.snapshot = null;
    this.seq = seq;
    for (const waiting of this.waiting.keys()) if (waiting <= seq) this.waiting.delete(waiting);
    this.listener.onSnapshot?.(
      [...received].sort(([a], [b]) => a - b).flatMap(([, each]) => each),
      seq,
    );
    this.drain();
  }

  takeMessages(messages: readonly Message[]): void {
    if (this.waiting.size > MAX_WAITING) this.waiting.clear();
    for (const message of messages) if (message.seq > (this.seq ?? 0)) this.waiting.set(message.seq, message);
    if (this.seq !== undefined && this.waiting.has(this.seq + 1)) this.drain();
  }

  private drain(): void {
    for (let next = this.waiting.get((this.seq ?? 0) + 1); next !== undefined; next = this.waiting.get(next.seq + 1)) {
      this.waiting.delete(next.seq);
      this.seq = next.seq;
      this.listener.onMessage?.(next);
    }
    if (this.snapshot !== null && this.snapshot.seq <= (this.seq ?? 0)) this.snapshot = null;
    this.listener.onSettled?.();
  }
}
