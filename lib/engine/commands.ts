import type { SystemAttributes, SystemCommand, SystemListing } from "./systems/types.ts";
import type { Day, Instant, Nanos } from "./time.ts";
import type { Price, Shares } from "./units.ts";

export const SIDES = ["buy", "sell", "sellShort", "sellShortExempt"] as const;
export type Side = (typeof SIDES)[number];

export const ORDER_TYPES = [
  "limit",
  "market",
  "priceToComply",
  "priceToDisplay",
  "priceToComplyPost",
  "nonDisplayed",
  "postOnly",
  "midpointPegPostOnly",
  "supplemental",
  "marketMakerPeg",
  "MOO",
  "LOO",
  "OIO",
  "MOC",
  "LOC",
  "IO",
  "MELO",
  "MELOCB",
  "fillOrKill",
  "hunter",
  "agencyAway",
  "principalInsideOnly",
] as const;
export type OrderTypeName = (typeof ORDER_TYPES)[number];

export const TIMES_IN_FORCE = [
  "SDAY",
  "SIOC",
  "SGTC",
  "SHEX",
  "MDAY",
  "MIOC",
  "MGTC",
  "GTMC",
  "GTCO",
  "GTX",
  "GTT",
  "EFT",
] as const;
export type TimeInForce = (typeof TIMES_IN_FORCE)[number];

export const EDITIONS = ["2020", "2006", "2004", "2003", "brut", "bonds", "evi"] as const;
export type Edition = (typeof EDITIONS)[number];

/** Rule 4701(c). */
export const ROLES = ["orderEntry", "marketMaker", "ecn"] as const;
export type Role = (typeof ROLES)[number];

export const REPRICE_CHOICES = ["adjust", "keep", "cancel", "display"] as const;
export type RepriceChoice = (typeof REPRICE_CHOICES)[number];

/** Rule 4703(d). */
export const PEGS = ["primary", "market", "midpoint"] as const;
export type Peg = (typeof PEGS)[number];

/** Rule 4757(a)(4). */
export const SELF_TRADE_MODES = ["decrement", "cancelOldest", "cancelNewest"] as const;
export type SelfTradeMode = (typeof SELF_TRADE_MODES)[number];

/**
 * Rule 4758(a)(1)(A). DOTM is a DOT order that becomes STGY, and DOTZ a DOTI order that skips the routing table.
 * From CROSS to THRU they are Brut's.
 */
export const ROUTES = [
  "DOT",
  "DOTM",
  "DOTI",
  "DOTZ",
  "STGY",
  "SKNY",
  "SCAN",
  "SKIP",
  "TFTY",
  "RTFY",
  "MOPP",
  "SAVE",
  "SOLV",
  "DIRECTED",
  "LIST",
  "CART",
  "QDRK",
  "QCST",
  "MOPB",
  "SCAR",
  "MIDP",
  "SPDY",
  "CROSS",
  "AGGRESSIVE",
  "SUPER",
  "DCROSS",
  "THRU",
  "ITS",
] as const;
export type RouteName = (typeof ROUTES)[number];

/** What another market is to do with routed shares: execute them at once, post them, or hold them for an auction. */
export const ROUTE_INSTRUCTIONS = ["immediate", "midpoint", "resting", "open", "reopen", "close"] as const;
export type RouteInstruction = (typeof ROUTE_INSTRUCTIONS)[number];

export const MARKET_MAKER_STANDINGS = ["active", "excused", "withdrawn", "suspended"] as const;
export type MarketMakerStanding = (typeof MARKET_MAKER_STANDINGS)[number];

/** Rules 4614 and 4619(d): how a market maker's quotes are marked. */
export const QUOTE_MODES = ["normal", "stabilizing", "penalty", "passive"] as const;
export type QuoteMode = (typeof QUOTE_MODES)[number];

export const CANCEL_ALL_REASONS = ["killSwitch", "disconnected", "suspended"] as const;
export const BREAK_REASONS = ["erroneous", "consent", "supervisory"] as const;

export const SECURITY_TYPES = ["stock", "etp", "right", "warrant"] as const;
export type SecurityType = (typeof SECURITY_TYPES)[number];

