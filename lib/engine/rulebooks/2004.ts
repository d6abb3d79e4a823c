import { TIE_BREAKS_2004 } from "../crosses/tie-breaks.ts";
import { during, timesInForce } from "../orders/time-in-force.ts";
import { byName, ON_CROSS_TYPES } from "../orders/types/table.ts";
import { montage2004 } from "../systems/montage/index.ts";
import { superMontageWith } from "../systems/supermontage/index.ts";
import { SUPERMONTAGE_TYPES } from "../systems/supermontage/order-types.ts";
import { MINUTE, SECOND, timeOfDay } from "../time.ts";
import { rules2006 } from "./2006.ts";
import type { Rulebook } from "./rulebook.ts";

const untilClose = during("entryOnly", "preMarket", "marketHours");
const systemHours = { ...untilClose, postMarket: true };
const extendedHours = during("preMarket", "marketHours");
const regularHours = during("marketHours");
const REGULAR = "4706(a)(1)(B)(iv)";

const IMPROVEMENTS = ["moreShares", "betterPrice"] as const;
const CLOSING = "2005 description, X";
const onClose = { rule: CLOSING, entry: 10 * MINUTE, changes: 10 * MINUTE, fromOpen: true };

/**
 * The opening process of June 2004, with the closing cross as Nasdaq described it in 2005.
 * Its X, IOX, Day, IOC and GTC are SDAY, SIOC, MDAY, MIOC and MGTC. SHEX is for directed orders.
 */
export const rules2004: Rulebook = {
  ...rules2006,
  hours: {
    entry: timeOfDay(7, 30),
    trading: timeOfDay(9, 25),
    open: timeOfDay(9, 30),
    close: timeOfDay(16),
    end: timeOfDay(18, 30),
  },
  systems: [superMontageWith({ keepsSummaryForEcns: true }), montage2004],
  orderTypes: byName(...SUPERMONTAGE_TYPES, ...ON_CROSS_TYPES),
  missingAttributes: [...rules2006.missingAttributes, "iso", "minQuantity", "route"],
  citations: [
    ["4702(b)(8)", "4704(a)(4)"],
    ["4702(b)(9)", "4704(a)(3)"],
    ["4702(b)(10)", "4704(a)(6)"],
    ["4702(b)(11)", CLOSING],
    ["4702(b)(12)", CLOSING],
    ["4702(b)(13)", CLOSING],
    ["4752(a)(7)", "4704(a)(8)"],
    ["4752(c)", "4704(c)"],
    ["4756(b)", "4707"],
    ["4701(k)", "4613(a)"],
    ["4761", "4715"],
    ["4702", "4706(a)(1)(B)"],
    ["4703", "4706(a)(1)(B)"],
    ["4756", "4706(a)(1)(B)"],
  ],
  protectsQuotes: false,
  discretionSeesHidden: true,
  quotes: { timeInForce: "SDAY", refresh: { size: 1_000 }, closeDaily: true },
  timesInForce: timesInForce({
    SDAY: { rule: "4701(ss)", enteredIn: untilClose, inForceIn: extendedHours, expires: "atClose" },
    SIOC: { rule: "4701(uu)", enteredIn: extendedHours, inForceIn: extendedHours, expires: "atClose" },
    MDAY: { rule: REGULAR, enteredIn: untilClose, inForceIn: regularHours, expires: "atClose" },
    MIOC: { rule: REGULAR, enteredIn: untilClose, inForceIn: regularHours, expires: "atClose" },
    SHEX: { rule: "4706(b)(2)", enteredIn: systemHours, inForceIn: systemHours, expires: "atEnd" },
    MGTC: {
      rule: REGULAR,
      enteredIn: systemHours,
      inForceIn: regularHours,
      expires: "afterYear",
    },
  }),
  cutOffs: {
    MOO: { rule: "4704(a)(4)", entry: 2 * MINUTE, changes: 2 * MINUTE },
    LOO: { rule: "4704(a)(3)", entry: 0, changes: 2 * MINUTE, improvements: IMPROVEMENTS, lateEntry: 2 * MINUTE },
    OIO: { rule: "4704(a)(6)", entry: 0, changes: 2 * MINUTE, improvements: IMPROVEMENTS },
    MOC: onClose,
    LOC: onClose,
    IO: { ...onClose, entry: 0, improvements: IMPROVEMENTS },
  },
  opening: {
    rule: "4704(d)",
    tieBreaks: TIE_BREAKS_2004,
    target: "previousClose",
    indicators: [
      { before: 2 * MINUTE, every: 15 * SECOND },
      { before: MINUTE, every: 5 * SECOND },
    ],
    lateBefore: 2 * MINUTE,
    lateOrders: "leftovers",
    earlyReserveRanksLast: true,
    queuesLockingOrders: true,
    benchmarkOver: 5 * SECOND,
  },
  closing: {
    rule: CLOSING,
    tieBreaks: TIE_BREAKS_2004,
    target: "midpoint",
    indicators: rules2006.closing.indicators,
    imbalanceOnlyRanksLast: true,
  },
};
