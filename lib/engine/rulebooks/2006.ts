import { type Lifetime, timesInForce } from "../orders/time-in-force.ts";
import { marketOrder } from "../orders/types/market.ts";
import { nonDisplayed } from "../orders/types/non-displayed.ts";
import { orderType } from "../orders/types/order-type.ts";
import { hidingPriceToComply } from "../orders/types/price-to-comply.ts";
import { attributableOrder, priceToComplyPost } from "../orders/types/price-to-display.ts";
import { byName, ON_CROSS_TYPES } from "../orders/types/table.ts";
import { STRATEGIES_2006 } from "../routing/strategies.ts";
import { MINUTE, SECOND, timeOfDay } from "../time.ts";
import { CENT } from "../units.ts";
import { rules2020 } from "./2020.ts";
import type { Rulebook } from "./rulebook.ts";

const onClose = { entry: 10 * MINUTE, changes: 10 * MINUTE, corrections: 5 * MINUTE, correctsByCancelOnly: true };

/** The single book of February 2006, in which Nasdaq joined its three systems. */
export const rules2006: Rulebook = {
  ...rules2020,
  hours: { ...rules2020.hours, entry: timeOfDay(7), trading: timeOfDay(7) },
  orderTypes: byName(
    hidingPriceToComply,
    priceToComplyPost,
    attributableOrder,
    nonDisplayed,
    orderType({ ...marketOrder, adjust: hidingPriceToComply.adjust }),
    ...ON_CROSS_TYPES,
  ),
  missingAttributes: [
    "displayRange",
    "onReprice",
    "minQuantityEach",
    "discretionPeg",
    "tradeNow",
    "midpointTradeNow",
    "cross",
    "selfTrade",
  ],
  citations: [
    ["4701(k)", "4613(a)"],
    ["4701", "4751"],
    ["4702(b)(3)", "4751(f)(7)"],
    ["4702(b)(8)", "4752(a)(4)"],
    ["4702(b)(9)", "4752(a)(3)"],
    ["4702(b)(10)", "4752(a)(6)"],
    ["4702(b)(11)", "4754(a)(5)"],
    ["4702(b)(12)", "4754(a)(4)"],
    ["4702(b)(13)", "4754(a)(3)"],
    ["4702", "4755(a)(1)(B)"],
    ["4703(a)", "4751(h)"],
    ["4703(b)", "4751(g)"],
    ["4703(c)", "4755(a)(1)(A)"],
    ["4703(d)", "4751(f)(4)"],
    ["4703(e)", "4751(f)(5)"],
    ["4703(g)", "4751(f)(1)"],
    ["4703(h)", "4751(f)(2)"],
    ["4703(j)", "4751(f)(6)"],
    ["4751(f)(7)", "4751(f)(7)"],
    ["4751(f)(8)", "4751(f)(8)"],
    ["4751(e)(1)", "4751(e)(1)"],
  ],
  onReprice: "keep",
  minimumQuantityRests: false,
  discretionSeesHidden: false,
  limitOrderProtection: null,
  hasPriceBands: false,
  hasShortSaleTest: false,
  quotes: { timeInForce: "SGTC", refresh: { size: 100, increment: 25 * CENT }, closeDaily: false },
  timesInForce: timesInForce({
    ...rules2020.timesInForce,
    GTMC: { ...(rules2020.timesInForce.GTMC as Lifetime), afterClose: "SIOC" },
  }),
  routing: { home: "NASDAQ", strategies: STRATEGIES_2006, collar: null, volume: null, restsWhereRouted: true },
  cutOffs: {
    ...rules2020.cutOffs,
    OIO: { rule: "4752(a)(6)", entry: 0, changes: 2 * MINUTE, improvements: ["moreShares"] },
    MOC: { rule: "4754(a)(5)", ...onClose },
    LOC: { rule: "4754(a)(4)", ...onClose },
    IO: { rule: "4754(a)(3)", ...onClose, entry: 0, improvements: ["moreShares"] },
  },
  opening: {
    ...rules2020.opening,
    hasPriceTests: false,
    indicators: [{ before: 2 * MINUTE, every: 5 * SECOND }],
    referenceIncludesBook: true,
  },
  closing: {
    ...rules2020.closing,
    hasTimeWeightedClose: false,
    indicators: [{ before: 10 * MINUTE, every: 5 * SECOND }],
    referenceIncludesBook: true,
  },
  halts: {
    ...rules2020.halts,
    periods: {
      ...rules2020.halts.periods,
      regular: { length: 5 * MINUTE, extension: MINUTE, maxExtensions: 1 },
      firstPricing: { length: 15 * MINUTE, extension: 5 * MINUTE, maxExtensions: 3 },
    },
    indicatorEvery: 5 * SECOND,
    priceMove: { percent: 10, minimum: 50 * CENT },
    comparesEveryReference: false,
    maxRandomDelay: 15 * SECOND,
  },
  pegs: { kinds: ["primary", "market"], collar: null, displayedFollowsAway: false, hidesOffsets: false },
};
