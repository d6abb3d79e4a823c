// The Computer Assisted Execution System: how SuperMontage trades a security that is listed elsewhere.

import { byTime } from "../../book/book.ts";
import type { Piece } from "../../book/level.ts";
import { withdraw } from "../../book/posting.ts";
import { because } from "../../cause.ts";
import type { EngineCommand, OrderCommand } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { hasDiscretion } from "../../orders/attributes/discretion.ts";
import { cancel } from "../../orders/cancellation.ts";
import type { Order } from "../../orders/order.ts";
import { processOrder } from "../../orders/processing.ts";
import { BUY, heldTo, isBeyond } from "../../prices.ts";
import { handleAwayTrade } from "../../protections/away-markets.ts";
import { isInForce, isMarketOpen, isTrading } from "../../schedule/hours.ts";
import type { Price } from "../../units.ts";
import { noteAwayExecution } from "../montage/obligations.ts";
import { unlock } from "../montage/unlocking.ts";
import { forgetBreakPrice } from "../supermontage/break-price.ts";
import { holdOffBook } from "../supermontage/deliveries.ts";
import type { System } from "../system.ts";
import { matchAfter } from "./commitments.ts";
import { exchangeQuotes } from "./linkage.ts";
import { handleComplaint, handleExchangeQuote, reportTradedThrough } from "./notices.ts";
import { canCommit, commitToBetterMarkets } from "./outbound.ts";
import { endPreOpening, handlePreOpening, handlePreOpeningResponse } from "./pre-opening.ts";
import { ITS_PROCESSING } from "./processing-rules.ts";
import { MINUS_TICK, shortSaleFloor, tickTestRefusal } from "./tick-test.ts";
import {
  fillOrReturnLimit,
  lockRefusal,
  noteTradeThroughs,
  tradeThroughLimit,
  tradeThroughRefusal,
} from "./trade-throughs.ts";

const UNDER_ROUND_LOT = because("invalidSize", "4706(d)(2)", "an order in an ITS Security must be a round lot or more");
const NO_OPENING_CROSS = because("noCross", "4704", "only a symbol that Nasdaq lists has an opening cross");
const NOT_IN_ITS = because("roleNotAllowed", "4701(qq)", "an order entry firm cannot send commitments");
const STAYS_HERE = because("contradictoryAttributes", "4701(qq)", "route cannot go with an order that never leaves");
const RETURNED = because("fillOrReturn", "4706(a)(1)(B)(6)", "returned, as it could not be filled at once");
const CANNOT_POST = because(
  "cannotPost",
  "4701(o)",
  "cancelled, as an order entry firm cannot post in an ITS Security",
);
const ODD_LOT_LEFT = because("oddLot", "4707", "cancelled, as an odd lot does not outlast the day");

function handleCommand(market: Market, command: EngineCommand): boolean {
  // Even a report of no shares counts: a quote that is cancelled on its return is restored like one that has executed.
  if (command.type === "routeReport") noteAwayExecution(market);
  if (command.type === "awayQuote") handleExchangeQuote(market, command);
  else if (command.type === "itsComplaint") handleComplaint(market, command);
  else if (command.type === "preOpening") handlePreOpening(market, command);
  else if (command.type === "preOpeningResponse") handlePreOpeningResponse(market, command);
  else if (command.type === "awayTrade") {
    handleAwayTrade(market, command);
    endPreOpening(market, command.venue);
    reportTradedThrough(market, command);
  } else return false;
  return true;
}

/** Rule 4708(a)(3): any other order of a market maker goes to the markets that it would lock or cross. */
function staysHere(order: Order): boolean {
  const { fillOrReturn, sweep, preferenceTo } = order.attributes;
  const { isCommitment, isOfOrderEntryFirm } = order.notes;
  return Boolean(fillOrReturn || sweep || preferenceTo || isCommitment || isOfOrderEntryFirm || hasDiscretion(order));
}

/** Whether the order goes to better markets without having asked to, as a market maker's quote does. */
function commitsByDefault(order: Order): boolean {
  return order.attributes.route === undefined && order.attributes.commitTo === undefined && !staysHere(order);
}

function orderRefusal(market: Market, order: Order, { role }: OrderCommand): Cause | undefined {
  const { route, commitTo } = order.attributes;
  if (order.type.onCross?.kind === "open") return NO_OPENING_CROSS;
  if (order.open > 0 && order.open < market.listing.roundLot) return UNDER_ROUND_LOT;
  if (role !== "orderEntry") return route !== undefined && staysHere(order) ? STAYS_HERE : undefined;
  return (route ?? commitTo) === undefined ? tradeThroughRefusal(market, order) : NOT_IN_ITS;
}

