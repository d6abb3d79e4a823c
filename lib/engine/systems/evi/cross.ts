import { because } from "../../cause.ts";
import { executeCross } from "../../crosses/execution.ts";
import { explainCross } from "../../crosses/explanation.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { cancel } from "../../orders/cancellation.ts";
import type { Timer } from "../../schedule/timer.ts";
import { MINUTE } from "../../time.ts";
import type { Price } from "../../units.ts";
import { issuerFee } from "./fee.ts";
import { hasOffer } from "./orders.ts";
import { auctionOf, type EviAuction, indicatorOf } from "./pricing.ts";
import {
  afterClose,
  areCancelsFrozen,
  CANCEL_DEADLINE,
  crossDue,
  eviState,
  isPending,
  MAX_EXTENSIONS,
  nextIndicatorTime,
  sinceClose,
} from "./timetable.ts";
import type { EviTerms } from "./types.ts";

const OVER = because("crossOver", "6300(b)(4)", "cancelled, as the EVI cross is over");
const crossCancelled = (reason: string, rule: string, why: string): Cause =>
  because(reason, rule, `the EVI cross is cancelled, as ${why}`);
const NO_OFFERING = crossCancelled("noOffering", "6300(c)(i)", "the issuer has no sell order in it");
const STOCK_HALTED = crossCancelled("commonStockHalted", "6300(c)(ii)", "the issuer's common stock is halted");
const NOTHING_PAIRED = crossCancelled("nothingPaired", "6300(b)(3)", "no buy order meets the issuer's");
export const DAY_ENDED = crossCancelled("marketClosed", "6300(b)(1)(C)", "the symbol's day has ended before it");

function end(market: Market, cause: Cause): void {
  Object.assign(eviState(market), { endedOn: market.now.day, extensions: 0, finalMinutePrice: null });
  for (const order of market.books.held.orders()) cancel(market, order, cause);
}

export function cancelCross(market: Market, cause: Cause): void {
  market.announce({ type: "eviCancelled", ...cause });
  end(market, cause);
}

/** Rule 6300(b)(1)(A): from the close, the cross stands and falls with the issuer's order. True if it fell. */
export function cancelWithoutOffer(market: Market): boolean {
  if (!isPending(market) || market.state.phase !== "postMarket" || hasOffer(market)) return false;
  cancelCross(market, NO_OFFERING);
  return true;
}

/** A Level 3 decline has halted every stock for the day (Rule 4121(b)(ii)). */
function isStockHalted(market: Market): boolean {
  return eviState(market).stockHalted || market.state.today.marketWideLevel === 3;
}

/** By 1% or more. A price that comes or goes has moved too. */
function hasMoved(from: Price | null, to: Price | null): boolean {
  return from === null || to === null ? from !== to : Math.abs(to - from) * 100 >= from;
}

function extend(market: Market): void {
  const extensions = ++eviState(market).extensions;
  const resumesAt = afterClose(market, crossDue(market));
  market.announce({ type: "eviExtended", extensions, resumesAt, cancelsFrozen: areCancelsFrozen(market) });
}

/** Rule 6300(b)(3) to (5) and (d). */
function runCross(market: Market, { interest, curves, search, chosen }: EviAuction): void {
  if (chosen === undefined) {
    cancelCross(market, NOTHING_PAIRED);
    return;
  }
  explainCross(market, "evi", curves, search);
  executeCross(market, "evi", interest, chosen);
  const { agent } = market.listing.evi as EviTerms;
  market.announce({ type: "eviFee", mpid: agent, ...issuerFee(chosen.price, chosen.executed) });
  end(market, OVER);
}

function publishIndicator(market: Market, left: number): void {
  const state = eviState(market);
  const auction = auctionOf(market);
  const indicator = indicatorOf(market, auction);
  market.announce({ type: "imbalance", kind: "evi", ...indicator });
  if (left === MINUTE) state.finalMinutePrice = indicator.referencePrice;
  if (left > 0) return;
  if (state.extensions < MAX_EXTENSIONS && hasMoved(state.finalMinutePrice, indicator.referencePrice)) extend(market);
  else runCross(market, auction);
}

/** Sends each indicator, and does what is due with it: the check of 16:45, an extension, or the cross. */
export const eviIndicator: Timer = {
  due: nextIndicatorTime,
  fire(market) {
    if (!isPending(market)) return;
    const since = sinceClose(market);
    if (since === CANCEL_DEADLINE && isStockHalted(market)) cancelCross(market, STOCK_HALTED);
    else publishIndicator(market, crossDue(market) - since);
  },
};
