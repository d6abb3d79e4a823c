import type { Market } from "../market.ts";
import { NO_ATTRIBUTES, NO_NOTES, type Order } from "../orders/order.ts";
import { type EngineState, type OrderRecord, type PieceRecord, STATE_FORMAT, type StateChange } from "./records.ts";

/** A deep copy of plain data, which needs none of what makes `structuredClone` slow. */
function copyOf<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  const copy = { ...value };
  for (const field in copy) copy[field] = copyOf(copy[field]);
  return copy;
}

function recordOf(order: Order): OrderRecord {
  if (order.book === null) throw new Error(`Order ${order.id} is open but rests in no book`);
  const pieces: PieceRecord[] = [];
  for (let piece = order.piece; piece !== null; piece = piece.sibling) {
    pieces.unshift([piece.level.price, piece.shares, piece.stamp, piece.hidden, piece.displayPrice, piece.displayId]);
  }
  return {
    id: order.id,
    mpid: order.mpid,
    clientOrderId: order.clientOrderId,
    side: order.side,
    type: order.type.name,
    timeInForce: order.timeInForce,
    limit: order.limit,
    open: order.open,
    executed: order.executed,
    stamp: order.stamp,
    book: order.book.name,
    pieces,
    ...(order.attributes !== NO_ATTRIBUTES && { attributes: order.attributes }),
    ...(order.changes > 0 && { changes: order.changes }),
    ...(order.notes !== NO_NOTES && { notes: order.notes }),
  };
}

export function save(market: Market): EngineState {
  return {
    format: STATE_FORMAT,
    symbol: market.symbol,
    now: market.now,
    market: copyOf(market.state),
    orders: market.orders
      .all()
      .sort((a, b) => a.id - b.id)
      .map(recordOf),
    usedIds: market.orders.usedIds(),
  };
}

export function takeChange(market: Market): StateChange {
  const { touched, usedIds, idsFreed } = market.orders.takeChanges();
  return {
    format: STATE_FORMAT,
    now: market.now,
    market: copyOf(market.state),
    orders: touched.filter((order) => order.open > 0).map(recordOf),
    closedOrders: touched.filter((order) => order.open === 0).map((order) => order.id),
    usedIds,
    idsFreed,
  };
}
