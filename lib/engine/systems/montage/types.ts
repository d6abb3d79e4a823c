// The types that the montage adds to the engine's commands, events and state.

import type { Edition, Stamped } from "../../commands.ts";
import type { BuyOrSell, Numbered } from "../../events.ts";
import type { Sign } from "../../prices.ts";
import type { Instant } from "../../time.ts";
import type { Price, Shares } from "../../units.ts";

export const MONTAGE_COMMANDS: readonly string[] = ["montage"];

export const EDITIONS_WITH_MONTAGE: readonly Edition[] = ["2003", "2004"];

/** Rule 4707(b)(2): the name under which anonymous shares are shown. */
export const SIZE = "SIZE";

interface MontageCommand extends Stamped {
  readonly type: "montage";
}

interface MontageLevel {
  readonly price: Price;
  readonly quantity: Shares;
}

export interface MontageQuote extends MontageLevel {
  readonly mpid: string;
}

/** The bids or the offers, in round lots. */
export interface MontageSide {
  /** Each participant's best, and SIZE, by price and time (Rule 4701(x)). */
  readonly quotes: readonly MontageQuote[];
  /** The five best prices (Rule 4701(ee)). */
  readonly levels: readonly MontageLevel[];
  /** All the shares at the other prices (Rule 4707(d)). */
  readonly beyond: Shares;
}

interface QuotationMontageEvent extends Numbered {
  readonly type: "quotationMontage";
  readonly bids: MontageSide;
  readonly asks: MontageSide;
}

/** One side of a market maker's duty to quote (Rule 4707(a)(3)). */
export interface Obligation {
  readonly mpid: string;
  readonly sign: Sign;
  readonly refresh: { readonly size: Shares; readonly increment: Price } | null;
  /** At the last check: the price of its quote, and its best attributable price. Null without a round lot. */
  quoted: Price | null;
  shown: Price | null;
  /** While the side is closed: its last price, and the end of its grace period. */
  grace: { readonly lastPrice: Price; readonly until: Instant } | null;
}

interface Quoting {
  obligations: Obligation[];
  /** The last trade when the quotes were last checked. */
  lastTradeSeen: number;
  /** The inside as it last stood, on a side that may be empty now. */
  readonly lastInside: Record<BuyOrSell, Price | null>;
}

export type MontageTypes = {
  command: MontageCommand;
  event: QuotationMontageEvent;
  attributes: {
    /** Rule 4715(c)(2) and (3). */
    readonly doNotReduce?: boolean;
    readonly doNotIncrease?: boolean;
  };
  notes: {
    /** The size that a quote with a reserve displays, once that has been changed in place. */
    readonly displaySize?: Shares;
  };
  state: { quoting?: Quoting };
  transient: {
    /** Whether another market may have executed a quote since the quotes were last checked. */
    hasAwayExecution?: boolean;
  };
};
