import type { BatchCommand } from "../../client/index.ts";
import type { BatchItem, OrderEntryState, PendingRequest } from "./state.ts";
import { cancelsAll } from "./correlation.ts";
import type { Cause } from "./events.ts";
import {
  ALREADY_PENDING,
  NOTHING_TO_CANCEL,
  INVALID_REPLACE,
  SURVIVES_DISCONNECT,
  STALE_ID,
  TOO_LATE,
  UNKNOWN_ORDER,
} from "./refusals.ts";
import type { ChangeRequest } from "./requests.ts";
import { isLive, survivesDisconnect, sharesTraded, type OrderChain, venueId } from "./order-chain.ts";

/** The venue keeps the answer to a batch of about this size, and gives a retry the same. */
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

function commandOrRefusal<Attachment>(state: OrderEntryState<Attachment>, pending: PendingRequest<Attachment>): BatchCommand | Cause | undefined {
  const { request, refusal, number } = pending;
  const order = state.orderOf(pending);
  if (request.type === "aside") return undefined;
  if (refusal !== undefined || order === undefined) return refusal ?? UNKNOWN_ORDER;
  if (request.type === "enter") return { ...request.terms, type: "order", clientOrderId: order.clientOrderId };
  if (request.type === "reenter" && pending.pulled !== undefined) {
    const clientOrderId = venueId(request.id ?? order.id, state.meta.tag, number);
    return { ...request.terms, type: "order", clientOrderId, quantity: request.terms.quantity - sharesTraded(order) };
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

function changeCommand<Attachment>(order: OrderChain<Attachment>, request: ChangeRequest<Attachment>): BatchCommand | Cause {
  const { symbol, side } = order.terms;
  const name = { symbol, clientOrderId: order.clientOrderId };
  const traded = sharesTraded(order);
  switch (request.type) {
    case "tradeNow":
      return { type: "tradeNow", ...name };
    case "reenter": {
      const isSameOrder = request.terms.symbol === symbol && (request.terms.side === "buy") === (side === "buy");
      return isSameOrder ? { type: "cancel", ...name } : INVALID_REPLACE;
    }
    case "cancel": {
      const { size = 0, errorCorrection } = request;
      if (size <= traded) return { type: "cancel", ...name, errorCorrection };
      // A fill on the way leaves this sum as it is.
      const quantity = traded + order.open - size;
      return quantity > 0 ? { type: "cancel", ...name, quantity, errorCorrection } : NOTHING_TO_CANCEL;
    }
    case "replace": {
      const { quantity, price, errorCorrection } = request;
      const change = { type: "replace", ...name, price, side: request.side, errorCorrection } as const;
      if (quantity === undefined) return change;
      const hasNothingLeft = quantity > 0 && quantity <= order.carried;
      return hasNothingLeft ? { ...change, openQuantity: 0 } : { ...change, quantity: quantity - order.carried };
    }
  }
}
