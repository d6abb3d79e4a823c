// Turns order events into Execution Reports, Cancel Rejects and purge responses.

import type { OrderChain, OrderEvent, OrderEventOf } from "../../order-entry/index.ts";
import { MSG_TYPES } from "../codec/tags.ts";
import { formatTimestamp } from "../codec/timestamps.ts";
import type { Fields } from "../codec/writer.ts";
import type { FixAttachment, RefusedChange } from "./attachment.ts";
import { liquidityFields } from "./liquidity.ts";
import { cancelText, rejectFields } from "./reason-codes.ts";
import { echoedTags, orderFields, STATUS, statusOf } from "./report-fields.ts";

export interface Outgoing {
  readonly type: string;
  readonly fields: Fields;
}

export interface ReportContext {
  readonly mpid: string;
  /** For a report that is no execution, and so has no id from the venue. */
  readonly execId: string;
  order(id: string): Readonly<OrderChain<FixAttachment>> | undefined;
}

type ExecutionEvent = Exclude<
  OrderEvent<FixAttachment>,
  { type: "aside" | "cancelRejected" | "tradeNow" | "repriced" }
>;

const PARTIAL_DECLINE = 5;
const CXL_REJ_REASONS = new Map([
  ["tooLate", 0],
  ["frozenForCross", 0],
  ["unknownOrder", 1],
  ["alreadyPending", 3],
]);
const BROKER_OPTION = 2;

/** Undefined for what the dialect does not report: it gives an order's limit, and never the price that it works at. */
export function reportOf(event: OrderEvent<FixAttachment>, context: ReportContext): Outgoing | undefined {
  switch (event.type) {
    case "repriced":
    case "tradeNow":
      return undefined;
    case "aside":
      return localResponse(event.request.note, context);
    case "cancelRejected": {
      const { request, cause, order } = event;
      // A purge's cancels have no ids, and one that comes too late needs no answer.
      if (request.id === undefined) return undefined;
      return cancelReject(
        { id: request.id, orderId: request.orderId, isCancel: request.type === "cancel", cause },
        order,
      );
    }
    default:
      return executionReport(
        { ...orderFields(event.order, context.mpid), ...eventFields(event) },
        context,
        event.report?.time,
      );
  }
}

function executionReport(fields: Fields, { execId }: ReportContext, time?: string): Outgoing {
  const TransactTime = formatTimestamp(time === undefined ? Date.now() : Date.parse(time));
  const defaults = { ExecID: execId, ExecTransType: 0, LastShares: 0, LastPx: 0, TransactTime };
  return { type: MSG_TYPES.executionReport, fields: { ...defaults, ...fields } };
}

function chainOf(request: { id?: string; orderId: string } | undefined): Fields {
  return request?.id === undefined ? {} : { ClOrdID: request.id, OrigClOrdID: request.orderId };
}

function eventFields(event: ExecutionEvent): Fields {
  const { order } = event;
  switch (event.type) {
    case "accepted":
      return { ExecType: STATUS.new };
    case "rejected":
      return { ExecType: STATUS.rejected, ...rejectFields(event.cause) };
    case "replaced": {
      const OrdStatus = statusOf(order) === STATUS.new ? STATUS.replaced : statusOf(order);
      return { ExecType: STATUS.replaced, OrdStatus, OrigClOrdID: event.previousId };
    }
    case "suspended": {
      const pending =
        (event.request?.type ?? event.report.request) === "cancel" ? STATUS.pendingCancel : STATUS.pendingReplace;
      return { ExecType: pending, OrdStatus: pending, ...chainOf(event.request), Text: event.cause.message };
    }
    case "cancelled":
      return cancellation(event);
    case "executed": {
      const ExecType = order.open === 0 ? STATUS.filled : STATUS.partlyFilled;
      return {
        ExecType,
        ExecID: event.executionId,
        LastShares: event.quantity,
        LastPx: event.price,
        ...liquidityFields(event),
      };
    }
    case "broken":
      return {
        ExecType: statusOf(order),
        ExecTransType: 1,
        ExecRefID: event.executionId,
        LastShares: event.quantity,
        LastPx: event.price,
        Text: `The trade was broken: ${event.report.reason}`,
      };
  }
}

function cancellation({ order, cause, request }: OrderEventOf<FixAttachment, "cancelled">): Fields {
  const Text = cancelText(cause);
  if (order.open > 0) return { ExecType: STATUS.restated, ExecRestatementReason: PARTIAL_DECLINE, Text };
  return { ExecType: STATUS.cancelled, ...chainOf(request), Text };
}

function cancelReject(
  { id, orderId, isCancel, cause }: RefusedChange,
  order: Readonly<OrderChain<FixAttachment>> | undefined,
): Outgoing {
  const fields = {
    OrderID: order?.number ?? "Unknown",
    ClOrdID: id,
    OrigClOrdID: orderId,
    OrdStatus: order === undefined ? STATUS.rejected : statusOf(order),
    ClientID: order?.note?.kind === "order" ? order.note.stated.ClientID : undefined,
    CxlRejResponseTo: isCancel ? 1 : 2,
    CxlRejReason: CXL_REJ_REASONS.get(cause.reason) ?? BROKER_OPTION,
    Text: rejectFields(cause).Text,
  };
  return { type: MSG_TYPES.cancelReject, fields };
}

/** The answer to what never went to the venue. */
function localResponse(attachment: FixAttachment, context: ReportContext): Outgoing | undefined {
  if (attachment.kind === "refusedChange") return cancelReject(attachment, context.order(attachment.orderId));
  if (attachment.kind === "purged") return { type: MSG_TYPES.purgeResponse, fields: attachment.fields };
  if (attachment.kind === "order") return undefined;
  const { ClOrdID, OrderQty } = attachment.stated;
  const rejected = { OrderID: "NONE", ClOrdID, ExecType: STATUS.rejected, OrdStatus: STATUS.rejected };
  const shares = { OrderQty, LeavesQty: 0, CumQty: 0, AvgPx: 0 };
  return executionReport(
    { ...rejected, ...echoedTags(attachment.stated), ...shares, ...rejectFields(attachment.cause) },
    context,
  );
}
