import type {
  AuxiliaryTerms,
  BreakTradeCommand,
  BrokenTrade,
  CorporateAction,
  DeclineLevel,
  EngineCommand,
  Listing,
  MarketMakerStanding,
  OrderAttributes,
  OrderKey,
  OrderTypeName,
  QuoteMode,
  RouteInstruction,
  Side,
  TimeInForce,
} from "./commands.ts";
import type { SystemEvent } from "./systems/types.ts";
import type { Day, Instant, Nanos } from "./time.ts";
import type { Price, Shares } from "./units.ts";

export const PHASES = ["closed", "entryOnly", "preMarket", "marketHours", "postMarket"] as const;
export type Phase = (typeof PHASES)[number];

export const CROSS_KINDS = ["open", "close", "halt", "ipo", "evi"] as const;
export type CrossKind = (typeof CROSS_KINDS)[number];

export const HALT_PERIODS = ["displayOnly", "extended", "preLaunch"] as const;
export type HaltPeriod = (typeof HALT_PERIODS)[number];

export const LIMIT_STATES = ["normal", "limitUp", "limitDown", "straddle"] as const;
export type LimitState = (typeof LIMIT_STATES)[number];

export const OFFICIAL_PRICE_SOURCES = [
  "cross",
  "firstSale",
  "lastSale",
  "consolidatedLastSale",
  "timeWeightedMidpoint",
  "vwap",
  "alternateExchange",
  "previousClose",
  "operator",
] as const;
export type OfficialPriceSource = (typeof OFFICIAL_PRICE_SOURCES)[number];

export type BuyOrSell = "buy" | "sell";

/** Why the system did something: a stable code, the paragraph that asks for it, and a plain sentence. */
export interface Cause {
  /** The API relies on `unknownSymbol`, `unknownOrder`, `duplicateOrderId` and `engineError`. */
  readonly reason: string;
  readonly rule: string | null;
  readonly message: string;
}

export interface Numbered {
  readonly symbol: string;
  readonly seq: number;
  readonly at: Instant;
}

export interface OfOrder extends OrderKey {
  /** Counts from 1 in each symbol. A replace keeps it. */
  readonly orderId: number;
}

export interface ListedEvent extends Numbered, Listing {
  readonly type: "listed";
}

export interface AcceptedEvent extends Numbered, OfOrder {
  readonly type: "accepted";
  readonly side: Side;
  readonly quantity: Shares;
  readonly price: Price | null;
  readonly orderType: OrderTypeName;
  readonly timeInForce: TimeInForce;
  readonly attributes: OrderAttributes;
}

export interface RejectedEvent extends Numbered, Cause {
  readonly type: "rejected";
  readonly mpid: string | null;
  readonly clientOrderId: string | null;
  readonly request: EngineCommand["type"];
}

export interface ReplacedEvent extends Numbered, OfOrder {
  readonly type: "replaced";
  readonly side: Side;
  readonly price: Price | null;
  readonly quantity: Shares;
  readonly openQuantity: Shares;
  readonly priorityKept: boolean;
}

/** The order now works at another price than before, or than its limit. The limit itself stands. */
export interface RepricedEvent extends Numbered, OfOrder, Cause {
  readonly type: "repriced";
  /** Null while it is off the book for want of a price. */
  readonly price: Price | null;
  readonly displayPrice: Price | null;
}

/** A cancel or replace that waits: for the opening cross (Rule 4752(a)(7)), or for a routed order's return. */
export interface SuspendedEvent extends Numbered, OfOrder, Cause {
  readonly type: "suspended";
  readonly request: "cancel" | "replace";
}

export interface CancelledEvent extends Numbered, OfOrder, Cause {
  readonly type: "cancelled";
  /** The shares removed. */
  readonly quantity: Shares;
  /** The shares left. At 0, all that the order displayed is gone too. */
  readonly openQuantity: Shares;
}

export interface TradeParty extends OfOrder {
  readonly side: Side;
  /** The shares left after this trade. */
  readonly openQuantity: Shares;
  /** The displayed piece that the trade reduces, if any. */
  readonly displayId: number | null;
}

export interface TradeEvent extends Numbered {
  readonly type: "trade";
  /** Counts from 1 in each symbol. */
  readonly tradeId: number;
  readonly price: Price;
  readonly quantity: Shares;
  readonly buy: TradeParty;
  readonly sell: TradeParty;
  readonly taker: BuyOrSell | null;
  readonly cross: CrossKind | null;
  /** Rule 4752(b)(4): marks a trade outside market hours. */
  readonly modifier: ".T" | null;
}

