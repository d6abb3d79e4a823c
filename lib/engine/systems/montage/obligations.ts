// A market maker's duty to quote both sides, and the quotes that the system enters to meet it.

import { bestQuoted } from "../../book/inside.ts";
import type { QuoteCommand } from "../../commands.ts";
import { isListedHere } from "../../crosses/official-prices.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { enterQuoteSide, orderOf, quoterOf, refreshOf, sideOf } from "../../orders/quotes.ts";
import { BUY, isBeyond, isValidPrice, SELL, type Sign, sideName } from "../../prices.ts";
import type { Timer } from "../../schedule/timer.ts";
import { after, compareInstants, earliest, isBefore, SECOND } from "../../time.ts";
import type { Price, Shares } from "../../units.ts";
import { awaitsAnswer } from "../supermontage/deliveries.ts";
import { participantOf } from "../supermontage/participants.ts";
import { bestAttributable } from "./displayed-prices.ts";
import { restoredPrice, stubPrice } from "./restored-price.ts";
import type { Obligation } from "./types.ts";

/** Rule 4710(b)(5). */
const GRACE_PERIOD = 30 * SECOND;

function obligationsIn({ state }: Market): readonly Obligation[] {
  return state.quoting?.obligations ?? [];
}

/** An ECN or a UTP Exchange need not quote both sides. In an ITS Security, whoever quotes is a market maker (Rule 4701(pp)). */
export function isMarketMaker(market: Market, { role, mpid }: QuoteCommand): boolean {
  return !isListedHere(market) || (role !== "ecn" && participantOf(market, mpid).participation === "automatic");
}

/** The sides count as shown from now, so that one which trades away as it enters is restored too. */
export function addObligations(market: Market, command: QuoteCommand): void {
  const { state, listing } = market;
  state.quoting ??= { obligations: [], lastTradeSeen: state.tradeIds, lastInside: { buy: null, sell: null } };
  const refresh = refreshOf(market, command);
  for (const sign of [BUY, SELL]) {
    const { price = null, size } = sideOf(market, command.closed ? {} : command, sign);
    const quoted = size < listing.roundLot ? null : price;
    state.quoting.obligations.push({ mpid: command.mpid, sign, refresh, quoted, shown: quoted, grace: null });
  }
}

/** Rule 4710(b)(4): nothing is quoted for a member that has withdrawn. */
export function removeObligations({ state: { quoting } }: Market, mpid: string): void {
  if (quoting !== undefined) quoting.obligations = quoting.obligations.filter((each) => each.mpid !== mpid);
}

/** A side that the close takes away is not restored. */
export function endObligations(market: Market): void {
  for (const each of obligationsIn(market)) Object.assign(each, { quoted: null, shown: null, grace: null });
}

function sideOrder(market: Market, { mpid, sign }: Obligation): Order | undefined {
  const quoter = quoterOf(market, mpid);
  return quoter && orderOf(market, quoter, sign);
}

/** A closed quote counts at its opening price, and an odd lot that is out for an answer counts until it is back. */
function quotedPrice(market: Market, obligation: Obligation): Price | null {
  const opening = quoterOf(market, obligation.mpid)?.opening;
  if (opening) return sideOf(market, opening, obligation.sign).price ?? null;
  const order = sideOrder(market, obligation);
  if (order === undefined) return null;
  const isOut = order.notes.trip !== undefined || awaitsAnswer(market, order);
  return isOut || order.open >= market.listing.roundLot ? order.limit : null;
}

/** The new side takes the place of any odd lot that the old one has left (Rule 4707(b)(3)(A)). */
function requote(market: Market, obligation: Obligation, price: Price, size: Shares): void {
  const quoter = quoterOf(market, obligation.mpid);
  if (quoter === undefined) return;
  Object.assign(obligation, { quoted: price, shown: price, grace: null });
  enterQuoteSide(market, quoter, obligation.sign, { price, size, reserve: 0 });
  // Unless it has traded, the side counts as it stands: one that was refused must not be tried again and again.
  if (!hasNewExecutions(market)) updateObligation(market, obligation);
}

/** What another market executes is no trade of ours, but it uses up a quote all the same. */
export function noteAwayExecution({ transient }: Market): void {
  transient.hasAwayExecution = true;
}

