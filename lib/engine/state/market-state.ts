import type { AuxiliaryTerms, CancelCommand, Closure, CorporateAction, Listing, ReplaceCommand } from "../commands.ts";
import type { Cause, Imbalance, Phase } from "../events.ts";
import type { Halt } from "../halts/halt.ts";
import type { TradeIdRun } from "../members/broken-trades.ts";
import type { Quoter } from "../orders/quotes.ts";
import type { Away } from "../protections/away-markets.ts";
import type { Bands } from "../protections/bands.ts";
import type { SalesSecond } from "../protections/recent-sales.ts";
import type { RoutedVolume } from "../routing/checks.ts";
import type { LapsedLeg } from "../routing/route-state.ts";
import type { SystemState } from "../systems/types.ts";
import type { Instant } from "../time.ts";
import type { Price, Shares } from "../units.ts";

/** What is forgotten when the next trading day begins. */
export interface Today {
  lastSale: Price | null;
  firstMarketHoursSale: Price | null;
  lastMarketHoursSale: Price | null;
  /** Our last sale from 9:15 to the close. */
  lastRecentSale: Price | null;
  /** The last round lot traded on any market. */
  lastConsolidatedSale: Price | null;
  lastMarketHoursConsolidatedSale: Price | null;
  lowestSale: Price | null;
  recentSales: SalesSecond[];
  /** What traded in the last seconds before the open, where the edition's threshold rests on it. */
  preOpen: { shares: Shares; value: number };
  /** What stands in for a closing cross: the last five minutes' sales, and an ETP's midpoints. */
  closingSales: { shares: Shares; value: number };
  midpoints: { sum: number; count: number };
  officialOpen: Price | null;
  officialClose: Price | null;
  /** The close and the bands that came from outside. */
  fedClose: Price | null;
  fedBands: Pick<Bands, "reference" | "lower" | "upper"> | null;
  /** The highest circuit breaker that has halted the market, and the end of that halt. */
  marketWideLevel: number;
  marketWideUntil: Instant | null;
  auxiliary: AuxiliaryTerms | null;
  /** Early means by 15:00 (Rule 4754(b)(7)(A)). */
  contingency: "early" | "late" | null;
  /** The latest indicator of the opening or closing cross to come. */
  indicator: Imbalance | null;
  /** The First and Second Reference Prices of Rule 4754(a)(9) and (11), rounded to a tick. */
  closingReferences: Price[];
  /** Requests that wait for the opening cross (Rule 4752(a)(7)). */
  suspended: ((CancelCommand | ReplaceCommand) & { readonly cause?: Cause })[];
  routedVolume: RoutedVolume[];
}

/** A symbol's state apart from its orders. It is plain data, and small enough to record whole with each change. */
export interface MarketState extends SystemState {
  listed: boolean;
  listing: Listing;
  previousClose: Price | null;
  phase: Phase;
  halt: Halt | null;
  today: Today;
  bands: Bands | null;
  shortSaleTest: "triggeredToday" | "lastDay" | null;
  closures: Closure[];
  /** Those whose ex-date is still to come. */
  corporateActions: CorporateAction[];
  away: Away;
  routing: { routeIds: number; lapsed: LapsedLeg[] };
  brokenTrades: TradeIdRun[];
  /** The members that have sent a two-sided quote. */
  quoters: Quoter[];
  /** The state of the generator of random numbers. */
  random: number;
  /** Each counter holds the last number that it gave. */
  seq: number;
  orderIds: number;
  tradeIds: number;
  displayIds: number;
  stamps: number;
}

export const DEFAULT_LISTING: Listing = {
  previousClose: null,
  rulebook: "2020",
  roundLot: 100,
  tier: 1,
  listingMarket: "NASDAQ",
  securityType: "stock",
  crosses: true,
  luld: true,
  limitOrderProtection: true,
  singleStockPause: false,
  calendar: {},
  settings: {},
};

export function newDay(): Today {
  return {
    lastSale: null,
    firstMarketHoursSale: null,
    lastMarketHoursSale: null,
    lastRecentSale: null,
    lastConsolidatedSale: null,
    lastMarketHoursConsolidatedSale: null,
    lowestSale: null,
    recentSales: [],
    preOpen: { shares: 0, value: 0 },
    closingSales: { shares: 0, value: 0 },
    midpoints: { sum: 0, count: 0 },
    officialOpen: null,
    officialClose: null,
    fedClose: null,
    fedBands: null,
    marketWideLevel: 0,
    marketWideUntil: null,
    auxiliary: null,
    contingency: null,
    indicator: null,
    closingReferences: [],
    suspended: [],
    routedVolume: [],
  };
}

export function unlisted(): MarketState {
  return {
    listed: false,
    listing: DEFAULT_LISTING,
    previousClose: null,
    phase: "closed",
    halt: null,
    today: newDay(),
    bands: null,
    shortSaleTest: null,
    closures: [],
    corporateActions: [],
    away: { changes: 0, markets: [], quotes: [], bid: null, ask: null },
    routing: { routeIds: 0, lapsed: [] },
    brokenTrades: [],
    quoters: [],
    random: 0,
    seq: 0,
    orderIds: 0,
    tradeIds: 0,
    displayIds: 0,
    stamps: 0,
  };
}
