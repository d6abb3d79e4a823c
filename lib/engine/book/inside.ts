// The best bid and offer: ours, the other markets' and the national.

import type { Quotation } from "../events.ts";
import type { Market } from "../market.ts";
import { BUY, bestOf, isBeyond, SELL, type Sign } from "../prices.ts";
import type { Price, Shares } from "../units.ts";

/** The best price at or within which our book displays `shares` in all. */
function displayedAt(market: Market, sign: Sign, shares: Shares, withDerived: boolean): Price | null {
  let total = 0;
  for (let level = market.continuous.side(sign).best; level !== null; level = level.worse) {
    total += withDerived ? level.displayedShares : level.displayedShares - level.derivedShares;
    if (total >= shares) return level.price;
    total += withDerived ? level.slidShares : level.slidShares - level.derivedSlidShares;
    if (total >= shares) return market.rules.ticks.behind(sign, level.price);
  }
  return null;
}

/** Our best displayed price, of any size. */
export function bestDisplayed(market: Market, sign: Sign): Price | null {
  return displayedAt(market, sign, 1, true);
}

/** Rule 4756(c)(2): the price that we quote, at which odd lots add up to a round lot. */
export function bestQuoted(market: Market, sign: Sign): Price | null {
  return displayedAt(market, sign, market.listing.roundLot, true);
}

function quotedSize(market: Market, sign: Sign, price: Price | null): Shares {
  let total = 0;
  for (const level of market.continuous.side(sign).levels()) {
    if (price === null || isBeyond(sign, price, level.price)) break;
    total += level.displayedShares + (level.price === price ? 0 : level.slidShares);
  }
  return total - (total % market.listing.roundLot);
}

export function ownQuotation(market: Market): Quotation {
  const [bid, ask] = [bestQuoted(market, BUY), bestQuoted(market, SELL)];
  return { bid, bidSize: quotedSize(market, BUY, bid), ask, askSize: quotedSize(market, SELL, ask) };
}

/** The best price of the other markets, if the edition protects their quotes. */
export function bestAway({ state, rules }: Market, sign: Sign): Price | null {
  const best = sign === BUY ? state.away.bid : state.away.ask;
  return best !== null && rules.protectsQuotes ? best.price : null;
}

/** The National Best Bid or Offer. */
export function nationalBest(market: Market, sign: Sign): Price | null {
  return bestOf(sign, bestAway(market, sign), bestQuoted(market, sign));
}

/** The same, without our orders whose prices are taken from others. */
export function independentBest(market: Market, sign: Sign): Price | null {
  return bestOf(sign, bestAway(market, sign), displayedAt(market, sign, market.listing.roundLot, false));
}

export interface Inside {
  readonly bid: Price | null;
  readonly ask: Price | null;
}

export function ownInside(market: Market): Inside {
  return { bid: bestDisplayed(market, BUY), ask: bestDisplayed(market, SELL) };
}

export function nationalInside(market: Market): Inside {
  return { bid: nationalBest(market, BUY), ask: nationalBest(market, SELL) };
}

export function isCrossed({ bid, ask }: Inside): boolean {
  return bid !== null && ask !== null && bid > ask;
}

export function isLockedOrCrossed({ bid, ask }: Inside): boolean {
  return bid !== null && ask !== null && bid >= ask;
}

/** Whether an order of `sign` at `price` would lock or cross any order on our book, displayed or not. */
export function locksBook(market: Market, sign: Sign, price: Price): boolean {
  const { best } = market.continuous.contra(sign);
  return best !== null && !isBeyond(sign, best.price, price);
}

/** It may be half a tick, or even half of $0.0001. */
export function midpointOf({ bid, ask }: Inside): Price | null {
  return bid === null || ask === null ? null : (bid + ask) / 2;
}

/** The midpoint as one side may be priced at it: a fifth decimal is rounded away from the other side. */
export function midpointFor(sign: Sign, inside: Inside): Price | null {
  const midpoint = midpointOf(inside);
  return midpoint === null ? null : sign === BUY ? Math.floor(midpoint) : Math.ceil(midpoint);
}

/** Null unless the NBBO has two sides and is not crossed (Rule 4703(d)). */
export function nationalMidpoint(market: Market, sign: Sign): Price | null {
  const inside = nationalInside(market);
  return isCrossed(inside) ? null : midpointFor(sign, inside);
}