/** Whether anything has executed, here or away, since the quotes were last checked. */
function hasNewExecutions({ state, transient }: Market): boolean {
  return state.quoting?.lastTradeSeen !== state.tradeIds || transient.hasAwayExecution === true;
}

/** Restores a side that has gone by delivery at `lastPrice`, if nothing is left of it. */
export function restoreDelivered(market: Market, mpid: string, sign: Sign, lastPrice: Price): void {
  const obligation = obligationsIn(market).find((each) => each.mpid === mpid && each.sign === sign);
  if (obligation === undefined || market.state.phase === "postMarket" || market.state.phase === "closed") return;
  updateObligation(market, obligation);
  closeSide(market, obligation, lastPrice);
}

function updateObligation(market: Market, obligation: Obligation): void {
  obligation.quoted = quotedPrice(market, obligation);
  obligation.shown = bestAttributable(market, obligation.mpid, obligation.sign);
  if (obligation.shown !== null) obligation.grace = null;
}

/** Restores the sides that executions have taken below a round lot. True if any was. */
export function keepQuotesTwoSided(market: Market): boolean {
  const { quoting, tradeIds, phase } = market.state;
  const hasTraded = hasNewExecutions(market);
  market.transient.hasAwayExecution = false;
  if (quoting === undefined) return false;
  quoting.lastTradeSeen = tradeIds;
  for (const sign of [BUY, SELL]) {
    quoting.lastInside[sideName(sign)] = bestQuoted(market, sign) ?? quoting.lastInside[sideName(sign)];
  }
  const changes = quoting.obligations.map((obligation) => {
    const before = { ...obligation };
    updateObligation(market, obligation);
    return { obligation, before };
  });
  if (phase === "postMarket" || phase === "closed") return false;
  // An odd lot that executions have left comes back from a declined delivery without a trade.
  const traded = changes.filter(({ obligation }) => hasTraded || sideOrder(market, obligation)?.executed);
  // A side can trade while it is not shown: in a cross, or when a delivery or a commitment is answered.
  const restored = traded.filter(
    ({ obligation, before: { quoted, shown } }) =>
      refresh(market, obligation, quoted) || closeSide(market, obligation, shown ?? quoted),
  );
  return restored.length > 0;
}

/** Rule 4710(b)(2)(B). As described in 2005, an attributable order that is as good is shown instead. */
function refresh(market: Market, obligation: Obligation, lastPrice: Price | null): boolean {
  const { refresh: terms, sign, quoted, shown } = obligation;
  if (terms === null || lastPrice === null || quoted !== null) return false;
  const price = market.rules.ticks.back(sign, lastPrice - sign * terms.increment);
  if (!isValidPrice(price) || (shown !== null && !isBeyond(sign, price, shown))) return false;
  requote(market, obligation, price, terms.size);
  return true;
}

/** Starts the grace period. True if the side is restored without one (Rule 4710(b)(1)(C)(v)(b)). */
function closeSide(market: Market, obligation: Obligation, lastPrice: Price | null): boolean {
  if (lastPrice === null || obligation.shown !== null || obligation.quoted !== null) return false;
  const stub = isListedHere(market) || market.state.halt !== null ? null : stubPrice(market, obligation.sign);
  if (stub !== null) requote(market, obligation, stub, market.listing.roundLot);
  else beginGrace(market, obligation, lastPrice);
  return stub !== null;
}

function beginGrace(market: Market, obligation: Obligation, lastPrice: Price): void {
  obligation.grace = { lastPrice, until: after(market.now, GRACE_PERIOD) };
  market.wakeBy(obligation.grace.until);
}

export const graceEnd: Timer = {
  due: (market) =>
    obligationsIn(market)
      .map(({ grace }) => (grace !== null && isBefore(market.now, grace.until) ? grace.until : null))
      .reduce(earliest, null),
  fire(market) {
    for (const obligation of obligationsIn(market)) {
      const { grace, sign } = obligation;
      if (grace === null || compareInstants(grace.until, market.now) !== 0) continue;
      if (market.state.halt !== null) beginGrace(market, obligation, grace.lastPrice);
      else requote(market, obligation, restoredPrice(market, sign, grace.lastPrice), market.listing.roundLot);
    }
  },
};
