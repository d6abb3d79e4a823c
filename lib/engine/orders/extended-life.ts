// Rule 4702(b)(14) and (15): M-ELO orders, and the midpoint orders of the continuous book that may meet an M-ELO+CB.

import { byTime } from "../book/book.ts";
import { nationalMidpoint } from "../book/inside.ts";
import type { Piece } from "../book/level.ts";
import { withdraw } from "../book/posting.ts";
import { trade } from "../book/trades.ts";
import type { Market } from "../market.ts";
import { BUY, isBeyond, SELL, type Sign } from "../prices.ts";
import { isWithinBounds } from "../protections/permitted-prices.ts";
import { preventSelfTrade } from "../protections/self-trade.ts";
import { isMarketOpen } from "../schedule/hours.ts";
import type { Timer } from "../schedule/timer.ts";
import { after, MILLISECOND } from "../time.ts";
import type { Price } from "../units.ts";
import { meetsMinimum } from "./attributes/minimum-quantity.ts";
import type { Order } from "./order.ts";
import { processOrder } from "./processing.ts";
import { cancelIfOddLot } from "./types/supplemental-melo-checks.ts";

function needsHoldingPeriod(market: Market, order: Order): boolean {
  if (order.book === market.continuous) return order.peg === "midpoint" && order.attributes.midpointTradeNow === true;
  return order.type.restsIn !== null && order.book?.name === "held";
}

/** The holding period begins once the midpoint is within the order's limit. */
export function beginHoldingPeriod(market: Market, order: Order): void {
  const { sign, limit, notes } = order;
  if (!needsHoldingPeriod(market, order) || notes.holdsUntil !== undefined || notes.eligibleStamp !== undefined) return;
  const midpoint = isMarketOpen(market) ? nationalMidpoint(market, sign) : null;
  if (midpoint === null || isBeyond(sign, midpoint, limit ?? midpoint)) return;
  const holdsUntil = after(market.now, market.rules.holdingPeriodMillis * MILLISECOND);
  order.note({ holdsUntil });
  market.holdingPeriods.watch(order);
  market.wakeBy(holdsUntil);
}

export const holdingPeriodEnd: Timer = {
  due: (market) => market.holdingPeriods.next(),
  fire(market) {
    for (const order of market.holdingPeriods.takeDue(market.now).sort(byTime)) {
      order.note({ holdsUntil: undefined, eligibleStamp: market.newStamp() });
      if (order.type.restsIn === null) continue;
      withdraw(market, order);
      processOrder(market, order);
    }
  },
};

function eligibleSince({ order }: Piece): number {
  return order.notes.eligibleStamp ?? 0;
}

/** Whether the continuous book has shares at a better price than the midpoint: hidden ones, or any. */
function isOutbid(market: Market, midpoint: Price, byDisplayed: boolean): boolean {
  return [BUY, SELL].some((sign) => {
    for (const level of market.continuous.side(sign).levels()) {
      if (!isBeyond(sign, level.price, midpoint)) break;
      if (byDisplayed || level.shares > level.displayedShares) return true;
    }
    return false;
  });
}

/** In the order in which they became eligible. */
function eligible(market: Market, sign: Sign, midpoint: Price): Piece[] {
  const pieces = [...market.books.extendedLife.side(sign).piecesWithin(midpoint)];
  if (market.books.extendedLife.contra(sign).best !== null && !isOutbid(market, midpoint, true)) {
    for (const piece of market.continuous.side(sign).piecesWithin(midpoint))
      if (eligibleSince(piece) > 0) pieces.push(piece);
  }
  return pieces
    .filter(({ order }) => isWithinBounds(market, order, midpoint))
    .sort((a, b) => eligibleSince(a) - eligibleSince(b));
}

function canMatch(market: Market, buy: Order, sell: Order): boolean {
  const accepts = (one: Order, other: Order): boolean =>
    (other.book !== market.continuous || one.type.name === "MELOCB") && meetsMinimum(market, one, other.open);
  return buy.open > 0 && sell.open > 0 && accepts(buy, sell) && accepts(sell, buy);
}

/** Executes all that can meet at the midpoint. Neither side takes. False if nothing could. */
export function matchExtendedLife(market: Market): boolean {
  const midpoint = market.books.extendedLife.isEmpty || !isMarketOpen(market) ? null : nationalMidpoint(market, BUY);
  if (midpoint === null || isOutbid(market, midpoint, false)) return false;
  const sells = eligible(market, SELL, midpoint);
  let hasMatched = false;
  for (const buy of sells.length === 0 ? [] : eligible(market, BUY, midpoint)) {
    for (const sell of sells) {
      if (!canMatch(market, buy.order, sell.order)) continue;
      if (market.rules.systems.some((system) => system.blocksExecution?.(market, buy.order, sell, midpoint))) continue;
      hasMatched = true;
      const [older, newer] = eligibleSince(buy) < eligibleSince(sell) ? [buy, sell] : [sell, buy];
      if (!preventSelfTrade(market, newer.order, older.order)) {
        trade(market, midpoint, Math.min(buy.shares, sell.shares), buy.order, buy, sell, false);
      }
      for (const { order } of [buy, sell]) cancelIfOddLot(market, order);
    }
  }
  return hasMatched;
}
