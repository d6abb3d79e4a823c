import { during, timesInForce } from "../orders/time-in-force.ts";
import { byName } from "../orders/types/table.ts";
import { bonds } from "../systems/bonds/index.ts";
import { fillOrKill, goodForDay } from "../systems/bonds/order-types.ts";
import { Ticks } from "../ticks.ts";
import { timeOfDay } from "../time.ts";
import { CENT } from "../units.ts";
import { nonStock, nonStockRules } from "./non-stock.ts";
import type { Rulebook } from "./rulebook.ts";

const [open, close] = [timeOfDay(8, 30), timeOfDay(16)];
const session = during("marketHours");
const forDay = { rule: goodForDay.rule, enteredIn: session, inForceIn: session, expires: "atClose" } as const;

/** The Nasdaq Bond Exchange, Rule 4000B of 2020. */
export const bondRules: Rulebook = {
  ...nonStockRules,
  hours: { entry: open, trading: open, open, close, end: close },
  ticks: new Ticks("4000B(d)", CENT / 10),
  systems: [bonds, nonStock],
  orderTypes: byName(goodForDay, fillOrKill),
  timesInForce: timesInForce({ SDAY: forDay, MDAY: forDay, SIOC: { ...forDay, rule: fillOrKill.rule } }),
  citations: [
    ["4120", "4000B(i)"],
    ["4701(g)", "4000B(f)"],
    ["4702", "4000B(b)(2)(B)"],
    ["4703(a)", "4000B(g)(2)"],
    ["4703(b)", "4000B(c)"],
    ["4703(c)", "4000B(d)"],
    ["4756(a)(3)", "4000B(g)(2)"],
    ["4757(a)(4)(iii)", "4000B(g)(1)(C)(ii)"],
    ["4757(a)(4)(ii)", "4000B(g)(1)(C)(i)"],
    ["4757(a)(4)", "4000B(g)(1)(C)"],
    ["47", "4000B(a)"],
  ],
};
