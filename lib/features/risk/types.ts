// What the risk routes take and answer. Money is in dollars, as text.

export const MEASURES = ["grossExecuted", "grossNotional", "purchases", "sales"] as const;
export type Measure = (typeof MEASURES)[number];

export const DECISIONS = ["accept", "decline"] as const;
export type Decision = (typeof DECISIONS)[number];

export const NOTICE_KINDS = [
  "levelApproached",
  "levelBreached",
  "reinstated",
  "preAlert",
  "thresholdExceeded",
  "tradeForReview",
  "tradeReviewed",
  "disconnected",
] as const;

/** IM-6200-1(a), (b), (h) and (j). */
export interface RiskControls<Money = string> {
  readonly mostShares: number | null;
  readonly mostNotional: Money | null;
  readonly refuseIso: boolean;
  readonly refuseDuplicates: boolean;
}

/** Rule 6130(a). */
export interface RiskLevels<Money = string> {
  readonly grossExecuted: Money | null;
  readonly grossNotional: Money | null;
}

/** Rule 6120(b)(2) and (6). */
export interface RiskThresholds<Money = string> {
  readonly purchases: Money | null;
  readonly sales: Money | null;
  readonly sizeableLimit: Money;
  readonly singleTradeLimit: Money | null;
  /** The decision for a trade that is not reviewed in time. */
  readonly byDefault: Decision;
}

export interface RiskSummary {
  readonly mpid: string;
  readonly clearingFirm: string | null;
  /** Who is responsible for the levels: the member, or its clearing firm. */
  readonly levelsSetBy: string;
  readonly levels: RiskLevels;
  readonly breach: {
    readonly time: string;
    readonly measure: Measure;
    readonly exposure: string;
    readonly level: string;
  } | null;
}

export interface HeartbeatView {
  /** Real times, in ISO 8601. */
  readonly lapsesAt: string | null;
  readonly lastLapsedAt: string | null;
}

export interface RiskView extends RiskSummary {
  readonly controls: RiskControls;
  readonly mostRoutedShares: number | null;
  readonly thresholds: RiskThresholds;
  /** Null for a member that has neither levels nor thresholds. */
  readonly exposure: (Readonly<Record<Measure, string>> & { readonly openOrders: number }) | null;
  readonly heartbeat: HeartbeatView;
}

export interface RiskNotice {
  readonly noticeId: string;
  readonly mpid: string;
  readonly time: string;
  readonly kind: (typeof NOTICE_KINDS)[number];
  readonly rule: string;
  readonly message: string;
  readonly measure?: Measure;
  readonly percent?: number;
  readonly exposure?: string;
  readonly level?: string;
  readonly cancelledOrders?: number;
  readonly openOrders?: number;
  readonly reviewId?: string;
}

export interface TradeReview {
  readonly reviewId: string;
  readonly mpid: string;
  readonly symbol: string;
  readonly clientOrderId: string;
  readonly side: "buy" | "sell";
  readonly quantity: number;
  readonly price: string;
  readonly value: string;
  readonly time: string;
  readonly limit: "singleTradeLimit" | "sizeableLimit";
  readonly decideBy: string;
  /** Null until it is decided. */
  readonly decision: Decision | null;
  readonly byDefault: boolean;
}
