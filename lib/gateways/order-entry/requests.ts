import type { NewOrder } from "../../client/index.ts";
import type { Side } from "../../engine/commands.ts";

// The requests that a protocol submits to order entry. They are stored, so their fields and types keep their names. An
// `id` is the protocol's own: a ClOrdID, or an order token. A `note` is an attachment: any plain JSON that the protocol
// wants back with the answer.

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
  /** The request's own id. After a replace it becomes the order's id. */
  readonly id?: string;
  readonly note?: Attachment;
}

interface CancelRequest<Attachment> extends ChangeRequestFields<Attachment> {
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

/** Is never sent to the venue. It comes back as an event in request order, for what the protocol answers by itself. */
export interface LocalRequest<Attachment> {
  readonly type: "aside";
  /** An id to mark as used. */
  readonly id?: string;
  readonly note: Attachment;
}

export type ChangeRequest<Attachment> =
  CancelRequest<Attachment> | ReplaceRequest<Attachment> | ReenterRequest<Attachment> | TradeNowRequest<Attachment>;
export type Request<Attachment> = EnterRequest<Attachment> | ChangeRequest<Attachment> | LocalRequest<Attachment>;
