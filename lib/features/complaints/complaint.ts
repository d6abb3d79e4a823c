import type { BrokenTrade } from "../../engine/commands.ts";
import type { BuyOrSell, CrossKind } from "../../engine/events.ts";
import type { Instant } from "../../engine/time.ts";
import type { Price } from "../../engine/units.ts";

/** The grounds on which the operator acts on its own motion, each with its paragraph of Rule 11890. */
export const MOTION_RULES = {
  erroneous: "11890(b)(ii)",
  malfunction: "11890(b)(i)",
  priceBands: "11890(g)",
  multiDay: "11890(h)",
  halt: "11890(i)",
} as const;
export type MotionGround = keyof typeof MOTION_RULES;
export const MOTION_GROUNDS = Object.keys(MOTION_RULES) as MotionGround[];

export const FILINGS = ["timely", "routed", "outlier"] as const;
export type Filing = (typeof FILINGS)[number];

export const COMPLAINT_STATUSES = ["pending", "ruled", "appealed", "final", "withdrawn", "declined"] as const;
export type ComplaintStatus = (typeof COMPLAINT_STATUSES)[number];

export const RULINGS = ["break", "stand", "decline"] as const;
export const APPEAL_DECISIONS = ["affirm", "modify", "reverse", "remand"] as const;
export type AppealDecision = (typeof APPEAL_DECISIONS)[number];
/** What a ruling decides for one trade. */
export type TradeVerdict = "break" | "stand";

/** A trade, with what the journal says of the market just before it. */
export interface DisputedTrade extends BrokenTrade {
  readonly cross: CrossKind | null;
  readonly inMarketHours: boolean;
  /** The trade is part of the cross that ended a pause (Rule 4120(c)(10)). */
  readonly reopensPause: boolean;
  readonly lastSale: Price | null;
  readonly outsideBands: boolean;
  readonly verdict?: TradeVerdict;
  /** Whether the contra party has notice. */
  readonly notified?: boolean;
}

/** What the numerical guidelines depend on, besides the trade itself. */
export interface GuidelineInputs {
  readonly leverage: number;
  /** The number of securities with complaints about executions in the same five minutes. */
  readonly securities: number;
  /** Replaces the last sale as the reference price. */
  readonly referencePrice?: Price;
  /** Rule 11890(b)(i): a lower guideline. */
  readonly guidelinePercent?: number;
}

export interface Appeal {
  readonly mpid: string;
  readonly at: Instant;
  readonly tradeIds: readonly number[];
  /** Those who have agreed to withdraw it. */
  readonly withdrawals: readonly string[];
  readonly outcome?: AppealDecision | "withdrawn";
  readonly endedAt?: Instant;
}

interface Statement {
  /** Null for the operator. */
  readonly mpid: string | null;
  readonly at: Instant;
  readonly text: string;
}

/** A member's complaint, or the operator's own motion. */
export interface Complaint {
  readonly complaintId: string;
  readonly symbol: string;
  readonly ground: Filing | MotionGround;
  /** Null on the operator's own motion. */
  readonly complainant: { readonly mpid: string; readonly firm: string } | null;
  readonly filedAt: Instant;
  readonly ruleBy: Instant;
  readonly status: ComplaintStatus;
  readonly standard: GuidelineInputs;
  readonly trades: readonly DisputedTrade[];
  readonly statements: readonly Statement[];
  readonly appealBy?: Instant;
  /** Appeals of earlier rulings, which were remanded, stay here too. */
  readonly appeals: readonly Appeal[];
  /** Before a ruling, the MPIDs that agree to a break. After one, those that have waived or used their appeal. */
  readonly acceptances: readonly string[];
  readonly withdrawals: readonly string[];
  readonly withdrawalAskedAt?: Instant;
  readonly byConsent?: true;
  readonly closedAt?: Instant;
  /** Lets a retried request find the complaint that it created. */
  readonly requestId?: string;
}

/** A step that Rule 11890, or the state of a complaint, does not allow. */
export class ComplaintRefusal extends Error {
  readonly reason: string;
  readonly rule: string | null;

  constructor(reason: string, rule: string | null, message: string) {
    super(message);
    this.name = "ComplaintRefusal";
    this.reason = reason;
    this.rule = rule;
  }
}

export function sidesOf(trade: DisputedTrade, mpid: string): BuyOrSell[] {
  return (["buy", "sell"] as const).filter((side) => trade[side].mpid === mpid);
}

export function partiesTo(trades: readonly DisputedTrade[]): string[] {
  return [...new Set(trades.flatMap(({ buy, sell }) => [buy.mpid, sell.mpid]))];
}

/** A member's own trades, of which it has notice. */
export function tradesKnownTo({ trades, complainant }: Complaint, mpid: string): DisputedTrade[] {
  return trades.filter((trade) => sidesOf(trade, mpid).length > 0 && (trade.notified || complainant?.mpid === mpid));
}

export function isClosed({ closedAt }: Complaint): boolean {
  return closedAt !== undefined;
}
