import type { Citations } from "../cause.ts";
import type {
  AttributeName,
  Listing,
  OrderTypeName,
  Peg,
  RepriceChoice,
  Settings,
  TimeInForce,
  Tolerance,
} from "../commands.ts";
import type { TieBreak } from "../crosses/tie-breaks.ts";
import type { HaltKind } from "../halts/reasons.ts";
import type { TimesInForce } from "../orders/time-in-force.ts";
import type { OrderTypes } from "../orders/types/table.ts";
import type { Strategies } from "../routing/strategies.ts";
import type { System } from "../systems/system.ts";
import type { Ticks } from "../ticks.ts";
import type { Nanos } from "../time.ts";
import type { Price, Shares } from "../units.ts";

/** The day's boundaries, as times of day. */
export interface Hours {
  /** Orders are taken from here. */
  readonly entry: Nanos;
  /** They can execute from here. */
  readonly trading: Nanos;
  readonly open: Nanos;
  readonly close: Nanos;
  readonly end: Nanos;
}

export type Change = "cancel" | "moreShares" | "betterPrice" | "other";

/** An on-cross order's cut-offs, each as a time before its cross. So they move with an early close. */
export interface CutOffs {
  readonly rule: string;
  readonly entry: Nanos;
  readonly changes: Nanos;
  /** Until here, a change that corrects a legitimate error is still allowed. */
  readonly corrections?: Nanos;
  readonly correctsByCancelOnly?: boolean;
  /** The changes that are allowed until the cross itself. */
  readonly improvements?: readonly Change[];
  /** Whether it is taken only in market hours. */
  readonly fromOpen?: boolean;
  /** From here, an order's price is checked against the indicator. */
  readonly lateEntry?: Nanos;
}

/** From `before` the cross, an indicator goes out at each `every`, until the next stage. */
interface IndicatorStage {
  readonly before: Nanos;
  readonly every: Nanos;
  /** Rule 4754(a)(10): without the near and far prices. */
  readonly early?: boolean;
  /** Whether its first indicator gives the First or Second Reference Price. */
  readonly setsReference?: boolean;
}

export interface CrossRules {
  readonly rule: string;
  readonly tieBreaks: readonly TieBreak[];
  /** What the last tie-break measures from. */
  readonly target: "midpoint" | "previousClose";
  readonly indicators: readonly IndicatorStage[];
  /** Whether the indicator's reference price pairs the continuous book too. */
  readonly referenceIncludesBook?: boolean;
  /** Whether imbalance-only orders at the cross price rank with the reserve. */
  readonly imbalanceOnlyRanksLast?: boolean;
  /** The threshold is measured from the mean price of this long before the cross, and not from the inside. */
  readonly benchmarkOver?: Nanos;
  /** In place of the usual threshold. */
  readonly threshold?: Tolerance;
  /** Rule 4752(d)(2)(F). */
  readonly hasPriceTests?: boolean;
  /** Rule 4754(b)(4)(A). */
  readonly hasTimeWeightedClose?: boolean;
}

interface OpeningRules extends CrossRules {
  /** From this long before the open, a market-hours order is late and requests to change one wait. */
  readonly lateBefore: Nanos;
  /** Late orders count as imbalance-only, or only take what the others leave. */
  readonly lateOrders: "imbalanceOnly" | "leftovers";
  /** Whether an early order's reserve ranks with the hidden shares. If not, all of it ranks as an LOO order. */
  readonly earlyReserveRanksLast: boolean;
  /** Whether a waking order that would lock the book waits In Queue until all the others stand. */
  readonly queuesLockingOrders: boolean;
}

interface PegRules {
  readonly kinds: readonly Peg[];
  readonly collar: Tolerance | null;
  /** Whether a displayed primary peg follows the other markets alone. */
  readonly displayedFollowsAway: boolean;
  /** Whether a primary peg with an offset is hidden, unless it is attributable. */
  readonly hidesOffsets: boolean;
  /** In the symbols that this market lists, pegs follow its quote alone. */
  readonly venue?: string;
}

interface RoutingRules {
  /** What other markets call this one. */
  readonly home: string;
  readonly strategies: Strategies;
  /** IM-6200-1(f), (g) and (i). */
  readonly collar: Tolerance | null;
  readonly volume: { readonly ofOrder: Shares; readonly inFiveSeconds: Shares } | null;
  /** Whether a market peg that has taken every quote is posted at the first price it was routed at. If not, it is cancelled. */
  readonly restsWhereRouted: boolean;
}

interface QuoteRules {
  readonly timeInForce: TimeInForce;
  /** Automatic Quote Refresh, with its defaults. */
  readonly refresh: { readonly size: Shares; readonly increment?: Price } | null;
  /** Whether quotes close with the market, to be opened again the next day. */
  readonly closeDaily: boolean;
}

/** The display-only period of one kind of halt. */
export interface DisplayOnly {
  readonly length: Nanos;
  readonly extension: Nanos;
  readonly maxExtensions: number;
  /** Whether an imbalance is judged by auction collars, and not by how the price moves. */
  readonly hasCollars?: boolean;
  /** Whether the underwriter ends it, and not the clock. */
  readonly hasPreLaunch?: boolean;
}

interface HaltRules {
  readonly tieBreaks: readonly TieBreak[];
  readonly periods: Readonly<Record<Exclude<HaltKind, "noCross">, DisplayOnly>>;
  readonly indicatorEvery: Nanos;
  /** A move of the reference price beyond this is an order imbalance. */
  readonly priceMove: Tolerance;
  /** Whether the move is from any of the last three indicators, or from the third last alone. */
  readonly comparesEveryReference: boolean;
  /** The cross follows the period after a random delay of up to this. */
  readonly maxRandomDelay: Nanos;
}

/** An edition of the rules, as data. The engine's logic never asks which year it is. */
export interface Rulebook extends Settings {
  readonly hours: Hours;
  readonly ticks: Ticks;
  /** The finer ticks that the limit of a midpoint order may have. */
  readonly midpointTicks?: Ticks;
  /** Whether even a cross must be on a tick, unless it is at the midpoint of the NBBO. */
  readonly tradesOnTicks?: boolean;
  readonly systems: readonly System[];
  /** What every listing under it has, whatever its `list` command says. */
  readonly fixedListing?: Partial<Listing>;
  readonly orderTypes: OrderTypes;
  readonly missingAttributes: readonly AttributeName[];
  /** Null for the edition whose paragraphs the code cites. */
  readonly citations: Citations | null;
  /** Whether Regulation NMS protects other markets' quotes. If not, the inside is ours alone. */
  readonly protectsQuotes: boolean;
  /** How far a protected quote may be traded through, in a symbol that is exempt. */
  readonly deMinimis?: Price;
  /** What becomes of an adjusted order that does not say. */
  readonly onReprice: RepriceChoice;
  /** If not, an order with a minimum quantity must be IOC. */
  readonly minimumQuantityRests: boolean;
  /** If not, discretion is used only on displayed shares or after a trade within its range. */
  readonly discretionSeesHidden: boolean;
  readonly limitOrderProtection: Tolerance | null;
  readonly hasPriceBands: boolean;
  readonly hasShortSaleTest: boolean;
  readonly quotes: QuoteRules;
  readonly timesInForce: TimesInForce;
  readonly cutOffs: Readonly<Partial<Record<OrderTypeName, CutOffs>>>;
  readonly opening: OpeningRules;
  readonly closing: CrossRules;
  readonly halts: HaltRules;
  readonly pegs: PegRules;
  readonly routing: RoutingRules;
}
