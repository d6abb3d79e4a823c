import type { Edition, Side } from "../../engine/commands.ts";
import type { BlockCategory } from "./blocks.ts";
import type { Rate } from "./charge.ts";
import type { LiquidityFlag } from "./liquidity.ts";

/** The fees and the settlement cycle of a trade date. */
export interface Schedule {
  readonly rates: Readonly<Record<LiquidityFlag, Rate>>;
  /** Business days from trade to settlement, by the symbol's edition. */
  readonly settlementDays: Readonly<Record<Edition, number>>;
}

/** A change to the schedule. Fields that it omits keep their values. */
export interface Amendment {
  readonly rates?: Partial<Record<LiquidityFlag, Partial<Rate>>>;
  readonly settlementDays?: Partial<Record<Edition, number>>;
}

/** Money is decimal text in dollars, and is never rounded. */
export interface Obligation {
  readonly account: string;
  readonly clearingFirm: string;
  readonly symbol: string;
  readonly settlementDate: string;
  readonly bought: number;
  readonly sold: number;
  /** Positive to receive, and negative to deliver or pay. */
  readonly shares: number;
  readonly money: string;
}

export const TRADE_STATUSES = ["lockedIn", "broken", "reversal"] as const;

/** One side of a contract. */
export interface ClearedTrade {
  readonly account: string;
  readonly clearingFirm: string;
  readonly symbol: string;
  readonly time: string;
  readonly settlementDate: string;
  readonly tradeId: number | null;
  readonly venue: string | null;
  readonly clientOrderId: string | null;
  readonly side: Side;
  readonly quantity: number;
  readonly price: string;
  readonly liquidity: LiquidityFlag | null;
  readonly fee: string;
  readonly contra: string | null;
  readonly status: (typeof TRADE_STATUSES)[number];
}

export interface FeeLine {
  readonly item: LiquidityFlag | "complaint" | "appeal";
  readonly belowDollar: boolean;
  /** Of executions, complaints or appeals. */
  readonly count: number;
  readonly quantity: number;
  /** A rebate is negative. */
  readonly fee: string;
}

export interface FeeStatement {
  readonly account: string;
  readonly clearingFirm: string;
  readonly lines: readonly FeeLine[];
  readonly total: string;
}

export interface MeloWeek {
  /** Its Monday. */
  readonly week: string;
  readonly publishedOn: { readonly tier1: string; readonly tier2: string };
  readonly symbols: readonly { readonly symbol: string; readonly trades: number; readonly shares: number }[];
}

export interface MeloMonth {
  readonly month: string;
  readonly publishedOn: string;
  /** Empty until `publishedOn`. */
  readonly blocks: readonly { readonly category: BlockCategory; readonly trades: number; readonly shares: number }[];
}
