// Takes an accepted order through matching and routing, until it rests, waits or is done.

import { executablePieces, match } from "../book/matching.ts";
import { postPiece } from "../book/posting.ts";
import { because } from "../cause.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { anyPrice, BUY, isBeyond } from "../prices.ts";
import { shortSaleBid, withinBounds } from "../protections/permitted-prices.ts";
import { watchOrder } from "../repricing/references.ts";
import { leavesAtOnce, route } from "../routing/outbound.ts";
import { isInForce } from "../schedule/hours.ts";
import type { Price } from "../units.ts";
import { meetsMinimum } from "./attributes/minimum-quantity.ts";
import { cancelCrossedFixedMidpoints, collarBreach, contraPrice, setCollar, sweeps } from "./attributes/pegging.ts";
import { cancel } from "./cancellation.ts";
import { NO_NOTES, type Order } from "./order.ts";
import { ownPrice, reachOf, takingReach } from "./placement.ts";
import { replenishReserves } from "./replenishment.ts";
import { announceRepricing, rest } from "./resting.ts";
import { addToWaitingBook, waitingBookOf } from "./waiting-books.ts";

const NOT_MARKETABLE = because("immediateOrCancel", "4703(a)(1)", "cancelled, as it could not execute at once");
const NO_MINIMUM = because(
  "minimumQuantity",
  "4703(e)",
  "cancelled, as its minimum quantity could not execute at once",
);
const TOO_SMALL = because("minimumQuantity", "4703(e)", "cancelled on reaching an order smaller than its minimum");

/** Sends an order that is in no book to where it now belongs: to trade, or to wait (Rule 4702(a)). */
export function processOrder(market: Market, order: Order): void {
  if (fitsFastPath(market, order)) processOnFastPath(market, order, order.limit as Price);
  else if (!isProcessedBySystem(market, order)) processInFull(market, order);
  if (market.depleted.length > 0) replenishReserves(market);
}

function isProcessedBySystem(market: Market, order: Order): boolean {
  return market.hasSystems && market.rules.systems.some((system) => system.processOrder?.(market, order));
}

/** Most orders are plain, in force and clear of every quote and bound that could hold them. */
function fitsFastPath(market: Market, order: Order): boolean {
  const { halt, shortSaleTest, away, bands } = market.state;
  if (!order.isPlain || order.notes !== NO_NOTES || halt !== null || shortSaleTest !== null) return false;
  const limit = order.limit as Price;
  const isClear =
    order.sign === BUY
      ? (away.ask === null || limit < away.ask.price) && (bands === null || limit <= bands.upper)
      : (away.bid === null || limit > away.bid.price) && (bands === null || limit >= bands.lower);
  return isClear && isInForce(market, order);
}

/** Does for such an order what `processInFull` would, with fewer checks. */
function processOnFastPath(market: Market, order: Order, limit: Price): void {
  const { best } = market.continuous.contra(order.sign);
  if (best !== null && !isBeyond(order.sign, best.price, limit)) processAt(market, order, limit);
  else if (order.immediate) cancel(market, order, NOT_MARKETABLE);
  else postPiece(market, order, order.open, limit, order.type.displayed ? limit : null, order.stamp);
}

/** The full path, which a system may call too. */
export function processInFull(market: Market, order: Order): void {
  if (order.attributes.route !== undefined && leavesAtOnce(market, order)) {
    watchOrder(market, order);
    return;
  }
  const waitsIn = waitingBookOf(market, order);
  if (waitsIn !== null) addToWaitingBook(market, order, waitsIn);
  else if (order.isPlain) processAt(market, order, order.limit as Price);
  else if (sweeps(order)) sweep(market, order);
  else processAtOwnPrice(market, order);
  if (!order.isPlain || order.notes !== NO_NOTES || market.state.shortSaleTest !== null) {
    if (order.attributes.iso) order.note({ swept: true });
    watchOrder(market, order);
  }
}

function processAt(market: Market, order: Order, price: Price): void {
  if (market.state.halt === null) take(market, order, price);
  if (order.open === 0 || order.book !== null) return;
  if (order.immediate)
    cancel(market, order, order.executed === 0 && order.attributes.minQuantity ? NO_MINIMUM : NOT_MARKETABLE);
  else rest(market, order, price);
}

function processAtOwnPrice(market: Market, order: Order): void {
  if (order.peg !== null) setCollar(market, order);
  const price = ownPrice(market, order);
  if (typeof price === "number") processAt(market, order, price);
  else if (order.peg === "midpoint" && !order.immediate && !order.hasPortChoice) park(market, order, price);
  else cancel(market, order, price);
}

/** Rule 4703(d): the order is off the book until there is a midpoint again. */
function park(market: Market, order: Order, cause: Cause): void {
  order.note({ placement: undefined });
  announceRepricing(market, order, null, null, cause);
  addToWaitingBook(market, order, "held");
}

/** Rule 4703(d): a market peg takes each price in turn, and only then is it priced by what is left. */
function sweep(market: Market, order: Order): void {
  setCollar(market, order);
  if (order.limit !== null || contraPrice(market, order) !== null || order.attributes.route !== undefined)
    take(market, order, order.limit ?? anyPrice(order.sign));
  if (order.open === 0 || order.book !== null) return;
  const price = ownPrice(market, order);
  if (typeof price !== "number") cancel(market, order, price);
  else if (order.immediate)
    cancel(market, order, collarBreach(order, withinBounds(market, order, price)) ?? NOT_MARKETABLE);
  else rest(market, order, price);
}

function take(market: Market, order: Order, price: Price): void {
  let { executed } = order;
  takeOnce(market, order, price);
  // Rule 4763(e): a short sale that takes odd lots can lower the bid that it must stay above, and so reach more.
  while (shortSaleBid(market, order) !== null && order.executed > executed && order.open > 0 && order.book === null) {
    executed = order.executed;
    match(market, order, takingReach(market, order, price));
  }
}

function takeOnce(market: Market, order: Order, price: Price): void {
  cancelCrossedFixedMidpoints(market, order, price);
  if (order.isPlain) {
    match(market, order, reachOf(market, order, price));
    return;
  }
  if (order.attributes.route !== undefined) {
    route(market, order, price);
    return;
  }
  const reach = takingReach(market, order, price);
  const { executed } = order;
  match(market, order, reach);
  if (
    order.open > 0 &&
    order.attributes.minQuantityEach &&
    wasStopped(market, order, reach, order.executed > executed)
  ) {
    cancel(market, order, TOO_SMALL);
  }
}

/** Rule 4703(e): it met a small order, where there are or were large enough ones too. */
function wasStopped(market: Market, order: Order, reach: Price, hasExecuted: boolean): boolean {
  for (const { shares } of executablePieces(market, order, reach)) {
    if (hasExecuted || meetsMinimum(market, order, shares)) return true;
  }
  return false;
}
