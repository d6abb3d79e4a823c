import { match } from "../book/matching.ts";
import { postPiece, withdrawShares } from "../book/posting.ts";
import type { Market } from "../market.ts";
import { isBeyond, isValidPrice } from "../prices.ts";
import { watchOrder } from "../repricing/references.ts";
import { isTrading } from "../schedule/hours.ts";
import { piecesHeldBack, reserveOf, sharesToDisplay } from "./attributes/reserve.ts";
import type { Order } from "./order.ts";
import { adjustmentOf, reachOf } from "./placement.ts";
import { announceRepricing, restoredCause } from "./resting.ts";

/** Rule 4703(h): once less than a round lot shows, a new piece is displayed with a new time stamp. */
export function replenishReserves(market: Market): void {
  while (market.depleted.length > 0) {
    for (const order of market.depleted.splice(0)) {
      if (market.rules.systems.some((system) => system.replenish?.(market, order))) continue;
      if (isDue(market, order)) replenish(market, order);
    }
  }
}

function isDue(market: Market, order: Order): boolean {
  const reserve = order.book === market.continuous && !order.isHidden ? reserveOf(order) : null;
  return reserve !== null && order.open - reserve.shares < market.listing.roundLot;
}

/** The new piece is a new order: it takes what it can, and is adjusted on its own while the reserve is not. */
function replenish(market: Market, order: Order): void {
  const reserve = reserveOf(order);
  if (reserve === null) return;
  const { price } = reserve.level;
  if (isTrading(market)) match(market, order, reachOf(market, order, price));
  if (reserve.shares === 0) return;
  const adjustment = adjustmentOf(market, order, price);
  const displayPrice = adjustment === null ? price : adjustment.displayPrice;
  if (displayPrice === null || !isValidPrice(displayPrice)) return;
  if (adjustment !== null && displayPrice !== (order.notes.placement?.displayPrice ?? price)) {
    announceRepricing(market, order, adjustment.price, displayPrice, adjustment.cause);
  }
  const shares = sharesToDisplay(market, order, reserve.shares);
  market.continuous.reduce(reserve, shares);
  postPiece(market, order, shares, adjustment?.price ?? price, displayPrice, market.newStamp());
  if (adjustment !== null) watchOrder(market, order);
}

/** A piece that was held back follows the quote toward the order's price, as any order does. False if none can. */
export function advanceHeldPiece(market: Market, order: Order): boolean {
  const price = order.notes.placement?.price ?? order.limit;
  if (price === null || !order.hasReserve || market.rules.onReprice !== "adjust") return false;
  const adjustment = adjustmentOf(market, order, price);
  const displayPrice = adjustment?.displayPrice ?? price;
  const piece = piecesHeldBack(order).find((each) =>
    isBeyond(order.sign, displayPrice, each.displayPrice ?? displayPrice),
  );
  if (piece === undefined) return false;
  match(market, order, reachOf(market, order, price));
  const { shares } = piece;
  if (shares === 0) return true;
  withdrawShares(market, piece, shares);
  announceRepricing(
    market,
    order,
    adjustment?.price ?? price,
    displayPrice,
    adjustment?.cause ?? restoredCause(order, price),
  );
  postPiece(market, order, shares, adjustment?.price ?? price, displayPrice, market.newStamp());
  return true;
}
