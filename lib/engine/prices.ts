// Compares prices in a way that serves both sides of the book.

import type { Tolerance } from "./commands.ts";
import type { BuyOrSell } from "./events.ts";
import { CENT, HIGHEST_PRICE, type Price } from "./units.ts";

/** 1 for buying and -1 for selling. Multiplying by it lets one piece of logic serve both sides. */
export type Sign = 1 | -1;
export const BUY: Sign = 1;
export const SELL: Sign = -1;

export function opposite(sign: Sign): Sign {
  return sign === BUY ? SELL : BUY;
}

export function sideName(sign: Sign): "buy" | "sell" {
  return sign === BUY ? "buy" : "sell";
}

/** Whether `a` is more aggressive than `b`: higher for a buyer, lower for a seller. */
export function isBeyond(sign: Sign, a: Price, b: Price): boolean {
  return sign === BUY ? a > b : a < b;
}

export function lessAggressive(sign: Sign, a: Price, b: Price): Price {
  return isBeyond(sign, a, b) ? b : a;
}

export function moreAggressive(sign: Sign, a: Price, b: Price): Price {
  return isBeyond(sign, a, b) ? a : b;
}

/** The less aggressive of a price and a bound that may be missing. */
export function heldTo(sign: Sign, price: Price, bound: Price | null): Price {
  return bound !== null && isBeyond(sign, price, bound) ? bound : price;
}

/** The more aggressive of two prices, either of which may be missing. */
export function bestOf(sign: Sign, a: Price | null, b: Price | null): Price | null {
  return a === null || (b !== null && isBeyond(sign, b, a)) ? b : a;
}

export function isValidPrice(price: Price): boolean {
  return price > 0 && price <= HIGHEST_PRICE;
}

/** What a price on this side is called. */
export function quoteName(sign: Sign): "bid" | "offer" {
  return sign === BUY ? "bid" : "offer";
}

/** Where an unpriced order ranks: beyond every price that can be entered. */
export function anyPrice(sign: Sign): Price {
  return sign === BUY ? HIGHEST_PRICE + CENT : 0;
}

/** How far the tolerance lets a price stray from `reference`. It may fall between ticks. */
export function allowance(tolerance: Tolerance, reference: Price): Price {
  return Math.max(tolerance.minimum, (reference * tolerance.percent) / 100);
}

export function oppositeSide(side: BuyOrSell): BuyOrSell {
  return side === "buy" ? "sell" : "buy";
}

/** Whether `price` is more aggressive than `other`, for an order on that side. */
export function isBetterPrice(side: BuyOrSell, price: Price, other: Price): boolean {
  return side === "buy" ? price > other : price < other;
}
