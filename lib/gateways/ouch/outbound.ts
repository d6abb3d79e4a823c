// Turns order events into the messages that an OUCH client receives: Accepted, Replaced, Canceled, Executed and so on.

import { parsePrice } from "../../protocol/fields.ts";
import { ON_CROSS_TYPES, type OrderChain, type OrderEvent, type OrderEventOf } from "../order-entry/index.ts";
import { entryOf, type OuchAttachment } from "./attachment.ts";
import { BREAK_CODES, cancelCode, liquidityFlag, rejectCode } from "./codes.ts";
import { matchNumber } from "./match-numbers.ts";
import type { OutboundBody } from "./messages.ts";
import { IMMEDIATE, sideCode } from "./order-terms.ts";

/** OUCH 2.2 and 2.3: a request for an order that is gone, or one that comes twice, gets no answer. */
const IGNORED_REASONS = ["duplicateId", "unknownOrder", "tooLate", "staleId", "nothingToCancel", "noEffect"];

/** The message for an event, if OUCH has one. `reference` is the order's new reference number, where it gets one. */
export function toOutbound(event: OrderEvent<OuchAttachment>, reference: number): OutboundBody | undefined {
  if (event.type === "aside") {
    const { entry, fault = "O" } = event.request.note;
    return { type: "J", token: entry.token, reason: fault };
  }
  if (event.type === "cancelRejected") return changeRejection(event);
  const { order } = event;
  const token = order.id;
  switch (event.type) {
    case "accepted":
      return { type: "A", ...liveOrderFields(order, reference), shares: event.report.quantity };
    case "rejected":
      return { type: "J", token, reason: rejectCode(event.cause.reason, entryOf(order)) };
    case "replaced":
      if (event.previousId === token) return { type: "M", token, side: sideCode(order.terms.side), shares: order.open };
      return { type: "U", ...liveOrderFields(order, reference), previousToken: event.previousId };
    case "cancelled": {
      const isReplace = event.request !== undefined && event.request.type !== "cancel";
      const reason = isReplace ? "U" : cancelCode(event.cause, entryOf(order));
      return { type: "C", token, shares: event.quantity, reason };
    }
    case "suspended":
      return event.request?.type === "cancel" && !event.request.size ? { type: "P", token } : undefined;
    case "repriced":
      return priorityUpdate(event, reference);
    case "executed": {
      // An OUCH order is never routed.
      if (event.report.type !== "trade") return undefined;
      const [liquidity, match] = [liquidityFlag(event), matchNumber(event.report)];
      return { type: "E", token, shares: event.quantity, price: priceOf(event.price), liquidity, match };
    }
    case "broken":
      return { type: "B", token, match: matchNumber(event.report), reason: BREAK_CODES[event.report.reason] };
    case "tradeNow":
      return { type: "N", token };
  }
}

/** A midpoint below $1 can be finer than OUCH's prices. */
function priceOf(dollars: string): number {
  return Math.round(parsePrice(dollars));
}

function liveOrderFields(order: Readonly<OrderChain<OuchAttachment>>, reference: number) {
  const entry = entryOf(order);
  const { side, timeInForce } = order.terms;
  return {
    ...entry,
    token: order.id,
    side: sideCode(side),
    shares: order.open,
    timeInForce: timeInForce?.endsWith("IOC") ? IMMEDIATE : entry.timeInForce,
    reference,
    state: "L",
    bboWeight: "",
  };
}

function priorityUpdate(
  { order, report }: OrderEventOf<OuchAttachment, "repriced">,
  reference: number,
): OutboundBody | undefined {
  const { price, displayPrice } = report;
  if (price === null) return undefined;
  const display = displayPrice !== null && displayPrice !== price ? "Z" : entryOf(order).display;
  return { type: "T", token: order.id, price: priceOf(price), display, reference };
}

function changeRejection({
  request,
  cause,
  order,
}: OrderEventOf<OuchAttachment, "cancelRejected">): OutboundBody | undefined {
  if (order === undefined || IGNORED_REASONS.includes(cause.reason)) return undefined;
  if (request.type !== "cancel") {
    const { id, note } = request;
    return id === undefined || note === undefined
      ? undefined
      : { type: "J", token: id, reason: rejectCode(cause.reason, note.entry) };
  }
  if (cause.reason === "alreadyPending") return undefined;
  // What the cross leaves of an on-cross order is cancelled anyway, which is all that Cancel Pending promises.
  const endsWithCross = cause.reason === "frozenForCross" && ON_CROSS_TYPES.includes(order.terms.orderType ?? "limit");
  return { type: endsWithCross && !request.size ? "P" : "I", token: order.id };
}
