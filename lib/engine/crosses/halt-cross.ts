import type { CrossKind, Imbalance } from "../events.ts";
import type { Halt } from "../halts/halt.ts";
import type { Market } from "../market.ts";
import { allowance } from "../prices.ts";
import { timeUntil } from "../schedule/hours.ts";
import { MINUTE, type Nanos } from "../time.ts";
import type { Price } from "../units.ts";
import { type Candidate, type Curves, curvesOf } from "./curves.ts";
import { continuousInterestOf, type Interest, imbalanceOnlyInterestOf, interestOf } from "./interest.ts";
import { choosePrice, clearingPrice, imbalanceSide, marketSide, type PriceSearch } from "./price-search.ts";
import { withShortSaleFloor } from "./short-sale-floor.ts";
import { permittedTarget } from "./target.ts";

/** Rule 4120(c)(10)(D): a pause that stands this near the close ends in the LULD closing cross. */
export const LULD_CLOSE_WITHIN: Nanos = 10 * MINUTE;

/** The cross that ends a halt, as it stands at one instant. */
export interface HaltCross {
  readonly kind: CrossKind;
  readonly interest: Interest;
  readonly curves: Curves;
  readonly search: PriceSearch;
  readonly chosen: Candidate | undefined;
}

export function isPausedIntoClose(market: Market): boolean {
  const { halt, phase } = market.state;
  return halt?.kind === "pause" && phase === "marketHours" && timeUntil(market, "close") <= LULD_CLOSE_WITHIN;
}

/** Rules 4753(b)(2) and 4754(b)(6). All eligible interest counts alike. */
export function haltCrossOf(market: Market, halt: Halt): HaltCross {
  const { books } = market;
  const { today, previousClose } = market.state;
  const closes = isPausedIntoClose(market);
  const interest = withShortSaleFloor(market, halt.nationalBid, [
    ...continuousInterestOf(market, "onCross", halt.locks),
    ...interestOf(books.reopening, "onCross"),
    ...(closes ? interestOf(books.closing, "onCross") : []),
    ...(closes ? imbalanceOnlyInterestOf(books.closingImbalanceOnly, { bid: null, ask: null }) : []),
  ]);
  const curves = curvesOf(interest);
  const target = halt.offering?.price ?? (today.lastMarketHoursSale === null ? previousClose : today.lastSale);
  const search = {
    tieBreaks: market.rules.halts.tieBreaks,
    ticks: market.rules.ticks,
    target: permittedTarget(market, target),
  };
  const kind = closes ? "close" : halt.offering === null ? "halt" : "ipo";
  return { kind, interest, curves, search, chosen: choosePrice(curves, search) };
}

/** Rule 4753(a)(3). */
export function indicatorOf({ curves, chosen }: HaltCross): Imbalance {
  const price = clearingPrice(curves, chosen);
  const market = marketSide(curves, chosen);
  const paired = chosen?.executed ?? 0;
  const prices = { referencePrice: price, nearPrice: price, farPrice: price, paired, market };
  if (market !== null) {
    return { ...prices, imbalance: Math.max(curves.demand.unpriced, curves.supply.unpriced) - paired, side: market };
  }
  if (price === null) return { ...prices, imbalance: 0, side: null };
  return { ...prices, imbalance: Math.abs(chosen?.imbalance ?? 0), side: imbalanceSide(chosen) };
}

/** Rule 4120(c)(7)(C): the price is still moving, or market orders would be left. */
export function hasOrderImbalance(market: Market, { references }: Halt, { curves, chosen }: HaltCross): boolean {
  const { priceMove, comparesEveryReference } = market.rules.halts;
  const differs = (price: Price | null | undefined, earlier: readonly (Price | null)[]): boolean =>
    typeof price === "number" &&
    earlier.some((other) => other !== null && Math.abs(price - other) > allowance(priceMove, other));
  const price = clearingPrice(curves, chosen);
  if (marketSide(curves, chosen) !== null) return true;
  if (!comparesEveryReference) return differs(price, references.slice(-3, -2));
  return differs(references.at(-1), references.slice(-4, -1)) || differs(price, references.slice(-3));
}
