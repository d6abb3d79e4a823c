// The types that SuperMontage adds to the engine's commands, events and state.

import type { OrderKey, Stamped } from "../../commands.ts";
import type { BuyOrSell, Cause, Numbered, OfOrder } from "../../events.ts";
import type { Instant } from "../../time.ts";
import type { Price, Shares } from "../../units.ts";

export const SUPERMONTAGE_COMMANDS: readonly string[] = ["participant", "deliveryAnswer"];

/** Rule 4710(b)(1)(B)(ii)(a): never against the member's own interest, or against it only in its turn. */
export const AIQ_VALUES = ["Y", "I"] as const;

/** Rules 4710(b)(1)(A) and 4710(e): a participant takes executions, takes orders to answer, or is a UTP Exchange. */
export const PARTICIPATIONS = ["automatic", "orderDelivery", "utpExchange"] as const;

export interface Participant {
  readonly mpid: string;
  readonly participation: (typeof PARTICIPATIONS)[number];
  /** Whether it charges for access to its quote (Rule 4701(kk)). */
  readonly accessFee: boolean;
  /** Whether it takes directed orders that are Liability Orders (Rule 4706(b)(1)). */
  readonly takesLiability: boolean;
}

/** What is not said stays as it is. */
export interface ParticipantCommand extends Stamped, Partial<Participant> {
  readonly type: "participant";
  readonly mpid: string;
}

export interface DeliveryAnswerCommand extends Stamped {
  readonly type: "deliveryAnswer";
  readonly mpid: string;
  readonly deliveryId: number;
  /** The shares accepted. 0 declines. */
  readonly quantity: Shares;
}

interface ParticipantEvent extends Numbered, Participant {
  readonly type: "participant";
}

/** An order awaits the answer of `mpid`. It does not say whose order it is. */
interface DeliveredEvent extends Numbered {
  readonly type: "delivered";
  readonly deliveryId: number;
  readonly mpid: string;
  /** The order that holds the recipient's shares for it. Null for a directed order. */
  readonly clientOrderId: string | null;
  readonly side: BuyOrSell;
  readonly price: Price;
  readonly quantity: Shares;
  /** The fewest shares that the recipient may accept. */
  readonly minQuantity: Shares;
  readonly liability: boolean;
  readonly answerBy: Instant | null;
}

interface DeliveryEndedEvent extends Numbered, Cause {
  readonly type: "deliveryEnded";
  readonly deliveryId: number;
  readonly mpid: string;
  readonly executed: Shares;
}

/** Tells the sender that shares of its order have been delivered. */
interface AwaitingAnswerEvent extends Numbered, OfOrder {
  readonly type: "awaitingAnswer";
  readonly price: Price;
  readonly quantity: Shares;
}

/** Shares that their recipient has yet to answer for. A directed order has no `counterpart` and no `answerBy`. */
export interface Delivery {
  readonly deliveryId: number;
  readonly sender: OrderKey;
  readonly recipient: string;
  /** The `clientOrderId` of the order that holds the recipient's shares. */
  readonly counterpart: string | null;
  readonly price: Price;
  /** How far the order may go, should these shares come back. */
  readonly reach: Price;
  readonly quantity: Shares;
  readonly sentAt: Instant;
  readonly answerBy: Instant | null;
}

export interface OrderProcessing {
  participants: Participant[];
  deliveries: Delivery[];
  deliveryIds: number;
}

export type SuperMontageTypes = {
  command: ParticipantCommand | DeliveryAnswerCommand;
  event: ParticipantEvent | AwaitingAnswerEvent | DeliveredEvent | DeliveryEndedEvent;
  attributes: {
    readonly aiq?: (typeof AIQ_VALUES)[number];
    readonly preferenceTo?: string;
    readonly directTo?: string;
    readonly allOrNone?: boolean;
    readonly minAcceptable?: Shares;
    readonly autoEx?: boolean;
    readonly summary?: boolean;
  };
  notes: {
    /** The worst price at which it may execute on this entry (Rule 4710(b)(1)(B)(ii)(c)). */
    readonly breakPrice?: Price;
    /** It is the recipient's side of a delivery. */
    readonly isCounterpart?: boolean;
    readonly isOfOrderEntryFirm?: boolean;
    /** These two change only while the order is off the book. A peg is unpegged at its cap (Rule 4701(mm)). */
    readonly staysOutOfCrosses?: boolean;
    readonly unpegged?: boolean;
  };
  state: { processing?: OrderProcessing };
};
