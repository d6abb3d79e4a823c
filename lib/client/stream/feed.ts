import type { FeedMessage } from "../../protocol/stream-messages.ts";

export interface FeedListener<Message> {
  /** The state so far. It comes first, and again whenever the feed cannot resume from its last message. */
  onSnapshot?(items: readonly Message[], seq: number): void;
  /** Each message once, in order. */
  onMessage?(message: Message): void;
  /** After each snapshot and each batch of messages, which is the time to redraw. */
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

/** A larger buffer is discarded. Nothing is lost, as the missing messages are requested again. */
const MAX_BUFFERED = 50_000;

/** Puts one symbol's messages in order and drops duplicates. */
export class Feed<Message extends FeedMessage> {
  /** The `seq` of the last message delivered. Undefined until there is a snapshot or an `after` to resume from. */
  seq: number | undefined;
  private readonly listener: FeedListener<Message>;
  private readonly buffered = new Map<number, Message>();
  private snapshot: { readonly seq: number; readonly parts: Map<number, readonly Message[]> } | null = null;

  constructor(listener: FeedListener<Message>, after: number | undefined) {
    this.listener = listener;
    this.seq = after;
  }

  /** Whether a snapshot or a message is missing. */
  get isBehind(): boolean {
    return this.seq === undefined || this.buffered.size > 0 || this.snapshot !== null;
  }

  receiveSnapshot({ seq, part, parts, items }: SnapshotPart<Message>): void {
    if (this.seq !== undefined && seq <= this.seq) return;
    if (this.snapshot?.seq !== seq) this.snapshot = { seq, parts: new Map() };
    const received = this.snapshot.parts.set(part, items);
    if (received.size < parts) return;
    this.snapshot = null;
    this.seq = seq;
    for (const key of this.buffered.keys()) if (key <= seq) this.buffered.delete(key);
    this.listener.onSnapshot?.(
      [...received].sort(([a], [b]) => a - b).flatMap(([, each]) => each),
      seq,
    );
    this.drain();
  }

  receiveMessages(messages: readonly Message[]): void {
    if (this.buffered.size > MAX_BUFFERED) this.buffered.clear();
    for (const message of messages) if (message.seq > (this.seq ?? 0)) this.buffered.set(message.seq, message);
    if (this.seq !== undefined && this.buffered.has(this.seq + 1)) this.drain();
  }

  private drain(): void {
    for (
      let next = this.buffered.get((this.seq ?? 0) + 1);
      next !== undefined;
      next = this.buffered.get(next.seq + 1)
    ) {
      this.buffered.delete(next.seq);
      this.seq = next.seq;
      this.listener.onMessage?.(next);
    }
    if (this.snapshot !== null && this.snapshot.seq <= (this.seq ?? 0)) this.snapshot = null;
    this.listener.onSettled?.();
  }
}
