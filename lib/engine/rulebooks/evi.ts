import { during, timesInForce } from "../orders/time-in-force.ts";
import { byName } from "../orders/types/table.ts";
import { evi } from "../systems/evi/index.ts";
import { eviOrder } from "../systems/evi/orders.ts";
import { Ticks } from "../ticks.ts";
import { timeOfDay } from "../time.ts";
import { CENT } from "../units.ts";
import { nonStock, nonStockRules } from "./non-stock.ts";
import type { Rulebook } from "./rulebook.ts";

const allDay = during("preMarket", "marketHours", "postMarket");
const untilCross = { rule: "6300(b)(1)", enteredIn: allDay, inForceIn: allDay, expires: "atEnd" } as const;

/** The Equity Value Indicator Cross, Rule 6300 of 2020. Its day outlasts the latest cross, which is at 18:00. */
export const eviRules: Rulebook = {
  ...nonStockRules,
  hours: { ...nonStockRules.hours, entry: timeOfDay(8), trading: timeOfDay(8), end: timeOfDay(18, 30) },
  ticks: new Ticks("6300(a)(3)", CENT),
  systems: [evi, nonStock],
  orderTypes: byName(eviOrder),
  // MDAY is the Day order of FIX, which an order there has if it names none.
  timesInForce: timesInForce({ SDAY: untilCross, MDAY: untilCross }),
  citations: [
    ["4702", "6300(a)(4)"],
    ["4703(b)", "6300(a)(4)"],
    ["4703(c)", "6300(a)(4)"],
    ["47", "6300(b)(1)"],
  ],
};