/** Rule 4703. They stand apart from an order's terms so that a plain order pays nothing for them. */
export interface OrderAttributes extends SystemAttributes {
  readonly expireAt?: Instant;
  readonly displayQuantity?: Shares;
  readonly displayRange?: Shares;
  readonly attributable?: boolean;
  readonly onReprice?: RepriceChoice;
  /** A Post-Only order is cancelled on entry where it would be repriced. */
  readonly cancelOnLock?: boolean;
  readonly peg?: Peg;
  /** Positive is more aggressive. */
  readonly pegOffset?: Price;
  readonly minQuantity?: Shares;
  readonly minQuantityEach?: boolean;
  /** The far end of the discretionary range, or its limit where the range is pegged. */
  readonly discretionPrice?: Price;
  readonly discretionPeg?: Peg;
  readonly discretionOffset?: Price;
  readonly iso?: boolean;
  readonly tradeNow?: boolean;
  readonly midpointTradeNow?: boolean;
  /** The order waits for this cross, as an LOO or LOC order does. */
  readonly cross?: "open" | "close";
  readonly selfTrade?: SelfTradeMode;
  readonly selfTradeGroup?: string;
  readonly route?: RouteName;
  /** The market of a DIRECTED order. */
  readonly destination?: string;
  /** For TFTY, RTFY, SAVE and SOLV: checks our book before any other. */
  readonly bookFirst?: boolean;
  /** Rule 4703(a)(7): a time of day. */
  readonly activateAt?: Nanos;
  /** Rule 4761(b). */
  readonly adjustForCorporateActions?: boolean;
}

export type AttributeName = keyof OrderAttributes;

/** How far a price may stray from a reference: the greater of a percentage of it and a minimum. */
export interface Tolerance {
  readonly percent: number;
  readonly minimum: Price;
}

/** The figures of the Limit Up-Limit Down Plan. Which percentage applies goes by the previous close. */
export interface PriceBandTerms {
  /** Above $3. */
  readonly tier1Percent: number;
  readonly tier2Percent: number;
  /** From $0.75 to $3. */
  readonly lowPricePercent: number;
  /** Below $0.75, the lesser of these two. */
  readonly pennyAmount: Price;
  readonly pennyPercent: number;
  /** The reference price moves only by so much, and then stands for so long. */
  readonly referenceMovePercent: number;
  readonly referenceSeconds: number;
  readonly limitStateSeconds: number;
}

/** Where a symbol's days differ from Nasdaq's. */
export interface CalendarTerms {
  readonly systemOpen?: Nanos;
  readonly marketOpen?: Nanos;
  readonly marketClose?: Nanos;
  readonly systemClose?: Nanos;
  /** Whether it keeps the US market's holidays and early closes. It does, if not said. */
  readonly holidays?: boolean;
  /** Whether it trades on weekends. */
  readonly weekends?: boolean;
}

/** A day on which the market does not open, or closes early. */
export interface Closure {
  readonly date: Day;
  readonly marketClose?: Nanos;
}

/** The figures that the rules leave to Nasdaq's management. */
export interface Settings {
  readonly crossThreshold: Tolerance;
  /** Rule 4702(b)(4)(A): the fee for taking and the rebate forgone below $1, as a percentage of the price. */
  readonly subDollarFeePercent: number;
  /** Rule 4702(b)(14). */
  readonly holdingPeriodMillis: number;
  /** Rule 4756(a)(4). */
  readonly dailyChangeLimit: number;
  /** Rule 4758(d)(1): how long a linked market may take to answer. */
  readonly routeTimeoutMillis: number;
  /** Rule 4752(d)(2)(F). */
  readonly openingTestA: Tolerance;
  readonly openingTestB: Tolerance;
  readonly openingTestC: Tolerance;
  readonly priceBands: PriceBandTerms;
}

export interface Listing extends SystemListing {
  readonly previousClose: Price | null;
  readonly rulebook: Edition;
  readonly roundLot: Shares;
  readonly tier: 1 | 2;
  readonly listingMarket: string;
  readonly securityType: SecurityType;
  /** Whether it has an opening and a closing cross. */
  readonly crosses: boolean;
  readonly luld: boolean;
  readonly limitOrderProtection: boolean;
  /** Rule 4120(a)(11), for a symbol without `luld`. */
  readonly singleStockPause: boolean;
  readonly calendar: CalendarTerms;
  readonly settings: Partial<Omit<Settings, "priceBands">> & { readonly priceBands?: Partial<PriceBandTerms> };
}

