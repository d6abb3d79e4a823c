import { ALGORITHM, BRUT, ROUTER, TIMES, TYPES } from "../systems/brut/citations.ts";
import { brut } from "../systems/brut/index.ts";
import { BRUT_ORDER_TYPES } from "../systems/brut/order-types.ts";
import { BRUT_STRATEGIES } from "../systems/brut/routes.ts";
import { BRUT_TIMES_IN_FORCE } from "../systems/brut/times-in-force.ts";
import { timeOfDay } from "../time.ts";
import { rules2006 } from "./2006.ts";
import type { Rulebook } from "./rulebook.ts";

/** The Brut ECN as Nasdaq described it in 2005. It has no opening or closing cross, and Nasdaq is another market. */
export const brutRules: Rulebook = {
  ...rules2006,
  hours: { ...rules2006.hours, entry: timeOfDay(6, 30), trading: timeOfDay(8) },
  systems: [brut],
  orderTypes: BRUT_ORDER_TYPES,
  timesInForce: BRUT_TIMES_IN_FORCE,
  citations: [
    [TYPES, TYPES],
    ["4701", BRUT],
    ["4702", TYPES],
    ["4703(a)", TIMES],
    ["4703(f)", ROUTER],
    ["4703", TYPES],
    ["4756", BRUT],
    ["4757", ALGORITHM],
    ["4758", ROUTER],
  ],
  discretionSeesHidden: true,
  opening: { ...rules2006.opening, indicators: [], lateBefore: 0 },
  closing: { ...rules2006.closing, indicators: [] },
  pegs: { ...rules2006.pegs, venue: "NASDAQ" },
  routing: { ...rules2006.routing, home: "BRUT", strategies: BRUT_STRATEGIES },
};
