// Takes a routable order through the steps of its strategy.

import { bestQuoted, isLockedOrCrossed, nationalBest, nationalInside, nationalMidpoint } from "../book/inside.ts";
import { match } from "../book/matching.ts";
import { because } from "../cause.ts";
import type { RouteInstruction } from "../commands.ts";
import type { Market } from "../market.ts";
import { rangeBeyond } from "../orders/attributes/discretion.ts";
import { sweeps } from "../orders/attributes/pegging.ts";
import { cancel } from "../orders/cancellation.ts";
import type { Order } from "../orders/order.ts";
import { takingReach } from "../orders/placement.ts";
import { matchSupplemental } from "../orders/types/supplemental.ts";
import { anyPrice, bestOf, heldTo, isBeyond, opposite, type Sign } from "../prices.ts";
import { aboveBid, withinBounds } from "../protections/permitted-prices.ts";
import type { Price } from "../units.ts";
import { auctionDue, namedAuction } from "./auctions.ts";
import { collarOf, shortfallRefusal } from "./checks.ts";
import { bestQuotes, quotesWithin, type VenueQuote } from "./destinations.ts";
import { sendLeg, staysAway } from "./legs.ts";
import { goesStraightAway, isForAuction, isRoutingHour, stepsOf, strategyOf } from "./route-state.ts";
import { splitAmongQuotes } from "./splitting.ts";
import type { Destinations, Step, Strategy } from "./strategies.ts";

function isDestinations(step: Step): step is Destinations {
  return step !== "book" && step !== "listingMarket" && step !== "directed";
}

/** The furthest price at which an order at `price` may be sent away. Null if it may not be. */
function furthestAway(market: Market, order: Order, strategy: Strategy, price: Price): Price | null {
  const { sign, notes } = order;
  if (!isRoutingHour(market, strategy)) return null;
  if (strategy.atMidpoint && price !== nationalMidpoint(market, sign)) return null;
  const wanted = rangeBeyond(market, order, price) ?? price;
  const bound = strategy.ignoresBands ? aboveBid(market, order, wanted) : withinBounds(market, order, wanted);
  return heldTo(sign, heldTo(sign, bound, notes.collar ?? null), notes.routeCollar ?? null);
}

function quotesFor(market: Market, order: Order, strategy: Strategy, among: Destinations, price: Price): VenueQuote[] {
  const furthest = furthestAway(market, order, strategy, price);
  const quotes = furthest === null ? [] : bestQuotes(market, among, order.sign, furthest);
  const { minQuantity } = order.attributes;
  if (minQuantity === undefined) return quotes;
  // An order with a minimum is not split, and goes only to a market that shows that much.
  return quotes.filter(({ quantity }) => quantity >= Math.min(minQuantity, order.open)).slice(0, 1);
}

/** Whether a reactive order at `price` would find a quote to take, if it were processed again. */
export function wouldRouteAgain(market: Market, order: Order, price: Price): boolean {
  const strategy = strategyOf(market, order);
  const last = strategy?.isReactive ? stepsOf(strategy, order).findLast(isDestinations) : undefined;
  if (strategy === undefined || last === undefined) return false;
  const [best] = quotesFor(market, order, strategy, last, price);
  return best !== undefined && !(strategy.reactsToCrossOnly && best.price === price);
}

/** Rule 4757(a)(1): our book, as far as the price at which the order would be sent away, then Supplemental orders. */
function checkBook(market: Market, order: Order, among: Destinations | undefined, price: Price): void {
  const [next] = among === undefined ? [] : quotesWithin(market, among, order.sign, anyPrice(order.sign));
  match(market, order, heldTo(order.sign, takingReach(market, order, price), next?.price ?? null));
  const furthest = heldTo(order.sign, withinBounds(market, order, price), order.notes.collar ?? null);
  if (order.open > 0) matchSupplemental(market, order, heldTo(order.sign, furthest, next?.price ?? null));
}

function sendToQuotes(
  market: Market,
  order: Order,
  strategy: Strategy,
  quotes: readonly VenueQuote[],
  price: Price,
): void {
  // At a discretionary price no market is sent more than it shows.
  const isExact = strategy.displayedSizeOnly || quotes.some((quote) => isBeyond(order.sign, quote.price, price));
  for (const quote of splitAmongQuotes(order.open, quotes, isExact, strategy.bySizeAfter)) {
    // Rule 4703(f): the quotes at one price are taken together and the better ones are gone, so each is an ISO.
    const terms = strategy.atMidpoint
      ? ({ instruction: "midpoint", price, iso: false } as const)
      : ({ instruction: "immediate", price: quote.price, iso: !strategy.predatesIso } as const);
    if (market.rules.routing.restsWhereRouted && sweeps(order))
      order.note({ routedAt: order.notes.routedAt ?? quote.price });
    sendLeg(market, order, { venue: quote.venue, quantity: quote.quantity, ...terms });
  }
}

/** Rule 4758(a)(1)(A)(xvi): while it is being routed, a minimum does not shrink with the order. */
function keepsMinimum(market: Market, order: Order, { rule }: Strategy): boolean {
  if (order.open === 0 || order.open >= (order.attributes.minQuantity ?? 0)) return order.open > 0;
  cancel(market, order, because("minimumQuantity", rule, "cancelled, as less than its minimum quantity is left"));
  return false;
}

