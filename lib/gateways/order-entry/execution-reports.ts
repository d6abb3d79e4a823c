// Applies the venue's execution reports to a session's orders, and returns the events that result.

import type { ExecutionReport } from "../../client/index.ts";
import { completeWithoutChange, rejectSuspendedRequests } from "./completion.ts";
import { clientChangeRequest, findAnsweredRequest, type ReportTarget } from "./correlation.ts";
import type { OrderEvent, ReportOf } from "./events.ts";
import { applyAwayFill, applyBreak, applyTrade } from "./fills.ts";
import { acceptedTerms, newOrderChain, parseVenueId, sharesTraded } from "./order-chain.ts";
import { causeOfReport, DISCONNECTED } from "./refusals.ts";
import { applyReplaced, completeReplace, continueReentry } from "./replace.ts";
import type { OrderEntryState } from "./state.ts";

export function applyReport<Attachment>(
  state: OrderEntryState<Attachment>,
  report: ExecutionReport,
): OrderEvent<Attachment>[] {
  const { symbol, seq, time } = report;
  const { cursors, begunAfter } = state.meta;
  cursors[symbol] = seq;
  state.beginDay(time.slice(0, "YYYY-MM-DD".length));
  const events = eventsOf(state, report);
  return seq > (begunAfter?.[symbol] ?? 0) ? events : [];
}

function eventsOf<Attachment>(state: OrderEntryState<Attachment>, report: ExecutionReport): OrderEvent<Attachment>[] {
  if (report.type === "trade") return applyTrade(state, report);
  if (report.type === "awayFill") return applyAwayFill(state, report);
  if (report.type === "tradeBroken") return applyBreak(state, report);
  if (report.type === "expectedPrice") return [];
  const { symbol, clientOrderId } = report;
  if (report.type === "accepted" && state.isDropCopy) {
    const { id } = parseVenueId(report.clientOrderId);
    state.putOrder(newOrderChain(++state.meta.tickets, id, report.clientOrderId, acceptedTerms(report)));
  }
  const order = state.orderByVenueId(symbol, clientOrderId ?? "");
  if (order === undefined) return [];
  const target = { state, order, pending: findAnsweredRequest(state, report) };
  switch (report.type) {
    case "accepted":
      return applyAccepted(target, report);
    case "rejected":
      return target.pending ? completeWithoutChange(state, target.pending, causeOfReport(report), report) : [];
    case "replaced":
      return applyReplaced(target, report);
    case "cancelled":
      return applyCancelled(target, report);
    case "suspended":
      return applySuspended(target, report);
    case "repriced":
      return [{ type: "repriced", order: { ...order }, report }];
    default:
      return [];
  }
}

function applyAccepted<Attachment>(
  target: ReportTarget<Attachment>,
  report: ReportOf<"accepted">,
): OrderEvent<Attachment>[] {
  const { state, order, pending } = target;
  const carried = sharesTraded(order);
  const terms = { ...acceptedTerms(report), quantity: report.quantity + carried };
  Object.assign(order, { terms, carried, status: "open", open: report.quantity, closedOn: undefined });
  if (pending?.request.type === "reenter") return [completeReplace(target, report, false)];
  state.removePending(pending);
  const request = pending?.request.type === "enter" ? pending.request : undefined;
  return [{ type: "accepted", order: { ...order }, report, request }];
}

function applyCancelled<Attachment>(
  { state, order, pending }: ReportTarget<Attachment>,
  report: ReportOf<"cancelled">,
): OrderEvent<Attachment>[] {
  const { quantity, openQuantity, reason } = report;
  order.open = openQuantity;
  if (continueReentry({ state, order, pending }, quantity)) return [];
  if (reason === "selfTrade") order.prevented += quantity;
  if (openQuantity === 0) state.closeOrder(order, "cancelled");
  state.removePending(pending);
  const cause = pending?.imposed ? DISCONNECTED : causeOfReport(report);
  return [
    { type: "cancelled", order: { ...order }, quantity, cause, report, request: clientChangeRequest(pending) },
    ...rejectSuspendedRequests(state, order),
  ];
}

function applySuspended<Attachment>(
  { state, order, pending }: ReportTarget<Attachment>,
  report: ReportOf<"suspended">,
): OrderEvent<Attachment>[] {
  if (pending !== undefined) state.suspend(pending);
  return [
    {
      type: "suspended",
      order: { ...order },
      cause: causeOfReport(report),
      report,
      request: clientChangeRequest(pending),
    },
  ];
}
