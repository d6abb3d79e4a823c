// Completes the requests that end without changing an order, such as those that are refused.

import type { Cause, OrderEvent, ReportOf } from "./events.ts";
import type { OrderChain } from "./order-chain.ts";
import { NO_EFFECT, TOO_LATE } from "./refusals.ts";
import type { OrderEntryState, PendingRequest } from "./state.ts";

/**
 * Ends a request that is refused, a local request, or Trade Now. A re-entry whose new order is refused ends as a
 * cancel.
 */
export function completeWithoutChange<Attachment>(
  state: OrderEntryState<Attachment>,
  pending: PendingRequest<Attachment>,
  refusal?: Cause,
  report?: ReportOf<"rejected">,
): OrderEvent<Attachment>[] {
  const { request, pulled, imposed } = pending;
  const order = state.orderOf(pending);
  const cause = refusal ?? NO_EFFECT;
  state.removePending(pending);
  if (imposed) return [];
  if (request.type === "aside") return [{ type: "aside", request }];
  if (request.type === "enter") {
    state.closeOrder(order as OrderChain<Attachment>, "rejected");
    return [{ type: "rejected", order: { ...(order as OrderChain<Attachment>) }, cause, report, request }];
  }
  if (order === undefined) return [{ type: "cancelRejected", cause, request }];
  if (request.type === "tradeNow" && refusal === undefined) return [{ type: "tradeNow", order: { ...order }, request }];
  if (pulled !== undefined) {
    state.closeOrder(order, "cancelled");
    return [{ type: "cancelled", order: { ...order }, quantity: pulled, cause, report, request }];
  }
  const isLate = cause.reason === "unknownOrder" && order.status !== "rejected";
  return [{ type: "cancelRejected", order: { ...order }, cause: isLate ? TOO_LATE : cause, report, request }];
}

/** The venue drops a suspended request without a report once its order has ended. */
export function rejectSuspendedRequests<Attachment>(
  state: OrderEntryState<Attachment>,
  order: OrderChain<Attachment>,
): OrderEvent<Attachment>[] {
  if (order.open > 0) return [];
  const waiting = state.pendingFor(order).filter(({ stage }) => stage === "waiting");
  return waiting.flatMap((pending) => completeWithoutChange(state, pending, TOO_LATE));
}
