// The order handling that FIX and OUCH share: it takes a session's requests and turns the venue's reports into events.

import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { VenueClient } from "../../client/index.ts";
import type { SessionLog } from "../log/index.ts";
import type { OrderEvent } from "./events.ts";
import { isLive, type OrderChain } from "./order-chain.ts";
import type { Request } from "./requests.ts";
import { emptyState, OrderEntryState } from "./state.ts";
import { applyTransition, ORDER_ENTRY_FORMAT, type Snapshot, type Transition } from "./transitions.ts";
import { VenueSync } from "./venue-sync.ts";

/**
 * The data of a log record. `desk` is written by order entry and `own` by the protocol. Both names are a stored format.
 */
export interface OrderEntryRecord<Attachment, SessionData> {
  readonly desk?: Snapshot<Attachment> | Transition<Attachment>;
  readonly own?: SessionData;
}

export interface OrderEntryOptions<Attachment, SessionData> {
  readonly log: SessionLog<OrderEntryRecord<Attachment, SessionData>>;
  /** The member whose orders these are. */
  readonly mpid: string;
  /** A drop copy takes no requests, and reports on all of the member's orders. */
  readonly dropCopy?: boolean;
  /** The protocol's messages for an event. `number` is the sequence number that the first of them will get. */
  render(event: OrderEvent<Attachment>, number: number): readonly Buffer[];
  /** Called when the venue cannot be reached (it is retried), or the log cannot be written (order entry closes). */
  onError(error: Error): void;
  readonly maxPending?: number;
}

const CLOSE_GRACE_MILLIS = 2_000;
const MAX_PENDING = 1_000;
/** Leaves room for the requests that a connection has already read when it is paused. */
const MAX_PENDING_OVERRUN = 10_000;

/**
 * One session's orders. Each request, batch and report is stored before it has any effect outside, in the same record
 * as the messages that come of it. So after a crash nothing is lost, and nothing happens twice.
 */
export class OrderEntry<Attachment = unknown, SessionData = unknown> {
  private readonly options: OrderEntryOptions<Attachment, SessionData>;
  private readonly state: OrderEntryState<Attachment>;
  private venueSync: VenueSync<Attachment> | undefined;
  private isClosed = false;
  private waiters: { isMet(): boolean; resolve(): void }[] = [];

  constructor(options: OrderEntryOptions<Attachment, SessionData>) {
    this.options = options;
    const replayed = this.replay();
    this.state = replayed ?? new OrderEntryState(emptyState(randomBytes(5).toString("hex")), options.dropCopy ?? false);
    if (replayed === undefined) options.log.append([], { desk: this.snapshot() });
    // A connection that was open when the process ended counts as lost.
    this.disconnected();
  }

  /** The venue's day, as last seen. */
  get day(): string | undefined {
    return this.state.meta.day;
  }

  /** While this is true, the protocol stops reading from its client and calls `waitForCapacity`. */
  get isFull(): boolean {
    return this.state.queue.size >= (this.options.maxPending ?? MAX_PENDING);
  }

  /**
   * Starts syncing with the venue, or switches to another key. Resolves once the starting point in the reports is
   * known.
   */
  attach(client: VenueClient): Promise<void> {
    const { mpid, log, onError } = this.options;
    const record = (transition: Transition<Attachment>) => this.record(transition);
    if (this.isClosed) return Promise.resolve();
    this.venueSync ??= new VenueSync(client, { mpid, state: this.state, record, sync: () => log.sync(), onError });
    this.venueSync.setClient(client);
    return this.until(() => this.state.meta.begunAfter !== undefined);
  }

  /** Stores the request together with the protocol's `own` data. Events answer requests in the order of submission. */
  submit(request: Request<Attachment>, own?: SessionData): void {
    const { dropCopy, maxPending = MAX_PENDING } = this.options;
    if (dropCopy && request.type !== "aside") throw new Error("a drop copy takes no orders");
    if (this.state.queue.size >= maxPending + MAX_PENDING_OVERRUN)
      throw new Error("too many requests wait for the venue");
    this.record({ type: "request", request }, own);
    this.venueSync?.wake();
  }

  isIdUsed(id: string): boolean {
    return this.state.ids.has(id);
  }

  /** Finds an order by any id in its chain. */
  order(id: string): Readonly<OrderChain<Attachment>> | undefined {
    return this.state.orderById(id);
  }

