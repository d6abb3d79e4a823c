import type { BuyOrSell, CrossKind, TradeParty } from "../events.ts";
import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";
import { BUY } from "../prices.ts";
import { noteOwnSale } from "../protections/sales.ts";
import type { Price, Shares } from "../units.ts";
import type { Piece } from "./level.ts";

/** Rule 4757(a)(2). `piece` is null for an incoming order, which is in no book. */
export function fill(market: Market, order: Order, piece: Piece | null, shares: Shares): TradeParty {
  order.open -= shares;
  order.executed += shares;
  if (piece !== null) order.book?.reduce(piece, shares);
  if (order.open === 0) {
    market.orders.close(order);
    if (order.notes.isQuote)
      market.exhaustedQuotes.push({ order, price: piece?.level.price ?? (order.limit as Price) });
  } else {
    market.orders.touch(order);
    if (piece !== null && order.hasReserve) market.depleted.push(order);
  }
  return {
    mpid: order.mpid,
    clientOrderId: order.clientOrderId,
    orderId: order.id,
    side: order.side,
    openQuantity: order.open,
    displayId: piece === null ? null : piece.displayId,
  };
}

export function reportTrade(
  market: Market,
  price: Price,
  quantity: Shares,
  buy: TradeParty,
  sell: TradeParty,
  taker: BuyOrSell | null,
  cross: CrossKind | null,
): void {
  const { state } = market;
  if (cross === null) noteOwnSale(market, price, quantity);
  market.emit({
    type: "trade",
    symbol: market.symbol,
    seq: ++state.seq,
    at: market.now,
    tradeId: ++state.tradeIds,
    price,
    quantity,
    buy,
    sell,
    taker,
    cross,
    modifier: state.phase === "marketHours" ? null : ".T",
  });
}

/** A trade outside a cross. `order` is the taker, if there is one. */
export function trade(
  market: Market,
  price: Price,
  shares: Shares,
  order: Order,
  own: Piece | null,
  contra: Piece,
  takes: boolean,
): void {
  const first = fill(market, order, own, shares);
  const second = fill(market, contra.order, contra, shares);
  if (order.sign === BUY) reportTrade(market, price, shares, first, second, takes ? "buy" : null, null);
  else reportTrade(market, price, shares, second, first, takes ? "sell" : null, null);
}
