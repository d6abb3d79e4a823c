import { bestDisplayed, nationalMidpoint } from "../../book/inside.ts";
import type { Piece } from "../../book/level.ts";
import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { heldTo } from "../../prices.ts";
import { DOLLAR, type Price } from "../../units.ts";
import { sweeps } from "../attributes/pegging.ts";
import { letLockedOrdersTrade } from "../attributes/trade-now.ts";
import type { Order } from "../order.ts";
import { ownPrice } from "../placement.ts";
import { COMMON_ATTRIBUTES, MINIMUM, orderType, TRADE_NOW } from "./order-type.ts";
import { immediateRefusal } from "./post-only.ts";

const OUTSIDE_HOURS = because(
  "outsideHours",
  "4702(b)(5)(C)",
  "a Midpoint Peg Post-Only order is taken only in market hours",
);
const NOT_ABOVE_DOLLAR = because(
  "invalidPrice",
  "4702(b)(5)(A)",
  "a Midpoint Peg Post-Only order must be priced above $1",
);

function refusal(market: Market, order: Order, limit: Price | null): Cause | undefined {
  if (market.state.phase !== "marketHours") return OUTSIDE_HOURS;
  const midpoint = nationalMidpoint(market, order.sign);
  return midpoint !== null && heldTo(order.sign, midpoint, limit) <= DOLLAR
    ? NOT_ABOVE_DOLLAR
    : immediateRefusal(order);
}

/** While it locks a displayed order, it executes only against an order that is priced better than that one. */
function declines(market: Market, { level }: Piece, taker: Order): boolean {
  return !sweeps(taker) && ownPrice(market, taker) === level.price && bestDisplayed(market, taker.sign) === level.price;
}

export const midpointPegPostOnly = orderType({
  name: "midpointPegPostOnly",
  title: "a Midpoint Peg Post-Only order",
  rule: "4702(b)(5)",
  attributes: [...COMMON_ATTRIBUTES, ...MINIMUM, ...TRADE_NOW, "peg", "onReprice"],
  pegs: ["midpoint"],
  peg: "midpoint",
  joinsCrosses: false,
  refusal,
  reach: (_market, { sign }, price) => price - sign,
  onPosted: (market, order) => letLockedOrdersTrade(market, order, "midpointTradeNow"),
  declines,
});
