import { nationalBest } from "../../book/inside.ts";
import { because } from "../../cause.ts";
import type { Listing } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { isBeyond, type Sign } from "../../prices.ts";
import { BOUNDS, NATIONAL_BEST, PROTECTION } from "../../repricing/references.ts";
import type { Reference } from "../../repricing/watchers.ts";
import { isMidday, midday } from "../../schedule/hours.ts";
import type { Timer } from "../../schedule/timer.ts";
import { DOLLAR, formatPrice, type Price } from "../../units.ts";
import type { Order } from "../order.ts";
import { COMMON_ATTRIBUTES, orderType, type Pricing } from "./order-type.ts";
import { priceToDisplay } from "./price-to-display.ts";

const RULE = "4702(b)(7)(A)";
const NO_REFERENCE = because("noReferencePrice", RULE, "there is no quote, sale or close to price the order by");
const BAD_TIME_IN_FORCE = because(
  "timeInForceNotAllowed",
  "4702(b)(7)(B)",
  "a Market Maker Peg order cannot be IOC or GTC",
);

/** Rule 4613(a)(2)(E): the Defined Limit lies this many points beyond the Designated Percentage. */
export const DEFINED_LIMIT_MARGIN = 1.5;
const MIN_DISTANCE_PERCENT = 4;

/** Rule 4613(a)(2)(D). `isMidday` is from 9:45 to 15:35. */
export function designatedPercentage({ tier, securityType }: Listing, price: Price, isMidday: boolean): number {
  if (securityType === "right" || securityType === "warrant") return 30;
  if (tier === 2) return price < DOLLAR ? 30 : 28;
  return isMidday ? 8 : 20;
}

function fallbackPrice({ state }: Market): Price | null {
  return state.today.lastConsolidatedSale ?? state.previousClose;
}

const FALLBACK_PRICE: Reference = (market) => fallbackPrice(market);
const TIME_OF_DAY: Reference = (market) => Number(isMidday(market));

function pegBasis(market: Market, sign: Sign): { reference: Price; percent: number } | null {
  const reference = nationalBest(market, sign) ?? fallbackPrice(market);
  return reference === null
    ? null
    : { reference, percent: designatedPercentage(market.listing, reference, isMidday(market)) };
}

/** Rounded toward the reference, so that it is never further away than `percent`. */
function behind(market: Market, sign: Sign, reference: Price, percent: number): Price {
  return market.rules.ticks.forward(sign, (reference * (100 - sign * percent)) / 100);
}

function priceWithin(market: Market, sign: Sign, limit: Price | null): Price | Cause {
  const basis = pegBasis(market, sign);
  if (basis === null) return NO_REFERENCE;
  const price = behind(market, sign, basis.reference, basis.percent);
  if (limit === null || !isBeyond(sign, price, limit)) return price;
  const sentence = `its limit of ${formatPrice(limit)} is not within ${basis.percent}% of ${formatPrice(basis.reference)}`;
  return because("limitTooFar", RULE, sentence);
}

const pricing: Pricing = {
  price: (market, { sign, limit }) => priceWithin(market, sign, limit),
  explain(market, { sign }, price) {
    const basis = pegBasis(market, sign);
    const from = basis === null ? "" : `, ${basis.percent}% from ${formatPrice(basis.reference)}`;
    return because("pegged", RULE, `displayed at ${formatPrice(price)}${from}`);
  },
  isStale(market, { sign }, resting) {
    const basis = pegBasis(market, sign);
    if (basis === null) return true;
    const { reference, percent } = basis;
    // Once it is the best price itself, it waits for a better one.
    if (nationalBest(market, sign) !== null && !isBeyond(sign, reference, resting)) return false;
    const isTooFar = isBeyond(sign, behind(market, sign, reference, percent + DEFINED_LIMIT_MARGIN), resting);
    return isTooFar || isBeyond(sign, resting, behind(market, sign, reference, MIN_DISTANCE_PERCENT));
  },
  references: ({ sign }) => [NATIONAL_BEST(sign), PROTECTION(sign), ...BOUNDS, FALLBACK_PRICE, TIME_OF_DAY],
};

function refusal(market: Market, order: Order, limit: Price | null): Cause | undefined {
  if (order.immediate || order.timeInForce.endsWith("GTC")) return BAD_TIME_IN_FORCE;
  const price = priceWithin(market, order.sign, limit);
  return typeof price === "number" ? undefined : price;
}

export const marketMakerPeg = orderType({
  name: "marketMakerPeg",
  title: "a Market Maker Peg order",
  rule: "4702(b)(7)",
  displayed: true,
  attributed: true,
  forMarketMakers: true,
  attributes: [...COMMON_ATTRIBUTES, "attributable", "cross"],
  pricing,
  refusal,
  reach: priceToDisplay.reach,
  adjust: priceToDisplay.adjust,
  onPosted: (market) => market.reschedule(),
});

/** It has nothing to do itself: orders are reviewed after every timer. */
export const designatedPercentageChange: Timer = {
  due(market) {
    const nanos = midday(market).find((time) => time > market.now.nanos);
    return nanos !== undefined && market.orders.watchers.isWatched(TIME_OF_DAY) ? { day: market.now.day, nanos } : null;
  },
  fire() {},
};
