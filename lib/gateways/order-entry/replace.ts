// What happens to a replace once ../ouch/replace.ts or ../fix/dialect/replace.ts has made a request of it.
//
// A `replace` request is one command, which changes the order in place. A `reenter` request is for terms that the venue
// cannot change in place. It takes two batches: a cancel, and then a new order for the shares that are left. Either way
// the client sees one `replaced` event. batching.ts asks for the commands, execution-reports.ts passes on the venue's
// reports, and completion.ts handles a replace that is refused.

import type { BatchCommand } from "../../client/index.ts";
import { clientChangeRequest, type ReportTarget } from "./correlation.ts";
import type { Cause, OrderEvent, ReportOf } from "./events.ts";
import { type OrderChain, sharesTraded, venueId } from "./order-chain.ts";
import { INVALID_REPLACE } from "./refusals.ts";
import type { ReenterRequest, ReplaceRequest } from "./requests.ts";

/** The request's quantity counts the whole chain, but the venue's order counts only from the last re-entry. */
export function replaceCommand(order: OrderChain<unknown>, request: ReplaceRequest<unknown>): BatchCommand {
  const { terms, clientOrderId, carried } = order;
  const { quantity, price, side, errorCorrection } = request;
  const change = { type: "replace", symbol: terms.symbol, clientOrderId, price, side, errorCorrection } as const;
  if (quantity === undefined) return change;
  const hasNothingLeft = quantity > 0 && quantity <= carried;
  return hasNothingLeft ? { ...change, openQuantity: 0 } : { ...change, quantity: quantity - carried };
}

/** The first half of a re-entry cancels the old order. */
export function reentryCancelCommand(
  order: OrderChain<unknown>,
  request: ReenterRequest<unknown>,
): BatchCommand | Cause {
  const { symbol, side } = order.terms;
  const isSameOrder = request.terms.symbol === symbol && (request.terms.side === "buy") === (side === "buy");
  return isSameOrder ? { type: "cancel", symbol, clientOrderId: order.clientOrderId } : INVALID_REPLACE;
}

/** After a cancel, queues the second half of a re-entry. False for any other request, or if no shares are left. */
export function continueReentry<Attachment>(
  { state, order, pending }: ReportTarget<Attachment>,
  cancelledShares: number,
): boolean {
  if (pending?.request.type !== "reenter" || pending.request.terms.quantity <= sharesTraded(order)) return false;
  pending.pulled = cancelledShares;
  state.requeue(pending);
  return true;
}

/** The second half of a re-entry enters the new terms, less the shares that the chain has traded. */
export function reentryOrderCommand(
  order: OrderChain<unknown>,
  { id, terms }: ReenterRequest<unknown>,
  tag: string,
  requestNumber: number,
): BatchCommand {
  const clientOrderId = venueId(id ?? order.id, tag, requestNumber);
  return { ...terms, type: "order", clientOrderId, quantity: terms.quantity - sharesTraded(order) };
}

/** The venue has changed the order in place. */
export function applyReplaced<Attachment>(
  target: ReportTarget<Attachment>,
  report: ReportOf<"replaced">,
): OrderEvent<Attachment>[] {
  const { order } = target;
  const { side, price, quantity, openQuantity, priorityKept } = report;
  order.terms = { ...order.terms, side, price: price ?? undefined, quantity: quantity + order.carried };
  order.open = openQuantity;
  return [completeReplace(target, report, priorityKept)];
}

/** Ends a replace of either kind. The order takes the request's id and attachment. */
export function completeReplace<Attachment>(
  { state, order, pending }: ReportTarget<Attachment>,
  report: ReportOf<"replaced" | "accepted">,
  priorityKept: boolean,
): OrderEvent<Attachment> {
  const request = clientChangeRequest(pending);
  const previousId = order.id;
  order.id = request?.id ?? previousId;
  order.note = request?.note ?? order.note;
  state.removePending(pending);
  return { type: "replaced", order: { ...order }, previousId, priorityKept, report, request };
}
