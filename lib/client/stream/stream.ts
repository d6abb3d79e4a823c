import type { Channel, ChannelMessages, FeedMessage } from "../../protocol/stream-messages.ts";
import { Connection, type ConnectionOptions, type ConnectionState, type Frame } from "./connection.ts";
import { Feed, type FeedListener, type SnapshotPart } from "./feed.ts";
import { LocalBook } from "./local-book.ts";

export interface StreamOptions extends ConnectionOptions {
  /** How long to wait for messages that may only be out of order, before they are requested again. */
  readonly gapMillis?: number;
}

export interface FeedName<Name extends Channel = Channel> {
  readonly channel: Name;
  /** If omitted, the feed has every symbol from its next message on, with no snapshot. */
  readonly symbol?: string;
  /** Whose reports, for the operator and for a clearing firm. */
  readonly mpid?: string;
  /** Resumes after this `seq`, in place of a snapshot. */
  readonly after?: number;
}

interface Subscription {
  readonly id: string;
  readonly name: FeedName;
  readonly listener: FeedListener<FeedMessage>;
  readonly feeds: Map<string, Feed<FeedMessage>>;
  /** The `seq` of each symbol that was behind at the last check for gaps. */
  behind: Map<string, number | undefined>;
}

const RETRYABLE_REASONS = ["internalError", "connectionDropped", "rateLimited", "tooManyConnections"];

/** A venue's feeds over one WebSocket. Each listener gets every message once and in order, across reconnections. */
export class MarketStream {
  private readonly connection: Connection;
  private readonly subscriptions = new Set<Subscription>();
  private readonly stateListeners = new Set<(state: ConnectionState) => void>();
  private readonly gapTimer: ReturnType<typeof setInterval>;
  private lastId = 0;

  constructor(options: StreamOptions) {
    this.gapTimer = setInterval(() => this.repairGaps(), options.gapMillis ?? 1_000);
    this.connection = new Connection(options, {
      onState: (state) => this.handleState(state),
      onFrame: (frame) => this.receive(frame),
    });
  }

  get state(): ConnectionState {
    return this.connection.state;
  }

  /** Returns a function that removes the listener. */
  onState(listener: (state: ConnectionState) => void): () => void {
    this.stateListeners.add(listener);
    return () => void this.stateListeners.delete(listener);
  }

  /** Returns a function that ends the subscription. */
  subscribe<Name extends Channel>(name: FeedName<Name>, listener: FeedListener<ChannelMessages[Name]>): () => void {
    const own = listener as FeedListener<FeedMessage>;
    const feeds = new Map(name.symbol === undefined ? [] : [[name.symbol, new Feed(own, name.after)]]);
    const subscription = { id: String(++this.lastId), name, listener: own, feeds, behind: new Map() };
    this.subscriptions.add(subscription);
    this.request(subscription);
    return () => this.end(subscription);
  }

  /** Keeps a symbol's displayed book, and calls back after each change. */
  book(symbol: string, onChange: (book: LocalBook) => void, onError?: (error: Error) => void): () => void {
    const book = new LocalBook();
    return this.subscribe(
      { channel: "depth", symbol },
      {
        onSnapshot: (levels) => book.reset(levels),
        onMessage: (level) => book.apply(level),
        onSettled: () => onChange(book),
        onError,
      },
    );
  }

  close(): void {
    clearInterval(this.gapTimer);
    this.connection.close();
  }

  private handleState(state: ConnectionState): void {
    if (state === "open") for (const subscription of this.subscriptions) this.request(subscription);
    for (const listener of this.stateListeners) listener(state);
  }

  private request(subscription: Subscription): void {
    const { id, name, feeds } = subscription;
    if (name.symbol === undefined)
      this.connection.send({ action: "subscribe", id, channel: name.channel, mpid: name.mpid });
    for (const symbol of feeds.keys()) this.resume(subscription, symbol);
  }

  private resume({ id, name: { channel, mpid }, feeds }: Subscription, symbol: string): void {
    this.connection.send({ action: "subscribe", id, channel, symbol, mpid, after: feeds.get(symbol)?.seq });
  }

  private end(subscription: Subscription): void {
    if (!this.subscriptions.delete(subscription)) return;
    const { channel, symbol: own, mpid } = subscription.name;
    const others = [...this.subscriptions]
      .map(({ name }) => name)
      .filter((name) => name.channel === channel && name.mpid === mpid);
    for (const symbol of new Set([own, ...subscription.feeds.keys()])) {
      if (!others.some((name) => name.symbol === symbol))
        this.connection.send({ action: "unsubscribe", channel, symbol, mpid });
    }
  }

  private repairGaps(): void {
    for (const subscription of this.subscriptions) {
      const before = subscription.behind;
      subscription.behind = new Map();
      for (const [symbol, feed] of subscription.feeds) {
        if (!feed.isBehind) continue;
        if (before.has(symbol) && before.get(symbol) === feed.seq) this.resume(subscription, symbol);
        else subscription.behind.set(symbol, feed.seq);
      }
    }
  }

  private receive(frame: Frame): void {
    if (frame.type === "error") this.handleError(frame);
    if (frame.type !== "update" && frame.type !== "snapshot") return;
    const symbol = frame.symbol as string;
    const messages = (frame.messages ?? []) as FeedMessage[];
    for (const { id, name, feeds, listener } of this.subscriptions) {
      if (name.channel !== frame.channel || (name.mpid !== undefined && name.mpid !== frame.mpid)) continue;
      if (name.symbol === undefined && !feeds.has(symbol) && messages[0])
        feeds.set(symbol, new Feed(listener, messages[0].seq - 1));
      if (frame.type === "update") feeds.get(symbol)?.receiveMessages(messages);
      // Another listener's snapshot must not make this one skip messages.
      else if ((frame.id ?? id) === id)
        feeds.get(symbol)?.receiveSnapshot(frame as unknown as SnapshotPart<FeedMessage>);
    }
  }

  private handleError({ id, reason, message }: Frame): void {
    if (RETRYABLE_REASONS.includes(reason as string)) {
      this.connection.reconnect();
      return;
    }
    const isKeyInvalid = reason === "invalidKey";
    for (const subscription of this.subscriptions) {
      if (!isKeyInvalid && subscription.id !== id) continue;
      this.subscriptions.delete(subscription);
      subscription.listener.onError?.(Object.assign(new Error(String(message)), { reason }));
    }
    if (isKeyInvalid) this.close();
  }
}