export interface Stamped {
  /** The venue's time. A stamp earlier than the last one counts as the last one. */
  readonly at: Instant;
}

export interface OrderKey {
  readonly mpid: string;
  readonly clientOrderId: string;
}

export interface ListCommand extends Stamped, Partial<Listing> {
  readonly type: "list";
  /** The venue's closures so far, for a symbol that is new. */
  readonly closures?: readonly Closure[];
}

export interface OrderCommand extends Stamped, OrderKey {
  readonly type: "order";
  readonly side: Side;
  readonly quantity: Shares;
  readonly price?: Price;
  readonly orderType?: OrderTypeName;
  readonly timeInForce?: TimeInForce;
  readonly attributes?: OrderAttributes;
  /** What the sender is in this symbol. A market maker, if not said. */
  readonly role?: Role;
  /** IM-6200-1(g): the sender's own limit on a routable order. */
  readonly mostRoutedShares?: Shares;
  /** A venue's limit on the sender's open orders in this symbol. It comes with the order, so a replay judges alike. */
  readonly mostOpenOrders?: number;
}

export interface CancelCommand extends Stamped, OrderKey {
  readonly type: "cancel";
  /** The shares to remove. All of them, if not said. */
  readonly quantity?: Shares;
  readonly errorCorrection?: boolean;
}

export interface ReplaceCommand extends Stamped, OrderKey {
  readonly type: "replace";
  readonly price?: Price;
  /** The new total, executed shares included. */
  readonly quantity?: Shares;
  readonly openQuantity?: Shares;
  /** Marks a sell order anew, as long, short or short exempt. */
  readonly side?: Side;
  readonly errorCorrection?: boolean;
}

export interface TradeNowCommand extends Stamped, OrderKey {
  readonly type: "tradeNow";
}

/** A side without a price is withdrawn. A size that is not said is a round lot. */
export interface TwoSides {
  readonly bid?: Price;
  readonly bidSize?: Shares;
  readonly ask?: Price;
  readonly askSize?: Shares;
}

export interface QuoteSides extends TwoSides {
  readonly bidReserve?: Shares;
  readonly askReserve?: Shares;
}

export interface QuoteCommand extends Stamped, QuoteSides {
  readonly type: "quote";
  readonly mpid: string;
  readonly role?: Role;
  readonly timeInForce?: TimeInForce;
  /** Takes the quote down until it is opened at 9:25: at these sides if any are given, or else at its last prices. */
  readonly closed?: boolean;
  /** Automatic Quote Refresh. */
  readonly refresh?: boolean;
  readonly refreshSize?: Shares;
  readonly refreshIncrement?: Price;
}

export interface AwayQuoteCommand extends Stamped, TwoSides {
  readonly type: "awayQuote";
  readonly venue: string;
}

export interface AwayTradeCommand extends Stamped {
  readonly type: "awayTrade";
  readonly venue: string;
  readonly price: Price;
  readonly quantity: Shares;
}

export interface CancelAllCommand extends Stamped {
  readonly type: "cancelAll";
  readonly mpid: string;
  /** Why, if it is not at the member's request. */
  readonly reason?: (typeof CANCEL_ALL_REASONS)[number];
}

/** Changes how another market is treated. What is not said stays as it is. */
export interface AwayMarketCommand extends Stamped {
  readonly type: "awayMarket";
  readonly venue: string;
  /** Whether orders reach it through the router. If not, it is simulated. */
  readonly linked?: boolean;
  /** Whether its quotes are not protected, nor published. */
  readonly dark?: boolean;
  /** Rule 611(b)(1) of Regulation NMS: its quotes are ignored. */
  readonly selfHelp?: boolean;
}

export interface RouteReportCommand extends Stamped {
  readonly type: "routeReport";
  readonly routeId: number;
  /** All the shares executed so far, and the price of those not reported before. */
  readonly executed: Shares;
  readonly price?: Price;
  /** Whether the other market holds none of it any longer. */
  readonly done?: boolean;
}

