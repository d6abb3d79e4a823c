import { byTime } from "../../book/book.ts";
import { isLockedOrCrossed, nationalInside } from "../../book/inside.ts";
import { trade } from "../../book/trades.ts";
import type { Market } from "../../market.ts";
import { BUY, isBeyond } from "../../prices.ts";
import { isWithinBounds } from "../../protections/permitted-prices.ts";
import { selfTradeMode } from "../../protections/self-trade.ts";
import { isMarketOpen } from "../../schedule/hours.ts";
import type { Price } from "../../units.ts";
import type { Order } from "../order.ts";
import { COMMON_ATTRIBUTES, orderType } from "./order-type.ts";
import { cancelIfOddLot, supplementalOrMeloRefusal } from "./supplemental-melo-checks.ts";

export const supplemental = orderType({
  name: "supplemental",
  title: "a Supplemental order",
  rule: "4702(b)(6)",
  limit: "optional",
  attributes: COMMON_ATTRIBUTES,
  joinsCrosses: false,
  restsIn: () => "supplemental",
  refusal: supplementalOrMeloRefusal,
});

/** Rule 4757(a)(1)(D): a routable order executes against Supplemental orders at the NBBO, in full or not at all. */
export function matchSupplemental(market: Market, taker: Order, reach: Price): void {
  const side = market.books.supplemental.contra(taker.sign);
  if (side.best === null || !isMarketOpen(market)) return;
  const inside = nationalInside(market);
  const price = taker.sign === BUY ? inside.ask : inside.bid;
  if (price === null || isBeyond(taker.sign, price, reach) || isLockedOrCrossed(inside)) return;
  const pieces = [...side.piecesWithin(price)].filter(
    ({ order }) => selfTradeMode(taker, order) === undefined && isWithinBounds(market, order, price),
  );
  if (pieces.reduce((sum, { shares }) => sum + shares, 0) < taker.open) return;
  for (const piece of pieces.sort(byTime)) {
    if (taker.open === 0) return;
    trade(market, price, Math.min(taker.open, piece.shares), taker, null, piece, true);
    cancelIfOddLot(market, piece.order);
  }
}