/** The furthest that the order may execute on our book, for the other markets' quotes and the tick test. */
function permitted(market: Market, taker: Order, price: Price): Price {
  const floor = taker.side === "sellShort" ? shortSaleFloor(market) : null;
  return heldTo(taker.sign, heldTo(taker.sign, price, tradeThroughLimit(market, taker)), floor);
}

function match(market: Market, taker: Order, wanted: Price): boolean {
  const { sign, executed } = taker;
  const reach = heldTo(sign, permitted(market, taker, wanted), fillOrReturnLimit(market, taker));
  matchAfter(caes, market, taker, reach);
  if (taker.executed > executed) noteTradeThroughs(market, taker, market.state.today.lastSale as Price);
  return true;
}

/** Rule 4701(nn)(2): a resting order's discretion neither trades through nor sells short on a minus tick. */
function blocksExecution(market: Market, taker: Order, { order, level }: Piece, price: Price): boolean {
  if (isBeyond(taker.sign, price, permitted(market, taker, price))) return true;
  if (price === level.price) return false;
  const tradesThrough = isBeyond(order.sign, price, tradeThroughLimit(market, order) ?? price);
  return tradesThrough || [taker, order].some((each) => tickTestRefusal(market, each, price) !== undefined);
}

function restRefusal(market: Market, order: Order, price: Price): Cause | undefined {
  if (order.attributes.fillOrReturn) return RETURNED;
  const bid = order.side === "sellShort" ? market.continuous.side(BUY).best?.price : undefined;
  if (bid !== undefined && price <= bid && isTrading(market)) return MINUS_TICK;
  return lockRefusal(market, order, price) ?? (order.notes.isOfOrderEntryFirm ? CANNOT_POST : undefined);
}

/** Whether the order waits off the book: through a halt, outside its hours, or in the queue for the open (Rule 4706(a)(2)(B)). */
function isHeld(market: Market, order: Order): boolean {
  const { type, attributes, notes } = order;
  if (type.onCross !== null || attributes.commitTo !== undefined || notes.trip !== undefined) return false;
  if (market.state.halt !== null) return true;
  if (market.state.phase !== "entryOnly") return !isInForce(market, order);
  return Boolean(order.immediate || order.limit === null || attributes.fillOrReturn || notes.isOfOrderEntryFirm);
}

function processItsOrder(market: Market, order: Order): boolean {
  order.note({ quotedAt: market.now });
  if (isHeld(market, order)) {
    forgetBreakPrice(order);
    holdOffBook(market, order);
    return true;
  }
  return commitsByDefault(order) && canCommit(market, order) && commitToBetterMarkets(market, order);
}

/**
 * An order that was displayed before the open and locks another market is processed as a new one, now or once a halt
 * is over. Our own book is then unlocked (Rule 4710(b)(3)(B) of 2004).
 */
function openMarket(market: Market): void {
  const isOpen = isMarketOpen(market);
  const moving = market.continuous
    .orders()
    .filter(({ sign, limit }) => !isOpen || exchangeQuotes(market, sign, limit as Price).length > 0);
  for (const order of moving) withdraw(market, order);
  for (const order of moving) processOrder(market, order);
  unlock(market, ITS_PROCESSING);
}

function endDay(market: Market): void {
  for (const order of market.orders.all().sort(byTime)) {
    const odd = order.open % market.listing.roundLot;
    if (odd > 0 && order.notes.trip === undefined) cancel(market, order, ODD_LOT_LEFT, odd);
  }
  if (market.state.its !== undefined) Object.assign(market.state.its, { tradeThroughs: [], opening: [] });
}

/** How SuperMontage trades an ITS Security: market makers take part in ITS, and order entry firms are kept from it. */
export const caes: System = {
  handleCommand,
  orderRefusal,
  changeRefusal(market, order, command) {
    const size = command.type === "replace" ? (command.quantity ?? command.openQuantity ?? 0) : 0;
    return size > 0 && size < market.listing.roundLot && size !== order.open ? UNDER_ROUND_LOT : undefined;
  },
  processOrder: processItsOrder,
  match,
  blocksExecution,
  restRefusal,
  onAwayFill(market, order) {
    if (commitsByDefault(order)) noteAwayExecution(market);
  },
  onPhase(market, phase) {
    if (phase === "marketHours") openMarket(market);
    if (phase === "closed") endDay(market);
  },
};
