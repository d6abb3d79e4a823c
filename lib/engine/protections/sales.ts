// Records each sale for the rules that depend on it: official prices, bands and the short sale test.

import type { Market } from "../market.ts";
import { timeUntil } from "../schedule/hours.ts";
import { MINUTE } from "../time.ts";
import type { Price, Shares } from "../units.ts";
import { addSale } from "./recent-sales.ts";

/** Rules 4752(d)(2)(F)(ii) and 4121(d)(1)(A): a sale counts as recent from 9:15. */
const RECENT_BEFORE_OPEN = 15 * MINUTE;
/** Rule 4754(b)(7). */
const CLOSING_MINUTES = 5 * MINUTE;

/** One of our own trades, or a whole cross. */
export function noteOwnSale(market: Market, price: Price, quantity: Shares): void {
  const { today, phase } = market.state;
  today.lastSale = price;
  if (phase === "marketHours") {
    today.firstMarketHoursSale ??= price;
    today.lastMarketHoursSale = price;
    today.lastRecentSale = price;
  } else if (phase === "preMarket") {
    const left = timeUntil(market, "open");
    if (left <= RECENT_BEFORE_OPEN) today.lastRecentSale = price;
    if (left <= (market.rules.opening.benchmarkOver ?? 0)) addTo(today.preOpen, price, quantity);
  }
  noteSale(market, price, quantity);
}

/** A sale on any market. An odd lot does not reach the consolidated last sale. */
export function noteSale(market: Market, price: Price, quantity: Shares): void {
  const { today, phase, listing } = market.state;
  const isEligible = quantity >= listing.roundLot;
  if (isEligible) today.lastConsolidatedSale = price;
  if (isEligible && market.hasSystems) for (const system of market.rules.systems) system.onSale?.(market, price);
  if (phase !== "marketHours") return;
  market.hasNewSales = true;
  if (!isEligible) return;
  today.lastMarketHoursConsolidatedSale = price;
  if (today.lowestSale === null || price < today.lowestSale) today.lowestSale = price;
  if (timeUntil(market, "close") <= CLOSING_MINUTES) addTo(today.closingSales, price, quantity);
  if (listing.luld || listing.singleStockPause) addSale(today.recentSales, market.now.nanos, price);
}

function addTo(total: { shares: Shares; value: number }, price: Price, quantity: Shares): void {
  total.shares += quantity;
  total.value += quantity * price;
}