function takeQuotes(market: Market, order: Order, strategy: Strategy, step: number, price: Price): void {
  const steps = stepsOf(strategy, order);
  const among = steps[step] as Destinations;
  const checksBook = steps.slice(0, step).includes("book");
  do {
    if (checksBook) checkBook(market, order, among, price);
    const quotes = order.open > 0 ? quotesFor(market, order, strategy, among, price) : [];
    if (quotes.length === 0) return;
    if (strategy.goesOutOnce) order.note({ routeStep: step + 1 });
    sendToQuotes(market, order, strategy, quotes, price);
  } while (!staysAway(market, order) && keepsMinimum(market, order, strategy) && !strategy.goesOutOnce);
}

/** Null for a market order that has met no quote to be collared by. */
function collaredLimit(market: Market, order: Order): Price | null {
  const collar = order.notes.routeCollar ?? order.notes.collar ?? null;
  const limit = order.limit === null ? collar : heldTo(order.sign, order.limit, collar);
  return limit === null ? null : aboveBid(market, order, limit);
}

/** Sends all of the order to one market at its own limit. True if it stays there for now. */
function sendWhole(market: Market, order: Order, venue: string, instruction: RouteInstruction): boolean {
  const price = isForAuction({ instruction }) ? order.limit : collaredLimit(market, order);
  sendLeg(market, order, { venue, instruction, price, iso: order.attributes.iso === true, quantity: order.open });
  return staysAway(market, order);
}

/** The order goes to an auction of the listing market, or straight to the market that it names. False if neither. */
export function leavesAtOnce(market: Market, order: Order): boolean {
  const auction = auctionDue(market, order);
  // Rule 4758(a)(1)(A)(x): an order that comes just before the close first seeks what it can get.
  const seeksFirst = auction === "close" && namedAuction(order) === undefined && order.notes.routeStep === undefined;
  // After an opening, even an order that was posted on an earlier day goes through its steps.
  if (auction === "open") order.note({ routeStep: undefined });
  if (auction !== undefined && !seeksFirst) return sendWhole(market, order, market.listing.listingMarket, auction);
  const isDue = order.notes.activatesAt === undefined && order.lifetime.inForceIn[market.state.phase];
  if (!isDue || !goesStraightAway(market, order)) return false;
  route(market, order, order.limit ?? anyPrice(order.sign));
  return true;
}

/** Rule 4758(a)(1)(A)(iv) of 2006: in a symbol with the de minimis exemption, AMEX's price does not count. */
function bestOfOwnSide(market: Market, sign: Sign): Price | null {
  if (market.rules.deMinimis === undefined) return nationalBest(market, sign);
  const quotes = quotesWithin(market, "protected", opposite(sign), anyPrice(opposite(sign)));
  return bestOf(sign, quotes.find(({ venue }) => venue !== "AMEX")?.price ?? null, bestQuoted(market, sign));
}

function begin(market: Market, order: Order, strategy: Strategy, price: Price): void {
  const isLocked = isLockedOrCrossed(nationalInside(market));
  order.note({
    routeCollar: order.notes.routeCollar ?? collarOf(market, order.sign, nationalBest(market, opposite(order.sign))),
    routedAt:
      isLocked && strategy.repricesWhenCrossed && sweeps(order)
        ? (bestOfOwnSide(market, order.sign) ?? undefined)
        : undefined,
  });
  const refusal = shortfallRefusal(market, order, strategy, price);
  if (refusal !== undefined) cancel(market, order, refusal);
}

function runStep(market: Market, order: Order, strategy: Strategy, index: number, price: Price): void {
  const steps = stepsOf(strategy, order);
  const step = steps[index] as Step;
  // An order that comes back from a sweep of quotes sweeps on. From any other step it goes to the next.
  order.note({ routeStep: isDestinations(step) ? index : index + 1 });
  if (step === "book") checkBook(market, order, steps.slice(index).find(isDestinations), price);
  else if (!isRoutingHour(market, strategy)) return;
  else if (step === "directed") sendWhole(market, order, order.attributes.destination as string, "immediate");
  else if (step !== "listingMarket") takeQuotes(market, order, strategy, index, price);
  else sendWhole(market, order, market.listing.listingMarket, order.immediate ? "immediate" : "resting");
}

/**
 * Rule 4703(f): takes a routable order through its strategy's steps, from where it last stopped. Afterwards the order
 * is done, or away, or ready to be posted.
 */
export function route(market: Market, order: Order, price: Price): void {
  const strategy = strategyOf(market, order) as Strategy;
  const { length } = stepsOf(strategy, order);
  if (order.notes.routeStep === undefined) begin(market, order, strategy, price);
  else if (!keepsMinimum(market, order, strategy)) return;
  for (let step = order.notes.routeStep ?? 0; step < length && order.isBeingProcessed; step++)
    runStep(market, order, strategy, step, price);
  if (!order.isBeingProcessed) return;
  if (strategy.neverRests) {
    cancel(
      market,
      order,
      because("routedUnexecuted", strategy.rule, "cancelled, as the other markets did not execute it"),
    );
    return;
  }
  // Only a peg or a reactive strategy routes a posted order again.
  order.note({ routeStep: strategy.isReactive || order.isPegged ? undefined : length });
  match(market, order, takingReach(market, order, price));
  if (order.open > 0 && auctionDue(market, order) === "close")
    sendWhole(market, order, market.listing.listingMarket, "close");
}
