// The changes to a session's order state that its log stores, and how each is applied. They are a stored format.

import type { ExecutionReport } from "../../client/index.ts";
import { completeWithoutChange } from "./completion.ts";
import type { Cause, OrderEvent } from "./events.ts";
import { applyReport } from "./execution-reports.ts";
import { isLive, newOrderChain, venueId } from "./order-chain.ts";
import { DUPLICATE_ID, UNKNOWN_ORDER } from "./refusals.ts";
import type { Request } from "./requests.ts";
import type { Batch, OrderEntryState, PendingRequest, SavedState } from "./state.ts";

/** A transition has the same effect whether it is applied live or in a replay. */
export type Transition<Attachment> =
  | { readonly type: "begun"; readonly after: Record<string, number> }
  | { readonly type: "day"; readonly day: string }
  | { readonly type: "request"; readonly request: Request<Attachment> }
  | { readonly type: "sent"; readonly batch: Batch }
  | { readonly type: "report"; readonly report: ExecutionReport }
  /** Moves the cursor past reports of other sessions' orders. */
  | { readonly type: "passed"; readonly symbol: string; readonly seq: number }
  /** The answer to a request that no report answers. */
  | { readonly type: "settled"; readonly request: number; readonly refusal?: Cause }
  | { readonly type: "connected"; readonly cancelOnDisconnect: boolean }
  | { readonly type: "disconnected" };

export const ORDER_ENTRY_FORMAT = 1;

/** The first record that order entry writes in every log. `blotter` is the saved state. */
export interface Snapshot<Attachment> {
  readonly type: "opened";
  readonly format: number;
  readonly mpid: string;
  readonly dropCopy: boolean;
  readonly blotter: SavedState<Attachment>;
}

export function applyTransition<Attachment>(
  state: OrderEntryState<Attachment>,
  transition: Transition<Attachment>,
): OrderEvent<Attachment>[] {
  const { meta } = state;
  switch (transition.type) {
    case "report":
      return applyReport(state, transition.report);
    case "settled":
      return completeWithoutChange(
        state,
        state.queue.get(transition.request) as PendingRequest<Attachment>,
        transition.refusal,
      );
    case "begun":
      meta.begunAfter = transition.after;
      // A drop copy reads earlier reports without emitting events, to learn which orders are still open.
      if (!state.isDropCopy) Object.assign(meta.cursors, transition.after);
      break;
    case "day":
      state.beginDay(transition.day);
      break;
    case "request":
      enqueue(state, transition.request);
      break;
    case "sent":
      markSent(state, transition.batch);
      break;
    case "passed":
      meta.cursors[transition.symbol] = transition.seq;
      break;
    case "connected":
      meta.armed = transition.cancelOnDisconnect;
      break;
    case "disconnected":
      meta.armed = false;
      cancelLiveOrders(state);
  }
  return [];
}

function enqueue<Attachment>(state: OrderEntryState<Attachment>, request: Request<Attachment>): void {
  const { meta, ids } = state;
  const isDuplicate = request.id !== undefined && ids.has(request.id);
  let order = "orderId" in request ? state.orderById(request.orderId) : undefined;
  if (request.type === "enter") {
    const { id, terms, note } = request;
    const number = ++meta.tickets;
    order = { ...newOrderChain(number, id, venueId(id, meta.tag, meta.requests + 1), terms), note };
    state.putOrder(order);
  }
  if (request.id !== undefined && !isDuplicate) ids.set(request.id, order?.number ?? null);
  const refusal = isDuplicate ? DUPLICATE_ID : order === undefined ? UNKNOWN_ORDER : undefined;
  state.addPending({ number: ++meta.requests, request, ticket: order?.number, refusal, stage: "queued" });
}

function markSent<Attachment>(state: OrderEntryState<Attachment>, batch: Batch): void {
  state.meta.batch = batch;
  for (const { request, command } of batch.items) {
    const pending = state.queue.get(request);
    if (pending === undefined) continue;
    pending.stage = "sent";
    pending.command = command;
    const order = state.orderOf(pending);
    if (order !== undefined && command !== undefined && command.clientOrderId !== order.clientOrderId) {
      order.clientOrderId = command.clientOrderId;
      state.putOrder(order);
    }
  }
}

/** Whether an order survives is decided when its cancel is batched, as an earlier request may change its terms. */
function cancelLiveOrders<Attachment>(state: OrderEntryState<Attachment>): void {
  for (const order of state.orders.values()) {
    if (!isLive(order)) continue;
    const request = { type: "cancel", orderId: order.id, byAnyId: true } as const;
    state.addPending({ number: ++state.meta.requests, request, ticket: order.number, imposed: true, stage: "queued" });
  }
}
