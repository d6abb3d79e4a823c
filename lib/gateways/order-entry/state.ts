import type { BatchCommand } from "../../client/index.ts";
import type { Cause } from "./events.ts";
import type { Request } from "./requests.ts";
import { isLive, type OrderChain } from "./order-chain.ts";

/** A request that has no final answer yet. */
export interface PendingRequest<Attachment> {
  readonly number: number;
  readonly request: Request<Attachment>;
  readonly ticket?: number;
  /** Known when it was taken, and told in its turn. */
  readonly refusal?: Cause;
  /** The desk's own cancel, after a disconnection. */
  readonly imposed?: true;
  /** It is `waiting` once the venue has suspended it. */
  stage: "queued" | "sent" | "waiting";
  command?: BatchCommand;
  /** The shares that a re-entry has cancelled, while its new order is still to come. */
  pulled?: number;
}

/** A request's part in a batch: what is sent, or why nothing is. An aside has neither. */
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
  /** Marks this desk's orders at the venue. */
  tag: string;
  tickets: number;
  requests: number;
  day?: string;
  /** Whether a connection with cancel-on-disconnect stands. */
  armed: boolean;
  /** For each symbol, the last report from before the desk's time. */
  begunAfter?: Record<string, number>;
  readonly cursors: Record<string, number>;
  batch?: Batch;
}

export interface SavedState<Attachment> {
  readonly facts: Metadata;
  readonly orders: readonly OrderChain<Attachment>[];
  readonly ids: readonly [string, number | null][];
  readonly venueIds: readonly [string, number][];
  readonly pending: readonly PendingRequest<Attachment>[];
}

export function emptyState<Attachment>(tag: string): SavedState<Attachment> {
  const meta = { tag, tickets: 0, requests: 0, armed: false, cursors: {} };
  return { facts: meta, orders: [], ids: [], venueIds: [], pending: [] };
}

/** All that a desk knows. Only steps change it, so the log's steps bring it back. */
export class OrderEntryState<Attachment> {
  readonly isDropCopy: boolean;
  readonly meta: Metadata;
  readonly orders: Map<number, OrderChain<Attachment>>;
  /** The protocol's ids that are in use, each with its ticket if it has one. */
  readonly ids: Map<string, number | null>;
  /** The requests that are queued or sent, in their order. */
  queue = new Map<number, PendingRequest<Attachment>>();
  private readonly venueIds: Map<string, number>;
  private readonly pendingByOrder = new Map<number, PendingRequest<Attachment>[]>();

  constructor(saved: SavedState<Attachment>, isDropCopy: boolean) {
    this.isDropCopy = isDropCopy;
    this.meta = saved.facts;
    this.orders = new Map(saved.orders.map((order) => [order.number, order]));
    this.ids = new Map(saved.ids);
    this.venueIds = new Map(saved.venueIds);
    for (const pending of saved.pending) this.addPending(pending);
  }

  save(): SavedState<Attachment> {
    const waiting = [...this.pendingByOrder.values()].flat().filter(({ stage }) => stage === "waiting");
    return {
      facts: this.meta,
      orders: [...this.orders.values()],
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

  orderOf({ ticket: order }: PendingRequest<Attachment>): OrderChain<Attachment> | undefined {
    return this.orders.get(order ?? 0);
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

  /** Again after a re-entry. The earlier id stays, as its trades can still be broken. */
  putOrder(order: OrderChain<Attachment>): void {
    this.orders.set(order.number, order);
    this.venueIds.set(`${order.terms.symbol} ${order.clientOrderId}`, order.number);
  }

  addPending(pending: PendingRequest<Attachment>): void {
    const { number, ticket: order, stage } = pending;
    if (stage !== "waiting") this.queue.set(number, pending);
    if (order !== undefined) this.pendingByOrder.set(order, [...(this.pendingByOrder.get(order) ?? []), pending]);
  }

  suspend(pending: PendingRequest<Attachment>): void {
    pending.stage = "waiting";
    this.queue.delete(pending.number);
  }

  /** It goes before whatever was asked after it. */
  requeue(pending: PendingRequest<Attachment>): void {
    if (pending.stage === "waiting") this.queue = new Map([[pending.number, pending], ...this.queue]);
    pending.stage = "queued";
  }

  removePending(pending: PendingRequest<Attachment> | undefined): void {
    if (pending === undefined) return;
    const { number, ticket: order = 0 } = pending;
    this.queue.delete(number);
    const others = this.pendingByOrder.get(order)?.filter((other) => other !== pending) ?? [];
    if (others.length > 0) this.pendingByOrder.set(order, others);
    else this.pendingByOrder.delete(order);
  }

  closeOrder(order: OrderChain<Attachment>, status: "filled" | "cancelled" | "rejected"): void {
    Object.assign(order, { status, open: 0, closedOn: this.meta.day });
  }

  /** Frees the ids of the orders that have ended. Their tickets stay one day more, for a late break. */
  beginDay(day: string): void {
    const { day: previousDay } = this.meta;
    if (previousDay !== undefined && day <= previousDay) return;
    this.meta.day = day;
    if (previousDay === undefined) return;
    const isDone = (order?: OrderChain<Attachment>) => !order || (!isLive(order) && !this.pendingByOrder.has(order.number));
    for (const id of this.ids.keys()) if (isDone(this.orderById(id))) this.ids.delete(id);
    for (const [number, order] of this.orders) {
      if (isDone(order) && (order.closedOn ?? "") < previousDay) this.orders.delete(number);
    }
    for (const [id, number] of this.venueIds) if (!this.orders.has(number)) this.venueIds.delete(id);
  }
}