export interface MarketMakerCommand extends Stamped {
  readonly type: "marketMaker";
  readonly mpid: string;
  readonly standing: MarketMakerStanding;
  readonly mode?: QuoteMode;
}

export interface BrokenTrade {
  readonly tradeId: number;
  readonly tradedAt: Instant;
  readonly price: Price;
  readonly quantity: Shares;
  readonly buy: OrderKey;
  readonly sell: OrderKey;
}

export interface BreakTradeCommand extends Stamped, BrokenTrade {
  readonly type: "breakTrade";
  readonly reason?: (typeof BREAK_REASONS)[number];
}

export interface HaltCommand extends Stamped {
  readonly type: "halt";
  readonly reason?: string;
  /** For an IPO or a direct listing: its offering or reference price, and who launches it. */
  readonly price?: Price;
  readonly underwriter?: string;
}

export interface ResumeCommand extends Stamped {
  readonly type: "resume";
  readonly reason?: string;
  /** Crosses at once, whatever the imbalance. */
  readonly force?: boolean;
}

export const IPO_ACTIONS = ["ready", "approve", "postpone"] as const;

export interface IpoCommand extends Stamped {
  readonly type: "ipo";
  readonly action: (typeof IPO_ACTIONS)[number];
  /** The member that acts. The operator, if not said. */
  readonly mpid?: string;
  /** How far the cross may lie from the expected price. */
  readonly lowerBand?: Price;
  readonly upperBand?: Price;
}

export interface BandsCommand extends Stamped {
  readonly type: "bands";
  readonly referencePrice?: Price;
  readonly lower: Price;
  readonly upper: Price;
}

export type DeclineLevel = 1 | 2 | 3;

export interface CircuitBreakerCommand extends Stamped {
  readonly type: "circuitBreaker";
  readonly level: DeclineLevel;
}

export interface ShortSaleTestCommand extends Stamped {
  readonly type: "shortSaleTest";
  readonly active: boolean;
  /** Corrects the close from which a fall is measured. */
  readonly previousClose?: Price;
}

export interface OfficialCloseCommand extends Stamped {
  readonly type: "officialClose";
  readonly price: Price;
}

/** Rule 4754(b)(5). The times are times of day. */
export interface AuxiliaryTerms {
  readonly entryUntil?: Nanos;
  readonly changesUntil?: Nanos;
  readonly indicatorFrom?: Nanos;
  readonly indicatorEverySeconds?: number;
  readonly thresholdPercent?: number;
}

export interface AuxiliaryCommand extends Stamped, AuxiliaryTerms {
  readonly type: "auxiliary";
}

export interface ContingencyCommand extends Stamped {
  readonly type: "contingency";
}

export const OTHER_CORPORATE_ACTIONS = ["symbolChange", "listingChange", "optionalDividend", "distribution"] as const;

export interface CorporateAction {
  readonly exDate: Day;
  readonly cashDividend?: Price;
  /** New shares to old: "9:4". */
  readonly split?: string;
  readonly splitFirst?: boolean;
  readonly other?: (typeof OTHER_CORPORATE_ACTIONS)[number];
}

export interface CorporateActionCommand extends Stamped, CorporateAction {
  readonly type: "corporateAction";
}

export interface ClosureCommand extends Stamped, Closure {
  readonly type: "closure";
  readonly lifted?: boolean;
}

export interface ExplainCommand extends Stamped {
  readonly type: "explain";
}

export interface TickCommand extends Stamped {
  readonly type: "tick";
}

export interface BookCommand extends Stamped {
  readonly type: "book";
}

export type EngineCommand =
  | ListCommand
  | OrderCommand
  | CancelCommand
  | ReplaceCommand
  | TradeNowCommand
  | QuoteCommand
  | AwayQuoteCommand
  | AwayTradeCommand
  | CancelAllCommand
  | AwayMarketCommand
  | RouteReportCommand
  | MarketMakerCommand
  | BreakTradeCommand
  | HaltCommand
  | ResumeCommand
  | IpoCommand
  | BandsCommand
  | CircuitBreakerCommand
  | ShortSaleTestCommand
  | OfficialCloseCommand
  | AuxiliaryCommand
  | ContingencyCommand
  | CorporateActionCommand
  | ClosureCommand
  | ExplainCommand
  | TickCommand
  | BookCommand
  | SystemCommand;
