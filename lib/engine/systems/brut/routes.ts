import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { goesStraightAway } from "../../routing/route-state.ts";
import type { Strategies } from "../../routing/strategies.ts";
import { timeOfDay } from "../../time.ts";
import { ROUTER, TYPES } from "./citations.ts";

const LAST_ROUTING = timeOfDay(18, 30);
const ROUTED = { rule: ROUTER, hours: [timeOfDay(7, 30), LAST_ROUTING] } as const;
const TO_BEST_QUOTES = { ...ROUTED, steps: ["book", "protected"], bySizeAfter: "NASDAQ", predatesIso: true } as const;

export const BRUT_STRATEGIES: Strategies = {
  CROSS: { ...TO_BEST_QUOTES, goesOutOnce: true },
  AGGRESSIVE: { ...TO_BEST_QUOTES, isReactive: true, reactsToCrossOnly: true },
  SUPER: { ...TO_BEST_QUOTES, isReactive: true },
  DCROSS: { ...ROUTED, steps: ["book", "directed"] },
  THRU: { ...ROUTED, steps: ["directed"], neverRests: true },
};

const PEGGED = because("contradictoryAttributes", TYPES, "a pegged order is a To Brut order, and takes no route");
const TOO_LATE = because("outsideHours", ROUTER, "a Thru Brut order is not taken from 18:30, when routing ends");

export function brutRouteRefusal(market: Market, order: Order): Cause | undefined {
  if (order.attributes.route !== undefined && order.peg !== null) return PEGGED;
  return goesStraightAway(market, order) && market.now.nanos >= LAST_ROUTING ? TOO_LATE : undefined;
}
