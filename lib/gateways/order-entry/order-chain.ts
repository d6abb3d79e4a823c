import type { ExecutionReport } from "../../client/index.ts";
import { formatPrice } from "../../engine/units.ts";
import { parsePrice } from "../../protocol/fields.ts";
import type { OrderTerms } from "./requests.ts";

type OrderStatus = "pending" | "open" | "filled" | "cancelled" | "rejected";

/** An order through its whole chain of replaces. It is stored as JSON, so its fields keep their names. */
export interface OrderChain<Attachment> {
  /** Numbers the session's orders from 1, and is never used again. */
  readonly number: number;
  /** The protocol's latest id for it. */
  id: string;
  /** The venue's id for it. Only a re-entry changes it. */
  clientOrderId: string;
  /** As entered, then as the venue accepted and replaced them. `quantity` includes the chain's executions. */
  terms: OrderTerms;
  status: OrderStatus;
  open: number;
  /** Broken trades are taken out again. */
  executed: number;
  averagePrice: string | null;
  /** The value of the executed shares, in $0.0001. */
  value: number;
  broken: number;
  /** The shares that self-trade prevention took. */
  prevented: number;
  /** The shares that traded before the last re-entry, which the venue's order does not count. */
  carried: number;
  /** The attachment of the order's entry, or of the last replace that had one. */
  note?: Attachment;
  /** The venue's day on which it ended. */
  closedOn?: string;
}

export function newOrderChain<Attachment>(
  number: number,
  id: string,
  clientOrderId: string,
  terms: OrderTerms,
): OrderChain<Attachment> {
  const zeroes = { open: 0, executed: 0, averagePrice: null, value: 0, broken: 0, prevented: 0, carried: 0 };
  return { number, id, clientOrderId, terms, status: "pending", ...zeroes };
}

export function isLive({ status }: Pick<OrderChain<unknown>, "status">): boolean {
  return status === "pending" || status === "open";
}

/** Includes broken trades, as the venue does: a break gives an order no shares back. */
export function sharesTraded({ executed, broken }: OrderChain<unknown>): number {
  return executed + broken;
}

/** A negative quantity takes a broken trade out. */
export function addFill(order: OrderChain<unknown>, quantity: number, price: string): void {
  order.executed = Math.max(0, order.executed + quantity);
  order.value = order.executed === 0 ? 0 : order.value + quantity * parsePrice(price);
  order.averagePrice = order.executed === 0 ? null : formatPrice(Math.round(order.value / order.executed));
}

export function acceptedTerms(report: Extract<ExecutionReport, { type: "accepted" }>): OrderTerms {
  const { type, seq, time, mpid, clientOrderId, price, ...terms } = report;
  return { ...terms, ...(price !== null && { price }) } as OrderTerms;
}

export const ON_CROSS_TYPES: readonly string[] = ["MOO", "LOO", "OIO", "MOC", "LOC", "IO"];

/** IM-6200-1(c): an order for the opening or closing cross, or one that is good till cancelled. */
export function survivesDisconnect({ orderType = "limit", timeInForce = "SDAY", cross }: OrderTerms): boolean {
  return ON_CROSS_TYPES.includes(orderType) || cross !== undefined || timeInForce.endsWith("GTC");
}

const TAGGED_ID = /^(.*)~([0-9a-f]{10})\.\d+$/;
const MAX_ID_PREFIX_LENGTH = 40;

/**
 * A protocol's id is unique only in its session and day. The session's tag and a number make it unique at the venue.
 */
export function venueId(id: string, tag: string, number: number): string {
  return `${id.replace(/[^ -~]/g, "?").slice(0, MAX_ID_PREFIX_LENGTH)}~${tag}.${number}`;
}

/** An order that did not come through a gateway has no tag. */
export function parseVenueId(clientOrderId: string): { id: string; tag?: string } {
  const [, id = clientOrderId, tag] = TAGGED_ID.exec(clientOrderId) ?? [];
  return { id, tag };
}
