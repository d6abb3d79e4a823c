// Runs the opening and closing crosses, and publishes their imbalance indicators.

import type { Book } from "../book/book.ts";
import { because } from "../cause.ts";
import type { Imbalance } from "../events.ts";
import type { Market } from "../market.ts";
import { onCrossTypeOf } from "../orders/attributes/cross-flag.ts";
import { cancel } from "../orders/cancellation.ts";
import type { Order } from "../orders/order.ts";
import type { CrossRules } from "../rulebooks/rulebook.ts";
import { timeUntil } from "../schedule/hours.ts";
import type { Timer } from "../schedule/timer.ts";
import { after, type Nanos } from "../time.ts";
import type { Price } from "../units.ts";
import { executeCross } from "./execution.ts";
import { explainCross } from "./explanation.ts";
import { interestOf } from "./interest.ts";
import { Auction } from "./open-close-pricing.ts";
import { openingPriceRefusal } from "./price-tests.ts";

/** What tells the opening cross from the closing cross. */
interface ScheduledCross {
  readonly kind: "open" | "close";
  readonly rules: CrossRules;
  readonly onCross: Book;
  readonly imbalanceOnly: readonly Book[];
  readonly leftoversTo?: Book;
}

function opening({ books, rules }: Market): ScheduledCross {
  const isLateImbalanceOnly = rules.opening.lateOrders === "imbalanceOnly";
  return {
    kind: "open",
    rules: rules.opening,
    onCross: books.opening,
    imbalanceOnly: isLateImbalanceOnly ? [books.openingImbalanceOnly, books.openingLate] : [books.openingImbalanceOnly],
    leftoversTo: isLateImbalanceOnly ? undefined : books.openingLate,
  };
}

function closing({ books, rules }: Market): ScheduledCross {
  return { kind: "close", rules: rules.closing, onCross: books.closing, imbalanceOnly: [books.closingImbalanceOnly] };
}

function hasInterest({ onCross, imbalanceOnly }: ScheduledCross): boolean {
  return !onCross.isEmpty || imbalanceOnly.some((book) => !book.isEmpty);
}

function auctionOf(market: Market, { rules, onCross, imbalanceOnly }: ScheduledCross): Auction {
  return new Auction(market, rules, onCross, imbalanceOnly);
}

/** Gives the price, or null if nothing traded. */
function runCross(market: Market, cross: ScheduledCross): Price | null {
  if (market.state.halt !== null || !hasInterest(cross)) return null;
  const { kind, rules } = cross;
  const auction = auctionOf(market, cross);
  const { curves, search, chosen } = auction.price();
  if (!chosen?.executed) return null;
  explainCross(market, kind, curves, search);
  const refusal = kind === "open" ? openingPriceRefusal(market, chosen.price) : undefined;
  if (refusal === undefined) {
    const leftoversTo = cross.leftoversTo && interestOf(cross.leftoversTo, "onCross");
    return executeCross(market, kind, auction.all, chosen, { ...rules, leftoversTo });
  }
  for (const order of [...cross.onCross.orders(), ...market.books.openingImbalanceOnly.orders()])
    cancel(market, order, refusal);
  return null;
}

/** Cancels what was for the cross alone, and frees the orders that were flagged for it. */
function clearAfter(market: Market, { kind, rules, onCross, imbalanceOnly }: ScheduledCross, crossed: boolean): void {
  market.state.today.indicator = null;
  const name = kind === "open" ? "opening" : "closing";
  const cause =
    market.state.halt === null
      ? because("crossOver", "4703(a)(1)", `cancelled, as the ${name} cross is over`)
      : because("halted", rules.rule, `cancelled, as there is no ${name} cross during a halt`);
  for (const order of [onCross, ...imbalanceOnly].flatMap((book) => book.orders())) {
    if (endsWithCross(order, crossed, order.book === onCross)) cancel(market, order, cause);
  }
  for (const order of market.orders.all()) if (order.notes.awaits === kind) order.note({ awaits: undefined });
}

function endsWithCross(order: Order, crossed: boolean, isEarly: boolean): boolean {
  if (onCrossTypeOf(order) !== null && order.notes.awaits !== "close") return true;
  // Rule 4702(b)(9)(B) and (12)(B).
  if (order.notes.awaits === "close") return order.immediate;
  if (order.notes.awaits === "open" && (order.type.name === "postOnly" || (!isEarly && order.hasPortChoice)))
    return true;
  // Rule 4752(a)(7): an early order that could not rest was an MOO or LOO order.
  return crossed && isEarly && (order.immediate || order.limit === null);
}

export function runOpeningCross(market: Market): Price | null {
  const price = runCross(market, opening(market));
  clearAfter(market, opening(market), price !== null);
  return price;
}

export function runClosingCross(market: Market): Price | null {
  return runCross(market, closing(market));
}

export function clearAfterClose(market: Market, crossed: boolean): void {
  clearAfter(market, closing(market), crossed);
}

export function explainNextCross(market: Market): void {
  const cross = market.state.phase === "marketHours" ? closing(market) : opening(market);
  const { curves, search } = auctionOf(market, cross).price();
  explainCross(market, cross.kind, curves, search, true);
}

/** How long before the cross the next indicator goes out, when `left` remains. */
function nextIndicator({ indicators }: CrossRules, left: Nanos): Nanos | null {
  for (const [index, { before, every }] of indicators.entries()) {
    const next = left > before ? before : before - (Math.floor((before - left) / every) + 1) * every;
    if (next > (indicators[index + 1]?.before ?? 0)) return next;
  }
  return null;
}

/** Rule 4702(b)(12)(A): rounded toward the imbalance, or else to the nearest tick. */
function noteClosingReference(market: Market, { referencePrice, side }: Imbalance): void {
  if (referencePrice === null) return;
  const way = side === "buy" ? "up" : side === "sell" ? "down" : "nearest";
  market.state.today.closingReferences.push(market.rules.ticks[way](referencePrice));
}

function indicatorTimer(crossOf: (market: Market) => ScheduledCross): Timer {
  const isPublished = (market: Market, cross: ScheduledCross): boolean =>
    market.state.phase !== "closed" && market.state.halt === null && hasInterest(cross);
  return {
    due(market) {
      const cross = crossOf(market);
      const left = timeUntil(market, cross.kind);
      const before = isPublished(market, cross) ? nextIndicator(cross.rules, left) : null;
      return before === null ? null : after(market.now, left - before);
    },
    fire(market, isRepeat) {
      const cross = crossOf(market);
      const left = timeUntil(market, cross.kind);
      const stage = cross.rules.indicators.findLast(({ before }) => before >= left);
      if (stage === undefined || !isPublished(market, cross)) return;
      const unchanged = isRepeat && left < stage.before ? market.state.today.indicator : null;
      const indicator = unchanged ?? auctionOf(market, cross).indicator(stage.early === true);
      market.state.today.indicator = indicator;
      if (stage.setsReference && left === stage.before) noteClosingReference(market, indicator);
      market.announce(Object.assign({ type: "imbalance" as const, kind: cross.kind }, indicator));
    },
  };
}

export const openingIndicator = indicatorTimer(opening);
export const closingIndicator = indicatorTimer(closing);
