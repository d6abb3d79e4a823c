// The types that ITS adds to the engine's commands, events and state.

import type { OrderKey, Role, Side, Stamped } from "../../commands.ts";
import type { BuyOrSell, Cause, Numbered, OfOrder } from "../../events.ts";
import type { Instant } from "../../time.ts";
import type { Price, Shares } from "../../units.ts";

export const ITS_COMMANDS: readonly string[] = ["commitment", "itsComplaint", "preOpening", "preOpeningResponse"];

/** Pre-Opening Administrative and Second Look messages, which call for responses, and One-Sided Responses. */
export const PRE_OPENING_KINDS = ["administrative", "secondLook", "oneSided"] as const;

/** Another market's commitment to trade with this one. Without a price it is at the market. */
export interface CommitmentCommand extends Stamped {
  readonly type: "commitment";
  readonly venue: string;
  readonly commitmentId: string;
  readonly side: Side;
  readonly quantity: Shares;
  readonly price?: Price;
}

/** Another market says that its quote at `price` was traded through. */
export interface ItsComplaintCommand extends Stamped {
  readonly type: "itsComplaint";
  readonly venue: string;
  readonly price: Price;
}

interface PreOpeningMessage {
  readonly venue: string;
  readonly kind: (typeof PRE_OPENING_KINDS)[number];
  /** The range in which the market expects to open. */
  readonly low?: Price;
  readonly high?: Price;
  readonly side?: BuyOrSell;
  readonly quantity?: Shares;
}

export interface PreOpeningCommand extends Stamped, PreOpeningMessage {
  readonly type: "preOpening";
}

interface PreOpeningResponse {
  readonly mpid: string;
  readonly venue: string;
  readonly side: Side;
  readonly quantity: Shares;
  readonly price: Price;
}

export interface PreOpeningResponseCommand extends Stamped, PreOpeningResponse {
  readonly type: "preOpeningResponse";
  readonly role?: Role;
}

interface CommitmentDeclinedEvent extends Numbered, Cause {
  readonly type: "commitmentDeclined";
  readonly venue: string;
  readonly commitmentId: string;
}

/** Tells a market maker what another market has done, or says, about one of its orders. */
interface ItsNoticeEvent extends Numbered, OfOrder, Cause {
  readonly type: "itsNotice";
  readonly venue: string;
  readonly price: Price;
}

/** The message as it is received, without an `mpid`, and then each market maker's copy. */
interface PreOpeningEvent extends Numbered, PreOpeningMessage {
  readonly type: "preOpening";
  readonly mpid: string | null;
}

interface PreOpeningResponseEvent extends Numbered, PreOpeningResponse {
  readonly type: "preOpeningResponse";
}

/** An order's execution through the quote that `venue` had at `price`. */
interface TradeThrough extends OrderKey {
  readonly orderId: number;
  readonly venue: string;
  readonly price: Price;
}

export interface Linkage {
  /** The last round lot on any market, and whether the last change of price was upward. */
  tick: { readonly price: Price; readonly isPlus: boolean } | null;
  /** Today's, for which no complaint has come. */
  tradeThroughs: TradeThrough[];
  /** The markets that have asked for responses and have not yet opened. */
  opening: string[];
}

export type ItsTypes = {
  command: CommitmentCommand | ItsComplaintCommand | PreOpeningCommand | PreOpeningResponseCommand;
  event: CommitmentDeclinedEvent | ItsNoticeEvent | PreOpeningEvent | PreOpeningResponseEvent;
  attributes: {
    /** The one market to which the order goes as a commitment. */
    readonly commitTo?: string;
    /** The commitment has the order's own price, and not that market's quote (Rule 4759(c)(5)(B)). */
    readonly atBlockPrice?: boolean;
    readonly fillOrReturn?: boolean;
    readonly sweep?: boolean;
  };
  listing: {
    /** Whether it is one of the funds that may be traded through by three cents. */
    readonly deMinimis?: boolean;
    readonly obviousErrorPercent?: number;
    readonly tradeThroughGraceSeconds?: number;
  };
  notes: {
    /** It stands for another market's commitment. */
    readonly isCommitment?: boolean;
    /** When it last came to the book. */
    readonly quotedAt?: Instant;
  };
  state: { its?: Linkage };
};
