// What follows each command and timer: replenishing reserves, repricing orders and updating the bands.

import { byTime } from "../book/book.ts";
import { match, wouldMatch } from "../book/matching.ts";
import { withdraw } from "../book/posting.ts";
import { setOfficialOpen } from "../crosses/official-prices.ts";
import type { Market } from "../market.ts";
import { discretionaryReach, hasDiscretion, sawTradeInRange } from "../orders/attributes/discretion.ts";
import { cancel } from "../orders/cancellation.ts";
import { countChange } from "../orders/changes.ts";
import { beginHoldingPeriod, matchExtendedLife } from "../orders/extended-life.ts";
import type { Order } from "../orders/order.ts";
import { ownPrice, permittedReach } from "../orders/placement.ts";
import { processOrder } from "../orders/processing.ts";
import { refreshQuotes } from "../orders/quotes.ts";
import { advanceHeldPiece, replenishReserves } from "../orders/replenishment.ts";
import type { Verdict } from "../orders/types/order-type.ts";
import { updateLimitState, updateReferencePrice } from "../protections/limit-up-limit-down.ts";
import { triggerOnFall } from "../protections/short-sale-test.ts";
import { pauseOnPriceMove } from "../protections/single-stock-pause.ts";
import { resumeReturnedOrders } from "../routing/listing-market.ts";
import { wouldRouteAgain } from "../routing/outbound.ts";
import { strategyOf } from "../routing/route-state.ts";
import { isTrading } from "../schedule/hours.ts";
import { review } from "./review.ts";

/** Far above any real need. A fault that would loop for ever then costs one command, and not the matcher's process. */
const MAX_ROUNDS = 1_000_000;

/**
 * Runs what a command or a timer has made due, such as repricing, until nothing is left. The loop cannot run for ever:
 * an order moves only toward its limit, or to trade, or to follow a price that does not depend on any moving order. The
 * daily limit on an order's changes is a further bound.
 */
export function runFollowUps(market: Market): void {
  let rounds = 0;
  do {
    if (++rounds > MAX_ROUNDS) throw new Error(`The book has not settled in ${MAX_ROUNDS} rounds`);
    if (market.hasNewSales) reactToSales(market);
  } while (runOneRound(market) || market.hasNewSales || updateLimitState(market));
}

function reactToSales(market: Market): void {
  const { officialOpen, firstMarketHoursSale } = market.state.today;
  market.hasNewSales = false;
  if (officialOpen === null && firstMarketHoursSale !== null)
    setOfficialOpen(market, firstMarketHoursSale, "firstSale");
  triggerOnFall(market);
  updateReferencePrice(market);
  pauseOnPriceMove(market);
}

function runOneRound(market: Market): boolean {
  if (market.depleted.length + market.exhaustedQuotes.length + market.returning.length > 0) {
    resumeReturnedOrders(market, market.returning.splice(0));
    replenishReserves(market);
    refreshQuotes(market);
    return true;
  }
  if (market.hasSystems && runSystemFollowUps(market)) return true;
  if (market.orders.watchers.isEmpty && market.books.extendedLife.isEmpty) return false;
  return isTrading(market) && (reprice(market) || matchExtendedLife(market));
}

function runSystemFollowUps(market: Market): boolean {
  return market.rules.systems.some((system) => system.followUp?.(market));
}

/** One round. False if every order stays as it is. */
function reprice(market: Market): boolean {
  const { watchers } = market.orders;
  const affected = watchers.takeAffected(market).sort(byTime);
  const verdicts = affected.map((order) => ({ order, verdict: review(market, order) }));
  const hasMoved = verdicts.some(({ verdict }) => verdict !== "stay");
  if (hasMoved) move(market, verdicts);
  // No order acts where it rests until every order has finished moving.
  const hasActed = hasMoved || affected.some((order) => actInPlace(market, order));
  if (hasActed) for (const order of affected) watchers.reviewOnce(order);
  return hasActed;
}

function move(market: Market, verdicts: readonly { order: Order; verdict: Verdict }[]): void {
  const moving: Order[] = [];
  for (const { order, verdict } of verdicts) {
    if (typeof verdict === "object") cancel(market, order, verdict);
    else if (verdict === "reprocess" && countChange(market, order)) moving.push(order);
  }
  // All leave first, so that none is taken at a price that it no longer has.
  for (const order of moving) withdraw(market, order);
  for (const order of moving) order.stamp = market.newStamp();
  // Displayed orders make the NBBO that the hidden ones follow.
  for (const order of moving) if (order.type.displayed) processOrder(market, order);
  for (const order of moving) if (!order.type.displayed) processOrder(market, order);
}

/** What an order may do without moving: start a holding period, route again, use its discretion. True if it did. */
function actInPlace(market: Market, order: Order): boolean {
  beginHoldingPeriod(market, order);
  if (order.book !== market.continuous) return false;
  return advanceHeldPiece(market, order) || routeAgain(market, order) || sendDiscretionaryIoc(market, order);
}

/** Rule 4758(a)(1)(A)(iii): another market has come to a reactive order's price, or into its discretionary range. */
function routeAgain(market: Market, order: Order): boolean {
  const price = order.attributes.route === undefined ? null : ownPrice(market, order);
  if (typeof price !== "number" || !wouldRouteAgain(market, order, price)) return false;
  move(market, [{ order, verdict: "reprocess" }]);
  return true;
}

/** Rule 4703(g): the order leaves the book to take what is within its range, and returns with a new time stamp. */
function sendDiscretionaryIoc(market: Market, order: Order): boolean {
  // Once posted, a passive routable order makes no use of a pegged range.
  const ignoresRange =
    order.attributes.discretionPeg !== undefined &&
    order.attributes.route !== undefined &&
    !strategyOf(market, order)?.isReactive;
  const price = hasDiscretion(order) && !ignoresRange ? ownPrice(market, order) : null;
  const end = typeof price === "number" ? discretionaryReach(market, order, price) : null;
  if (typeof price !== "number" || end === null) return false;
  const reach = permittedReach(market, order, end);
  if (!sawTradeInRange(market, order, price) && !wouldMatch(market, order, reach)) return false;
  if (!countChange(market, order)) return true;
  withdraw(market, order);
  order.stamp = market.newStamp();
  match(market, order, reach);
  if (order.open > 0) processOrder(market, order);
  return true;
}
