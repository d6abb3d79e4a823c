import type { Piece } from "../book/level.ts";
import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";
import {
  BUY,
  bestOf,
  heldTo,
  isBeyond,
  lessAggressive,
  moreAggressive,
  opposite,
  quoteName,
  SELL,
  type Sign,
} from "../prices.ts";
import { isMarketOpen } from "../schedule/hours.ts";
import { formatPrice, type Price } from "../units.ts";

/** What Regulation NMS allows one side, given the best protected quote on the other. */
export interface Protection {
  readonly venue: string;
  readonly quoted: Price;
  /** Rule 611: no execution, and no ranked price, beyond this. */
  readonly furthest: Price;
  /** Rule 610(d): no display beyond this. */
  readonly furthestDisplay: Price;
}

/** Null outside market hours, and where no other market quotes the other side. */
export function protectionOf(market: Market, sign: Sign): Protection | null {
  const { away } = market.state;
  const best = sign === BUY ? away.ask : away.bid;
  if (best === null || !market.rules.protectsQuotes || !isMarketOpen(market)) return null;
  const { venue, price, sweptTo } = best;
  return {
    venue,
    quoted: price,
    furthest: sweptTo ?? price + sign * (market.rules.deMinimis ?? 0),
    furthestDisplay: sweptTo ?? market.rules.ticks.behind(sign, price),
  };
}

/** Rule 4703(j): an ISO is free of it as it enters. */
export function protectionFor(market: Market, order: Order): Protection | null {
  return isSweeping(order) ? null : protectionOf(market, order.sign);
}

export function isSweeping(order: Order): boolean {
  return order.attributes.iso === true && !order.notes.swept;
}

/** Rule 4703(j): the price at which an ISO is displayed is open to other orders too. */
export function openPrice(market: Market, sign: Sign, price: Price): void {
  const { away } = market.state;
  const side = sign === BUY ? "ask" : "bid";
  const best = away[side];
  if (best === null || !isMarketOpen(market) || isBeyond(sign, best.price, price)) return;
  away[side] = { ...best, sweptTo: bestOf(sign, best.sweptTo, price) };
}

/** "PCX's offer of 11.00" */
export function describeQuote(sign: Sign, { venue, quoted }: Pick<Protection, "venue" | "quoted">): string {
  return `${venue}'s ${quoteName(opposite(sign))} of ${formatPrice(quoted)}`;
}

/**
 * A displayed order stands when another market moves through it. Its displayed price stays firm, but its hidden price
 * and its reserve execute no further than the protected quote.
 */
export function priceWithoutTradeThrough(market: Market, { order, level, displayPrice }: Piece): Price {
  const protection = order.isHidden && order.attributes.iso ? null : protectionOf(market, order.sign);
  if (protection === null) return level.price;
  return heldTo(
    order.sign,
    level.price,
    moreAggressive(order.sign, protection.furthest, displayPrice ?? protection.furthest),
  );
}

function ordersAgainstQuote(market: Market, violates: (piece: Piece, protection: Protection) => boolean): Order[] {
  const orders = new Set<Order>();
  for (const sign of [BUY, SELL]) {
    const protection = protectionOf(market, sign);
    if (protection === null) continue;
    for (const piece of market.continuous
      .side(sign)
      .piecesWithin(lessAggressive(sign, protection.furthest, protection.quoted))) {
      if (violates(piece, protection)) orders.add(piece.order);
    }
  }
  return [...orders];
}

export function hiddenOrdersCrossingQuote(market: Market): Order[] {
  return ordersAgainstQuote(
    market,
    ({ order, level }, { furthest }) => order.isHidden && isBeyond(order.sign, level.price, furthest),
  );
}

/** The orders that were posted while no quote was protected, and that could not be posted so now. */
export function ordersLockingQuote(market: Market): Order[] {
  return ordersAgainstQuote(
    market,
    ({ order, level, displayPrice }, { furthest, furthestDisplay }) =>
      isBeyond(order.sign, level.price, furthest) ||
      (displayPrice !== null && isBeyond(order.sign, displayPrice, furthestDisplay)),
  );
}
