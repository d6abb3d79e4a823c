import { PEGS } from "../commands.ts";
import { TIE_BREAKS_2020 } from "../crosses/tie-breaks.ts";
import { during, timesInForce } from "../orders/time-in-force.ts";
import { ORDER_TYPES_2020 } from "../orders/types/table.ts";
import { STRATEGIES_2020 } from "../routing/strategies.ts";
import { PENNIES } from "../ticks.ts";
import { MINUTE, SECOND, timeOfDay } from "../time.ts";
import { CENT } from "../units.ts";
import type { Rulebook } from "./rulebook.ts";

const UNBOUNDED = Number.POSITIVE_INFINITY;
const TEN_PERCENT = { percent: 10, minimum: 50 * CENT };

const systemHours = during("preMarket", "marketHours", "postMarket");
const untilClose = during("preMarket", "marketHours");
const marketHours = during("marketHours");
const dayAndNight = { ...systemHours, closed: true };

export const rules2020: Rulebook = {
  hours: {
    entry: timeOfDay(4),
    trading: timeOfDay(4),
    open: timeOfDay(9, 30),
    close: timeOfDay(16),
    end: timeOfDay(20),
  },
  ticks: PENNIES,
  systems: [],
  orderTypes: ORDER_TYPES_2020,
  missingAttributes: [],
  citations: null,
  protectsQuotes: true,
  onReprice: "adjust",
  minimumQuantityRests: true,
  discretionSeesHidden: true,
  limitOrderProtection: TEN_PERCENT,
  hasPriceBands: true,
  hasShortSaleTest: true,
  quotes: { timeInForce: "SDAY", refresh: null, closeDaily: false },
  timesInForce: timesInForce({
    SIOC: { rule: "4703(a)(1)", enteredIn: systemHours, inForceIn: systemHours, expires: "atEnd" },
    MIOC: { rule: "4703(a)(1)", enteredIn: untilClose, inForceIn: marketHours, expires: "atClose" },
    SDAY: { rule: "4703(a)(2)", enteredIn: systemHours, inForceIn: systemHours, expires: "atEnd" },
    SGTC: { rule: "4703(a)(3)", enteredIn: systemHours, inForceIn: dayAndNight, expires: "afterYear" },
    MGTC: { rule: "4703(a)(3)", enteredIn: systemHours, inForceIn: marketHours, expires: "afterYear" },
    SHEX: { rule: "4703(a)(4)", enteredIn: systemHours, inForceIn: systemHours, expires: "atEnd" },
    MDAY: { rule: "4703(a)(5)", enteredIn: untilClose, inForceIn: marketHours, expires: "atClose" },
    GTMC: { rule: "4703(a)(6)", enteredIn: untilClose, inForceIn: untilClose, expires: "atClose" },
  }),
  cutOffs: {
    MOO: { rule: "4702(b)(8)(A)", entry: 2 * MINUTE, changes: 2 * MINUTE },
    LOO: { rule: "4702(b)(9)(A)", entry: 2 * MINUTE, changes: 2 * MINUTE },
    OIO: { rule: "4702(b)(10)(A)", entry: 0, changes: 2 * MINUTE },
    MOC: { rule: "4702(b)(11)(A)", entry: 5 * MINUTE, changes: 10 * MINUTE, corrections: 2 * MINUTE },
    LOC: {
      rule: "4702(b)(12)(A)",
      entry: 2 * MINUTE,
      changes: 10 * MINUTE,
      corrections: 2 * MINUTE,
      lateEntry: 5 * MINUTE,
    },
    IO: { rule: "4702(b)(13)(A)", entry: 0, changes: 10 * MINUTE, corrections: 2 * MINUTE },
  },
  opening: {
    rule: "4752(d)",
    tieBreaks: TIE_BREAKS_2020,
    target: "midpoint",
    indicators: [{ before: 2 * MINUTE, every: SECOND }],
    lateBefore: 2 * MINUTE,
    lateOrders: "imbalanceOnly",
    earlyReserveRanksLast: false,
    queuesLockingOrders: false,
    hasPriceTests: true,
  },
  closing: {
    rule: "4754(b)",
    tieBreaks: TIE_BREAKS_2020,
    target: "midpoint",
    indicators: [
      { before: 10 * MINUTE, every: 10 * SECOND, early: true, setsReference: true },
      { before: 5 * MINUTE, every: SECOND, setsReference: true },
    ],
    hasTimeWeightedClose: true,
  },
  halts: {
    tieBreaks: TIE_BREAKS_2020,
    periods: {
      regular: { length: 5 * MINUTE, extension: MINUTE, maxExtensions: UNBOUNDED },
      pause: { length: 5 * MINUTE, extension: 5 * MINUTE, maxExtensions: UNBOUNDED, hasCollars: true },
      marketWide: { length: 15 * MINUTE, extension: 5 * MINUTE, maxExtensions: UNBOUNDED, hasCollars: true },
      firstPricing: { length: 10 * MINUTE, extension: 0, maxExtensions: 0, hasPreLaunch: true },
    },
    comparesEveryReference: true,
    maxRandomDelay: 0,
    indicatorEvery: SECOND,
    priceMove: { percent: 5, minimum: 50 * CENT },
  },
  crossThreshold: TEN_PERCENT,
  openingTestA: TEN_PERCENT,
  openingTestB: TEN_PERCENT,
  openingTestC: TEN_PERCENT,
  priceBands: {
    tier1Percent: 5,
    tier2Percent: 10,
    lowPricePercent: 20,
    pennyAmount: 15 * CENT,
    pennyPercent: 75,
    referenceMovePercent: 1,
    referenceSeconds: 30,
    limitStateSeconds: 15,
  },
  pegs: { kinds: PEGS, collar: { percent: 5, minimum: 25 * CENT }, displayedFollowsAway: true, hidesOffsets: true },
  routing: {
    home: "NASDAQ",
    strategies: STRATEGIES_2020,
    collar: { percent: 5, minimum: 25 * CENT },
    volume: { ofOrder: 25_000, inFiveSeconds: 9_500_000 },
    restsWhereRouted: false,
  },
  routeTimeoutMillis: 10_000,
  subDollarFeePercent: 0.3,
  holdingPeriodMillis: 10,
  dailyChangeLimit: 100_000,
};
