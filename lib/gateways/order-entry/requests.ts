import type { NewOrder } from "../../client/index.ts";
import type { Side } from "../../engine/commands.ts";

// What a protocol asks of the desk. An `id` is the protocol's own: a ClOrdID, or an order token. A `note` is any plain
// JSON that the protocol wants back with the answer.

export type OrderTerms = Omit<NewOrder, "clientOrderId">;

export interface EnterRequest<Attachment> {
  readonly type: "enter";
  readonly id: string;
  readonly terms: OrderTerms;
  readonly note?: Attachment;
}

interface ChangeRequestFields<Attachment> {
  /** The order's latest id, which may be that of a replace that is not answered yet. */
  readonly orderId: string;
  /** The request's own. After a replace it is the order's. */
  readonly id?: string;
  readonly note?: Attachment;
}

export interface CancelRequest<Attachment> extends ChangeRequestFields<Attachment> {
  readonly type: "cancel";
  /** The intended size, the chain's executions included. Without it, or at 0, all is cancelled. */
  readonly size?: number;
  /** Lets `orderId` be an id that the order had before. */
  readonly byAnyId?: boolean;
  readonly errorCorrection?: boolean;
}

export interface ReplaceRequest<Attachment> extends ChangeRequestFields<Attachment> {
  readonly type: "replace";
  /** The new total, the chain's executions included. */
  readonly quantity?: number;
  readonly price?: OrderTerms["price"];
  readonly side?: Side;
  readonly errorCorrection?: boolean;
}

/**
 * A replace of terms that the venue cannot change in place. The order is cancelled, and what `terms.quantity` leaves
 * after the chain's executions is entered. It ends as `replaced`, or as `cancelled` if the new order is refused.
 */
export interface ReenterRequest<Attachment> extends ChangeRequestFields<Attachment> {
  readonly type: "reenter";
  readonly terms: OrderTerms;
}

export interface TradeNowRequest<Attachment> extends ChangeRequestFields<Attachment> {
  readonly type: "tradeNow";
}

/** Goes nowhere, and comes back as a notice in its turn: for what the protocol refuses by itself. */
export interface LocalRequest<Attachment> {
  readonly type: "aside";
  /** Counts as used from now on. */
  readonly id?: string;
  readonly note: Attachment;
}

export type ChangeRequest<Attachment> =
  CancelRequest<Attachment> | ReplaceRequest<Attachment> | ReenterRequest<Attachment> | TradeNowRequest<Attachment>;
export type Request<Attachment> = EnterRequest<Attachment> | ChangeRequest<Attachment> | LocalRequest<Attachment>;