  /** The orders that are open or on their way, oldest first. */
  liveOrders(): Readonly<OrderChain<Attachment>>[] {
    return [...this.state.orders.values()].filter(isLive);
  }

  connected({ cancelOnDisconnect }: { readonly cancelOnDisconnect: boolean }): void {
    if (cancelOnDisconnect !== this.state.meta.armed) this.record({ type: "connected", cancelOnDisconnect });
  }

  /** After `close` it does nothing, and the orders are cancelled when the log is next opened. */
  disconnected(): void {
    if (this.isClosed || !this.state.meta.armed) return;
    this.record({ type: "disconnected" });
    this.venueSync?.wake();
  }

  beginDay(day: string): void {
    if (day > (this.day ?? "")) this.record({ type: "day", day });
  }

  /** Resets the log. Orders, cursors and pending requests carry over. */
  reset(own?: SessionData): void {
    if (this.isClosed) throw new Error("the desk is closed");
    this.options.log.reset({ desk: this.snapshot(), own });
  }

  waitForCapacity(): Promise<void> {
    return this.until(() => !this.isFull);
  }

  /** Resolves once every request is answered or suspended. */
  idle(): Promise<void> {
    return this.until(() => this.state.queue.size === 0);
  }

  /** Gives pending requests, such as the cancels of a disconnect, a moment to go out before it closes. */
  async drainAndClose(): Promise<void> {
    const grace = new AbortController();
    await Promise.race([this.idle(), sleep(CLOSE_GRACE_MILLIS, undefined, { signal: grace.signal })]);
    grace.abort();
    await this.close();
  }

  /** A batch in flight is finished when the log is next opened. This does not close the log. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.venueSync?.stop();
    this.resolveWaiters();
  }

  private snapshot(): Snapshot<Attachment> {
    const { state, options } = this;
    const dropCopy = state.isDropCopy;
    return { type: "opened", format: ORDER_ENTRY_FORMAT, mpid: options.mpid, dropCopy, blotter: state.save() };
  }

  private replay(): OrderEntryState<Attachment> | undefined {
    const { log, mpid, dropCopy = false } = this.options;
    let state: OrderEntryState<Attachment> | undefined;
    for (const { data } of log.records()) {
      const transition = data?.desk;
      if (transition?.type !== "opened") {
        if (transition !== undefined && state !== undefined) applyTransition(state, transition);
      } else if (transition.format !== ORDER_ENTRY_FORMAT) {
        throw new Error(
          `${log.path} holds orders in format ${transition.format}, and this release reads ${ORDER_ENTRY_FORMAT}`,
        );
      } else if (transition.mpid !== mpid || transition.dropCopy !== dropCopy) {
        throw new Error(
          `${log.path} belongs to ${transition.dropCopy ? "a drop copy" : "a trading session"} of ${transition.mpid}`,
        );
      } else state = new OrderEntryState(transition.blotter, dropCopy);
    }
    return state;
  }

  private record(transition: Transition<Attachment>, own?: SessionData): void {
    if (this.isClosed) throw new Error("the desk is closed");
    const { log, onError } = this.options;
    try {
      const messages: Buffer[] = [];
      for (const event of applyTransition(this.state, transition)) {
        messages.push(...this.tryRender(event, log.count + messages.length + 1));
      }
      log.append(messages, { desk: transition, own });
    } catch (error) {
      // The state is ahead of the log, and only a replay can repair that.
      void this.close();
      onError(error as Error);
      throw error;
    }
    this.resolveWaiters();
  }

  /** An event that cannot be rendered must not block the ones after it. */
  private tryRender(event: OrderEvent<Attachment>, number: number): readonly Buffer[] {
    try {
      return this.options.render(event, number);
    } catch (cause) {
      this.options.onError(new Error(`a notice (${event.type}) could not be written: ${cause}`, { cause }));
      return [];
    }
  }

  private until(isMet: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      this.waiters.push({ isMet, resolve });
      this.resolveWaiters();
    });
  }

  private resolveWaiters(): void {
    const met = this.waiters.filter(({ isMet }) => this.isClosed || isMet());
    this.waiters = this.waiters.filter((waiter) => !met.includes(waiter));
    for (const { resolve } of met) resolve();
  }
}
