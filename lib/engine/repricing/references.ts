// Which prices each resting order depends on.

import { bestAway, bestDisplayed, independentBest, nationalBest } from "../book/inside.ts";
import type { Peg } from "../commands.ts";
import type { Market } from "../market.ts";
import { hasDiscretion } from "../orders/attributes/discretion.ts";
import { piecesHeldBack } from "../orders/attributes/reserve.ts";
import type { Order } from "../orders/order.ts";
import { BUY, opposite, SELL, type Sign } from "../prices.ts";
import { bandOf } from "../protections/permitted-prices.ts";
import { protectionOf } from "../protections/protected-quotes.ts";
import { strategyOf } from "../routing/route-state.ts";
import type { Reference } from "./watchers.ts";

function ofSide(read: (market: Market, sign: Sign) => number | null): (sign: Sign) => Reference {
  const [buy, sell]: [Reference, Reference] = [(market) => read(market, BUY), (market) => read(market, SELL)];
  return (sign) => (sign === BUY ? buy : sell);
}

export const NATIONAL_BEST = ofSide(nationalBest);
export const PROTECTION = ofSide((market, sign) => {
  const protection = protectionOf(market, sign);
  return protection && protection.furthest + protection.furthestDisplay;
});
const INDEPENDENT_BEST = ofSide(independentBest);
const BEST_AWAY = ofSide(bestAway);
const BEST_DISPLAYED = ofSide(bestDisplayed);
/** Shares that arrive may be executable, and shares that leave may have stood in the way of those that are. */
const ARRIVALS = ofSide((market, sign) => market.continuous.side(sign).additions);
const FIRST_IN_LINE = ofSide((market, sign) => market.continuous.side(sign).first?.stamp ?? null);
const TRADES: Reference = ({ state }) => state.tradeIds;

export const AWAY_QUOTES: Reference = ({ state }) => state.away.changes;

const RESTRICTED_BID: Reference = (market) => (market.state.shortSaleTest === null ? null : nationalBest(market, BUY));
/** The bands, and the bid while short sales must stay above it. */
export const BOUNDS: readonly Reference[] = [
  (market) => bandOf(market, BUY),
  (market) => bandOf(market, SELL),
  RESTRICTED_BID,
];

export const MIDPOINT = [NATIONAL_BEST(BUY), NATIONAL_BEST(SELL)];

function followedBy(peg: Peg | null | undefined, sign: Sign, isDisplayed: boolean): Reference[] {
  if (peg === null || peg === undefined) return [];
  if (peg === "midpoint") return MIDPOINT;
  const side = peg === "primary" ? sign : opposite(sign);
  return isDisplayed ? [INDEPENDENT_BEST(side), BEST_AWAY(side)] : [NATIONAL_BEST(side)];
}

function referencesOf(market: Market, order: Order): readonly Reference[] {
  const { sign, type, notes } = order;
  if (order.open === 0) return [];
  if (order.book !== market.continuous) {
    const awaitsMidpoint = order.book?.name === "held" && (order.peg === "midpoint" || type.restsIn !== null);
    return awaitsMidpoint ? MIDPOINT : [];
  }
  if (type.pricing !== null) return type.pricing.references(order);
  const references = [...followedBy(order.peg, sign, type.displayed)];
  const contra = opposite(sign);
  if (order.peg !== null && market.rules.pegs.venue !== undefined) references.push(AWAY_QUOTES);
  if (notes.placement !== undefined || piecesHeldBack(order).length > 0) references.push(PROTECTION(sign));
  if (notes.placement?.heldBy && type.name === "postOnly") references.push(BEST_DISPLAYED(contra));
  if (notes.placement !== undefined || hasDiscretion(order) || piecesHeldBack(order).length > 0)
    references.push(...BOUNDS.slice(0, 2));
  const isRestricted =
    order.side === "sellShort" && (market.state.shortSaleTest !== null || notes.placement !== undefined);
  if (isRestricted && (order.isHidden || references.length > 0)) references.push(RESTRICTED_BID);
  if (strategyOf(market, order)?.isReactive) references.push(AWAY_QUOTES, NATIONAL_BEST(contra), ...BOUNDS);
  if (hasDiscretion(order)) {
    references.push(RESTRICTED_BID);
    references.push(ARRIVALS(contra), FIRST_IN_LINE(contra), TRADES, PROTECTION(sign), PROTECTION(contra));
    references.push(...followedBy(order.attributes.discretionPeg, sign, type.displayed));
  }
  for (const system of market.rules.systems) references.push(...(system.references?.(market, order) ?? []));
  return references;
}

/** Registers the prices that the order depends on. To be called whenever it has been placed in a book. */
export function watchOrder(market: Market, order: Order): void {
  market.orders.watchers.watch(order, referencesOf(market, order));
}
