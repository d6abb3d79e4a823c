import type { Store } from "./store/store.ts";

/** A Lambda handler. It takes no Lambda context, so the local runtime and the tests can call it directly. */
export type Handler<Event, Result> = (event: Event) => Promise<Result>;

/** SQS delays a message by at most 15 minutes. */
export const MAX_DELAY_SECONDS = 900;

export interface QueueMessage {
  /** The message group. */
  readonly symbol: string;
  readonly deduplicationId: string;
  readonly body: string;
}

export interface BusEvent {
  readonly detailType: string;
  readonly detail: object;
}

/** A handler's only access to tables, queues, sockets and time. AWS, the local runtime and the tests each have one. */
export interface Services {
  /** @internal Kept out of the declarations, which must compile in a browser's project. */
  readonly store: Store;
  /** Puts a message on its symbol's FIFO queue. It is durable once the store has `synced`. */
  enqueue(message: QueueMessage): Promise<void>;
  /** Delivers `body` to the timer function after a delay of 0 to `MAX_DELAY_SECONDS` whole seconds. */
  wakeUp(body: string, delaySeconds: number): Promise<void>;
  /** Like `wakeUp`, but on the queue for calls to outside services, so that a slow call delays no timer. */
  queueOutbound(body: string, delaySeconds: number): Promise<void>;
  /** Puts events on the venue's event bus, which does not preserve order. Throws unless all were accepted. */
  putEvents(events: readonly BusEvent[]): Promise<void>;
  /** Sends one WebSocket message. False if the connection is gone. */
  post(connectionId: string, text: string): Promise<boolean>;
  disconnect(connectionId: string): Promise<void>;
  /** The real time, not the venue's. */
  epochMillis(): number;
  sleep(millis: number): Promise<void>;
  /**
   * Resolves when the symbol's journal is worth polling again, after `millis` at the latest. In AWS this is a plain
   * sleep, while the local runtime resolves it at the next write. Call it before a read and await it afterwards, so
   * that a write between the two is not missed.
   */
  nextWrite(symbol: string, millis: number): Promise<void>;
  /**
   * Set if this process is the only writer of the tables, as in a local venue. It can then skip the reads for symbols
   * that have never traded, and for entries that it has just written.
   * @internal
   */
  readonly soleWriter?: {
    readonly journaled: ReadonlySet<string>;
    hasBusListeners(): boolean;
  };
  /** One sentence for each reason why the venue is degraded. In AWS, CloudWatch alarms report these instead. */
  degradedReasons?(): readonly string[];
  readonly logger: Readonly<
    Record<"debug" | "info" | "warn" | "error", (message: string, details: Record<string, unknown>) => void>
  >;
  /** Adds to a CloudWatch metric of the `Crossbook` namespace. Every metric that counts failures has an alarm. */
  count(metric: string, value?: number): void;
}
