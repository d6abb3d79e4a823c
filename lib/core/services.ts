import type { Store } from "./store/store.ts";

/** What `createHandler(services)` gives. It needs no Lambda context, so the local runtime and the tests call it bare. */
export type Handler<Event, Result> = (event: Event) => Promise<Result>;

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

/** All that a handler knows of the world. AWS, the local runtime and the tests each supply their own. */
export interface Services {
  /** @internal Kept out of the declarations, which must compile in a browser's project. */
  readonly store: Store;
  /** Puts a message on its symbol's FIFO queue. It is durable once the store has `synced`. */
  enqueue(message: QueueMessage): Promise<void>;
  /** Hands `body` to the timer function after 0 to 900 whole seconds. */
  wakeUp(body: string, delaySeconds: number): Promise<void>;
  /** As `wakeUp`, on the queue for calls to other venues, where a slow one delays no timer. */
  queueOutbound(body: string, delaySeconds: number): Promise<void>;
  /** Puts events on the venue's bus, which keeps no order. Throws unless all were taken. */
  putEvents(events: readonly BusEvent[]): Promise<void>;
  /** Sends one WebSocket message. False if the connection is gone. */
  post(connectionId: string, text: string): Promise<boolean>;
  disconnect(connectionId: string): Promise<void>;
  /** The real time, not the venue's. */
  epochMillis(): number;
  sleep(millis: number): Promise<void>;
  /**
   * Resolves when it is worth looking at the symbol's journal again, and after `millis` at the latest.
   * In the cloud that is a plain sleep; the local runtime knows of each write. Call it before the read that it
   * follows, so that a write between the two is not missed.
   */
  nextWrite(symbol: string, millis: number): Promise<void>;
  /**
   * What a process can know without asking if it alone writes the tables, as a local venue does. It spares a read for
   * each of thousands of symbols that have never traded, and for each entry that was just written.
   * @internal
   */
  readonly soleWriter?: {
    readonly journaled: ReadonlySet<string>;
    hasBusListeners(): boolean;
  };
  /** Why the venue cannot trade in full, a sentence for each cause. In AWS the alarms tell that. */
  faults?(): readonly string[];
  readonly logger: Readonly<
    Record<"debug" | "info" | "warn" | "error", (message: string, details: Record<string, unknown>) => void>
  >;
  /** Adds to a CloudWatch metric of the `Crossbook` namespace. Each that means trouble has an alarm. */
  count(metric: string, value?: number): void;
}
