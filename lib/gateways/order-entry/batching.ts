// Chooses the queued requests that go to the venue in one batch, and makes a command or a refusal of each.

import type { BatchCommand } from "../../client/index.ts";
import { cancelsAll } from "./correlation.ts";
import type { Cause } from "./events.ts";
import { isLive, type OrderChain, sharesTraded, survivesDisconnect } from "./order-chain.ts";
import {
  ALREADY_PENDING,
  NOTHING_TO_CANCEL,
  STALE_ID,
  SURVIVES_DISCONNECT,
  TOO_LATE,
  UNKNOWN_ORDER,
} from "./refusals.ts";
import { reentryCancelCommand, reentryOrderCommand, replaceCommand } from "./replace.ts";
import type { ChangeRequest } from "./requests.ts";
import type { BatchItem, OrderEntryState, PendingRequest } from "./state.ts";

/** The venue stores the answer to a batch of up to about this size, so a retry gets the same answer. */
const MAX_BATCH_SIZE = 200;

/** The next requests that can go together. One that depends on the answer to another waits for the next batch. */
export function nextBatch<Attachment>(state: OrderEntryState<Attachment>): BatchItem[] {
  const items: BatchItem[] = [];
  const lastByOrder = new Map<number | undefined, PendingRequest<Attachment>>();
  for (const pending of state.queue.values()) {
    const earlier = lastByOrder.get(pending.ticket);
    if (earlier !== undefined && !mayShareBatch(earlier, pending)) break;
    const outcome = commandOrRefusal(state, pending);
    items.push({
      request: pending.number,
      ...(outcome && ("reason" in outcome ? { refusal: outcome } : { command: outcome })),
    });
    if (pending.ticket !== undefined) lastByOrder.set(pending.ticket, pending);
    const awaitsCancel = pending.request.type === "reenter" && pending.pulled === undefined;
    if (awaitsCancel || items.length === MAX_BATCH_SIZE) break;
  }
  return items;
}

function mayShareBatch(earlier: PendingRequest<unknown>, { request }: PendingRequest<unknown>): boolean {
  return earlier.request.type === "enter" && request.type === "cancel" && !request.size;
}

function commandOrRefusal<Attachment>(
  state: OrderEntryState<Attachment>,
  pending: PendingRequest<Attachment>,
): BatchCommand | Cause | undefined {
  const { request, refusal, number } = pending;
  const order = state.orderOf(pending);
  if (request.type === "aside") return undefined;
  if (refusal !== undefined || order === undefined) return refusal ?? UNKNOWN_ORDER;
  if (request.type === "enter") return { ...request.terms, type: "order", clientOrderId: order.clientOrderId };
  if (request.type === "reenter" && pending.pulled !== undefined) {
    return reentryOrderCommand(order, request, state.meta.tag, number);
  }
  if (!isLive(order)) return order.status === "rejected" ? UNKNOWN_ORDER : TOO_LATE;
  if (pending.imposed && survivesDisconnect(order.terms)) return SURVIVES_DISCONNECT;
  const change = changeCommand(order, request);
  const waiting = state.pendingFor(order).filter(({ stage }) => stage === "waiting");
  const isCancel = request.type === "cancel" && !("reason" in change) && cancelsAll(change);
  if (waiting.some((each) => !isCancel || (each.request.type === "cancel" && cancelsAll(each.command)))) {
    return ALREADY_PENDING;
  }
  const ids = [order.id, ...waiting.map((each) => each.request.id)];
  return ids.includes(request.orderId) || (request.type === "cancel" && request.byAnyId) ? change : STALE_ID;
}

function changeCommand<Attachment>(
  order: OrderChain<Attachment>,
  request: ChangeRequest<Attachment>,
): BatchCommand | Cause {
  const name = { symbol: order.terms.symbol, clientOrderId: order.clientOrderId };
  switch (request.type) {
    case "tradeNow":
      return { type: "tradeNow", ...name };
    case "replace":
      return replaceCommand(order, request);
    case "reenter":
      return reentryCancelCommand(order, request);
    case "cancel": {
      const traded = sharesTraded(order);
      const { size = 0, errorCorrection } = request;
      if (size <= traded) return { type: "cancel", ...name, errorCorrection };
      // A fill that is not reported yet does not change this sum.
      const quantity = traded + order.open - size;
      return quantity > 0 ? { type: "cancel", ...name, quantity, errorCorrection } : NOTHING_TO_CANCEL;
    }
  }
}
