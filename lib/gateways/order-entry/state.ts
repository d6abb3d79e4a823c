// A session's orders and pending requests. The interfaces here are a stored format, so their fields keep their names.

import type { BatchCommand } from "../../client/index.ts";
import type { Cause } from "./events.ts";
import { isLive, type OrderChain } from "./order-chain.ts";
import type { Request } from "./requests.ts";

/** A request that has no final answer yet. */
export interface PendingRequest<Attachment> {
  readonly number: number;
  readonly request: Request<Attachment>;
  /** The number of its order chain. */
  readonly ticket?: number;
  /** A refusal that was known at submission. It is reported after the answers to earlier requests. */
  readonly refusal?: Cause;
  /** Marks a cancel that the gateway made itself, for cancel on disconnect. */
  readonly imposed?: true;
  /** It is `waiting` once the venue has suspended it. */
  stage: "queued" | "sent" | "waiting";
  command?: BatchCommand;
  /** The shares that a re-entry has cancelled, while its new order is still to come. */
  pulled?: number;
}

/** A request's part in a batch: the command to send, or the reason to send none. A local request has neither. */
export interface BatchItem {
  readonly request: number;
  readonly command?: BatchCommand;
  readonly refusal?: Cause;
}

export interface Batch {
  /** Its Idempotency-Key. */
  readonly key: string;
  readonly sentAtMillis: number;
  readonly items: readonly BatchItem[];
}

interface Metadata {
  /** Marks this session's orders at the venue, as part of their `clientOrderId`. */
  tag: string;
  /** How many order chains and requests have been numbered so far. */
  tickets: number;
  requests: number;
  day?: string;
  /** Whether a connection with cancel on disconnect is open. */
  armed: boolean;
  /** For each symbol, the last report from before the session first started. */
  begunAfter?: Record<string, number>;
  /** For each symbol, the `seq` of the last report that is stored. */
  readonly cursors: Record<string, number>;
  batch?: Batch;
}

/** The state as a snapshot stores it. `facts` is the metadata, and `tickets` are the order chains. */
export interface SavedState<Attachment> {
  readonly facts: Metadata;
  readonly tickets: readonly OrderChain<Attachment>[];
  readonly ids: readonly [string, number | null][];
  readonly venueIds: readonly [string, number][];
  readonly pending: readonly PendingRequest<Attachment>[];
}

export function emptyState<Attachment>(tag: string): SavedState<Attachment> {
  const meta = { tag, tickets: 0, requests: 0, armed: false, cursors: {} };
  return { facts: meta, tickets: [], ids: [], venueIds: [], pending: [] };
}

/** Only transitions change the state, so replaying the log's transitions restores it. */
export class OrderEntryState<Attachment> {
  readonly isDropCopy: boolean;
  readonly meta: Metadata;
  readonly orders: Map<number, OrderChain<Attachment>>;
  /** The protocol's ids that are in use, each with the number of its order chain if it has one. */
  readonly ids: Map<string, number | null>;
  /** The requests that are queued or sent, in their order. */
  queue = new Map<number, PendingRequest<Attachment>>();
  private readonly venueIds: Map<string, number>;
  private readonly pendingByOrder = new Map<number, PendingRequest<Attachment>[]>();

  constructor(saved: SavedState<Attachment>, isDropCopy: boolean) {
    this.isDropCopy = isDropCopy;
    this.meta = saved.facts;
    this.orders = new Map(saved.tickets.map((order) => [order.number, order]));
    this.ids = new Map(saved.ids);
    this.venueIds = new Map(saved.venueIds);
    for (const pending of saved.pending) this.addPending(pending);
  }

  save(): SavedState<Attachment> {
    const waiting = [...this.pendingByOrder.values()].flat().filter(({ stage }) => stage === "waiting");
    return {
      facts: this.meta,
      tickets: [...this.orders.values()],
      ids: [...this.ids],
      venueIds: [...this.venueIds],
      pending: [...waiting, ...this.queue.values()],
    };
  }

  /** The batch, while any of its requests lacks an answer. */
  get batchInFlight(): Batch | undefined {
    const { batch } = this.meta;
    return batch?.items.some(({ request }) => this.queue.get(request)?.stage === "sent") ? batch : undefined;
  }

  orderOf({ ticket: orderNumber }: PendingRequest<Attachment>): OrderChain<Attachment> | undefined {
    return this.orders.get(orderNumber ?? 0);
  }

  orderById(id: string): OrderChain<Attachment> | undefined {
    return this.orders.get(this.ids.get(id) ?? 0);
  }

  orderByVenueId(symbol: string, clientOrderId: string): OrderChain<Attachment> | undefined {
    return this.orders.get(this.venueIds.get(`${symbol} ${clientOrderId}`) ?? 0);
  }

  pendingFor({ number }: OrderChain<Attachment>): readonly PendingRequest<Attachment>[] {
    return this.pendingByOrder.get(number) ?? [];
  }

  /** Called again after a re-entry. The earlier venue id stays indexed, as its trades can still be broken. */
  putOrder(order: OrderChain<Attachment>): void {
    this.orders.set(order.number, order);
    this.venueIds.set(`${order.terms.symbol} ${order.clientOrderId}`, order.number);
  }

  addPending(pending: PendingRequest<Attachment>): void {
    const { number, ticket: orderNumber, stage } = pending;
    if (stage !== "waiting") this.queue.set(number, pending);
    if (orderNumber === undefined) return;
    this.pendingByOrder.set(orderNumber, [...(this.pendingByOrder.get(orderNumber) ?? []), pending]);
  }

  suspend(pending: PendingRequest<Attachment>): void {
    pending.stage = "waiting";
    this.queue.delete(pending.number);
  }

  /** Queues the request again, ahead of the ones submitted after it. */
  requeue(pending: PendingRequest<Attachment>): void {
    if (pending.stage === "waiting") this.queue = new Map([[pending.number, pending], ...this.queue]);
    pending.stage = "queued";
  }

  removePending(pending: PendingRequest<Attachment> | undefined): void {
    if (pending === undefined) return;
    const { number, ticket: orderNumber = 0 } = pending;
    this.queue.delete(number);
    const others = this.pendingByOrder.get(orderNumber)?.filter((other) => other !== pending) ?? [];
    if (others.length > 0) this.pendingByOrder.set(orderNumber, others);
    else this.pendingByOrder.delete(orderNumber);
  }

  closeOrder(order: OrderChain<Attachment>, status: "filled" | "cancelled" | "rejected"): void {
    Object.assign(order, { status, open: 0, closedOn: this.meta.day });
  }

  /** Frees the ids of the orders that have ended. The orders are kept one day more, in case a trade is broken late. */
  beginDay(day: string): void {
    const { day: previousDay } = this.meta;
    if (previousDay !== undefined && day <= previousDay) return;
    this.meta.day = day;
    if (previousDay === undefined) return;
    const isDone = (order?: OrderChain<Attachment>) =>
      !order || (!isLive(order) && !this.pendingByOrder.has(order.number));
    for (const id of this.ids.keys()) if (isDone(this.orderById(id))) this.ids.delete(id);
    for (const [number, order] of this.orders) {
      if (isDone(order) && (order.closedOn ?? "") < previousDay) this.orders.delete(number);
    }
    for (const [id, number] of this.venueIds) if (!this.orders.has(number)) this.venueIds.delete(id);
  }
}
