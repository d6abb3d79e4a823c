// Lists the prices that a cross could take, and applies the tie-breaks to them.

import type { BuyOrSell } from "../events.ts";
import { BUY, SELL } from "../prices.ts";
import type { Ticks } from "../ticks.ts";
import type { Price } from "../units.ts";
import { type Candidate, type Curves, candidatesAt } from "./curves.ts";
import type { TieBreak } from "./tie-breaks.ts";

export interface PriceRange {
  readonly low: Price | null;
  readonly high: Price | null;
}

export interface PriceSearch {
  readonly tieBreaks: readonly TieBreak[];
  readonly ticks: Ticks;
  /** What the last tie-break measures from. It is a candidate itself, even at half a tick. */
  readonly target: Price | null;
  readonly within?: PriceRange;
  /** A further price off the ticks at which orders count. */
  readonly midpoint?: Price;
}

/**
 * Every tick between the entered prices is a candidate. But between two neighbouring entered prices all ticks tie
 * until the last tie-break, which can only prefer one at an end of the gap or beside the target. Only those are tried.
 */
function pricesToTry({ demand, supply }: Curves, { ticks, target, within, midpoint }: PriceSearch): Price[] {
  const bounds = [within?.low, within?.high].filter((bound) => typeof bound === "number");
  const anchors = [...demand.prices, ...supply.prices, ...bounds];
  const lowest = anchors.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const highest = anchors.reduce((a, b) => Math.max(a, b), 0);
  const near = anchors.flatMap((anchor) => [ticks.behind(BUY, anchor), anchor, ticks.behind(SELL, anchor)]);
  if (target !== null) near.push(ticks.down(target), ticks.up(target));
  const prices = near.filter((price) => price >= ticks.down(lowest) && price <= ticks.up(highest) && ticks.has(price));
  if (target !== null) prices.push(Math.floor(target), Math.ceil(target));
  if (midpoint !== undefined && supply.prices.includes(midpoint)) prices.push(midpoint);
  return [...new Set(prices)].filter((price) => price > 0 && isWithin(price, within)).sort((a, b) => a - b);
}

export function isWithin(price: Price, range: PriceRange | undefined): boolean {
  return price >= (range?.low ?? price) && price <= (range?.high ?? price);
}

/** The one routine that prices every cross and indicator. Undefined if there is no price to choose from. */
export function choosePrice(curves: Curves, search: PriceSearch): Candidate | undefined {
  return search.tieBreaks
    .reduce((tied, tieBreak) => applyTieBreak(tied, tieBreak, search.target), candidatesOf(curves, search))
    .at(-1);
}

/** Lowest first. */
export function candidatesOf(curves: Curves, search: PriceSearch): Candidate[] {
  return candidatesAt(curves, pricesToTry(curves, search));
}

export function applyTieBreak(tied: readonly Candidate[], tieBreak: TieBreak, target: Price | null): Candidate[] {
  const scores = tied.map((candidate) => tieBreak.score(candidate, target));
  const best = scores.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY);
  return tied.filter((_, index) => scores[index] === best);
}

/** The side on which unpriced orders would be left over. */
export function marketSide({ demand, supply }: Curves, chosen: Candidate | undefined): BuyOrSell | null {
  const executed = chosen?.executed ?? Math.min(demand.unpriced, supply.unpriced);
  if (Math.max(demand.unpriced, supply.unpriced) <= executed) return null;
  return demand.unpriced >= supply.unpriced ? "buy" : "sell";
}

export function imbalanceSide(candidate: Candidate | undefined): BuyOrSell | null {
  if (candidate === undefined || candidate.imbalance === 0) return null;
  return candidate.imbalance > 0 ? "buy" : "sell";
}

/** The price to publish: none where nothing would execute or unpriced orders would be left. */
export function clearingPrice(curves: Curves, chosen: Candidate | undefined): Price | null {
  return chosen !== undefined && chosen.executed > 0 && marketSide(curves, chosen) === null ? chosen.price : null;
}
