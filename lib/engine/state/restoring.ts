import { Market } from "../market.ts";
import { NO_ATTRIBUTES, NO_NOTES, Order } from "../orders/order.ts";
import { watchOrder } from "../repricing/references.ts";
import { rulesFor } from "../rulebooks/editions.ts";
import { notifyRest } from "../systems/system.ts";
import { checkFormat, type EngineState, type OrderRecord } from "./records.ts";

function orderFrom(market: Market, record: OrderRecord): Order {
  const { type, timeInForce, limit, open, attributes = NO_ATTRIBUTES } = record;
  const orderType = market.rules.orderTypes[type];
  const lifetime = market.rules.timesInForce[timeInForce];
  if (orderType === undefined || lifetime === undefined) {
    throw new Error(`Order ${record.id} is ${type} and ${timeInForce}, which its edition does not have`);
  }
  const order = new Order(record, orderType, lifetime, limit, open, attributes);
  order.id = record.id;
  order.executed = record.executed;
  order.stamp = record.stamp;
  order.changes = record.changes ?? 0;
  order.notes = record.notes ?? NO_NOTES;
  return order;
}

export function restore(saved: EngineState): Market {
  checkFormat(saved);
  const state = structuredClone(saved.market);
  const market = new Market(saved.symbol, state, rulesFor(state.listing), saved.now);
  const orders = saved.orders.map((record) => ({ record, order: orderFrom(market, record) }));
  const pieces = orders.flatMap(({ record, order }) => record.pieces.map((piece) => ({ record, order, piece })));
  // Oldest first, so that each piece joins the end of its queue.
  pieces.sort((a, b) => a.piece[2] - b.piece[2]);
  for (const { record, order, piece } of pieces) {
    const [price, shares, stamp, hidden, displayPrice, displayId] = piece;
    market.books[record.book].add(order, price, shares, stamp, hidden, displayPrice).displayId = displayId;
  }
  market.orders.restore(
    orders.map(({ order }) => order),
    saved.usedIds,
  );
  for (const { order } of orders) {
    market.expiries.watch(order);
    market.holdingPeriods.watch(order);
    market.routeDeadlines.watch(order);
    market.activations.watch(order);
    watchOrder(market, order);
    if (market.hasSystems) notifyRest(market, order);
  }
  return market;
}