/** A bid and an offer. A missing side has no price and no shares. */
export interface Quotation {
  readonly bid: Price | null;
  readonly bidSize: Shares;
  readonly ask: Price | null;
  readonly askSize: Shares;
}

/** Another market's protected quote, as it now stands. One that has ceased to be protected has no sides. */
export interface AwayQuoteEvent extends Numbered, Quotation {
  readonly type: "awayQuote";
  readonly venue: string;
}

interface AwayExecution extends Numbered {
  readonly venue: string;
  readonly price: Price;
  readonly quantity: Shares;
}

export interface AwayTradeEvent extends AwayExecution {
  readonly type: "awayTrade";
}

/** A routed order's execution on another market. */
export interface AwayFillEvent extends AwayExecution, OfRoute {
  readonly type: "awayFill";
  readonly side: Side;
  readonly openQuantity: Shares;
}

interface OfRoute extends OfOrder {
  /** Counts from 1 in each symbol. */
  readonly routeId: number;
  readonly venue: string;
}

/** Shares leave for another market. If it is linked, a `routeReport` must come by `answerBy`. */
export interface RoutedEvent extends Numbered, OfRoute {
  readonly type: "routed";
  readonly side: Side;
  readonly instruction: RouteInstruction;
  readonly price: Price | null;
  readonly quantity: Shares;
  readonly iso: boolean;
  readonly linked: boolean;
  readonly answerBy: Instant | null;
}

/** A linked market is asked to give back what it still holds. */
export interface RecalledEvent extends Numbered, OfRoute {
  readonly type: "recalled";
}

export interface ReturnedEvent extends Numbered, OfRoute {
  readonly type: "returned";
  readonly quantity: Shares;
}

/** Rule 4758(d)(2): an execution of shares that had timed out. It is the venue's, and not the member's. */
export interface ErrorPositionEvent extends AwayExecution, OfRoute {
  readonly type: "errorPosition";
  readonly side: Side;
}

export interface AwayMarketEvent extends Numbered {
  readonly type: "awayMarket";
  readonly venue: string;
  readonly linked: boolean;
  readonly dark: boolean;
  readonly selfHelp: boolean;
}

export interface MarketMakerEvent extends Numbered {
  readonly type: "marketMaker";
  readonly mpid: string;
  readonly standing: MarketMakerStanding;
  readonly mode: QuoteMode;
}

export interface TradeBrokenEvent extends Numbered, BrokenTrade {
  readonly type: "tradeBroken";
  readonly reason: NonNullable<BreakTradeCommand["reason"]>;
}

/**
 * A piece joins the displayed book. It shrinks by each `trade` and `undisplayed` event that names its `displayId`,
 * and goes with a `cancelled` event that leaves its order no shares.
 */
export interface DisplayedEvent extends Numbered {
  readonly type: "displayed";
  /** Counts displayed pieces alone, so it reveals no hidden order and can be published. `orderId` cannot. */
  readonly displayId: number;
  readonly orderId: number;
  readonly side: BuyOrSell;
  readonly price: Price;
  readonly quantity: Shares;
  /** The MPID of an attributable order. */
  readonly attribution: string | null;
}

export interface UndisplayedEvent extends Numbered {
  readonly type: "undisplayed";
  readonly displayId: number;
  /** The shares that are no longer shown. */
  readonly quantity: Shares;
}

export interface CrossEvent extends Numbered {
  readonly type: "cross";
  readonly kind: CrossKind;
  readonly price: Price;
  readonly quantity: Shares;
}

export interface Imbalance {
  readonly referencePrice: Price | null;
  readonly paired: Shares;
  readonly imbalance: Shares;
  readonly side: BuyOrSell | null;
  readonly nearPrice: Price | null;
  readonly farPrice: Price | null;
  readonly market: BuyOrSell | null;
}

export interface ImbalanceEvent extends Numbered, Imbalance {
  readonly type: "imbalance";
  readonly kind: CrossKind;
  /** The Auction Reference Price and its collars, in a pause or a market-wide halt. */
  readonly auctionPrice?: Price;
  readonly lowerCollar?: Price;
  readonly upperCollar?: Price;
}

export interface ExplainedLevel {
  readonly price: Price;
  /** The shares that would buy and sell at this price. */
  readonly demand: Shares;
  readonly supply: Shares;
  readonly executed: Shares;
  /** Positive to buy, negative to sell. */
  readonly imbalance: Shares;
}

export interface ExplainedStep {
  readonly name: string;
  readonly kept: readonly { readonly low: Price; readonly high: Price }[];
}

/** How a cross finds its price. It counts hidden orders, so it is for the operator alone. */
export interface ExplanationEvent extends Numbered {
  readonly type: "explanation";
  /** Whether it was asked for, of a cross that is still to come. */
  readonly preview: boolean;
  readonly kind: CrossKind;
  readonly price: Price | null;
  /** What the last step measures from. */
  readonly target: Price | null;
  /** Highest first. */
  readonly levels: readonly ExplainedLevel[];
  readonly steps: readonly ExplainedStep[];
}

/** All three are null while there are no bands. */
export interface BandsEvent extends Numbered {
  readonly type: "bands";
  readonly referencePrice: Price | null;
  readonly lower: Price | null;
  readonly upper: Price | null;
}

export interface LimitStateEvent extends Numbered {
  readonly type: "limitState";
  readonly state: LimitState;
}

export interface CircuitBreakerEvent extends Numbered {
  readonly type: "circuitBreaker";
  readonly level: DeclineLevel;
  readonly halts: boolean;
}

export interface ShortSaleTestEvent extends Numbered, Cause {
  readonly type: "shortSaleTest";
  readonly active: boolean;
}

/** For the underwriter (Rule 4120(c)(8)(A)(i)). */
export interface ExpectedPriceEvent extends Numbered {
  readonly type: "expectedPrice";
  readonly mpid: string | null;
  readonly price: Price;
}

export interface OfficialPriceEvent extends Numbered {
  readonly type: "officialPrice";
  readonly kind: "open" | "close";
  readonly price: Price;
  readonly source: OfficialPriceSource;
}

export interface AuxiliaryEvent extends Numbered, AuxiliaryTerms {
  readonly type: "auxiliary";
}

export interface ContingencyEvent extends Numbered {
  readonly type: "contingency";
  /** Whether it came early enough for another exchange's close to stand for ours. */
  readonly alternateExchange: boolean;
}

export interface CorporateActionEvent extends Numbered, CorporateAction {
  readonly type: "corporateAction";
}

export interface ClosureEvent extends Numbered {
  readonly type: "closure";
  readonly date: Day;
  /** Null for the whole day. */
  readonly marketClose: Nanos | null;
  readonly lifted: boolean;
}

export interface StatusEvent extends Numbered {
  readonly type: "status";
  readonly phase: Phase;
  readonly halted: boolean;
  readonly reason: string | null;
  /** Nasdaq's reason code, such as T1. */
  readonly code: string | null;
  readonly period: HaltPeriod | null;
  /** When the display-only period is due to end, while one runs. */
  readonly resumesAt: Instant | null;
}

export interface BookRow extends OrderKey {
  readonly quantity: Shares;
  /** The ranked price. */
  readonly price: Price;
  readonly displayPrice: Price | null;
}

export interface BookEvent extends Numbered {
  readonly type: "book";
  readonly bids: readonly BookRow[];
  readonly asks: readonly BookRow[];
  /** Rule 4756(c)(2): what we send to the consolidated tape. */
  readonly quote: Quotation;
  readonly nbbo: Pick<Quotation, "bid" | "ask">;
}

export type EngineEvent =
  | ListedEvent
  | AcceptedEvent
  | RejectedEvent
  | ReplacedEvent
  | RepricedEvent
  | SuspendedEvent
  | CancelledEvent
  | TradeEvent
  | AwayQuoteEvent
  | AwayTradeEvent
  | AwayFillEvent
  | RoutedEvent
  | RecalledEvent
  | ReturnedEvent
  | ErrorPositionEvent
  | AwayMarketEvent
  | MarketMakerEvent
  | TradeBrokenEvent
  | DisplayedEvent
  | UndisplayedEvent
  | CrossEvent
  | ImbalanceEvent
  | ExplanationEvent
  | BandsEvent
  | LimitStateEvent
  | CircuitBreakerEvent
  | ShortSaleTestEvent
  | ExpectedPriceEvent
  | OfficialPriceEvent
  | AuxiliaryEvent
  | ContingencyEvent
  | CorporateActionEvent
  | ClosureEvent
  | StatusEvent
  | BookEvent
  | SystemEvent;

/** An event before the market numbers and stamps it. */
export type Announcement = EngineEvent extends infer E ? (E extends Numbered ? Omit<E, keyof Numbered> : never) : never;
