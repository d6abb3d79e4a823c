// A member's orders, executions and positions, as rows of a symbol's history.

import { type HistoryView, SymbolHistory } from "../../../core/projections/history.ts";
import type { Row } from "../../../core/projections/tree/run.ts";
import type { Tree } from "../../../core/projections/tree/tree.ts";
import { sortable } from "../../../core/store/table.ts";
import type { Side } from "../../../engine/commands.ts";
import type { EngineEvent, TradeBrokenEvent } from "../../../engine/events.ts";
import { type ExecutionRecord, executionRecord } from "./execution.ts";
import { combineChanges, orderChangesOf } from "./order.ts";
import { combinePositions, positionChange } from "./position.ts";

/** The `orderId` that a `clientOrderId` named, by the day of its acceptance. */
export type OrderIdsByDay = Readonly<Record<number, number>>;

/** The key prefix of each kind of row. */
export const ORDER_PREFIXES = {
  /** Followed by the `orderId`. The value is an `OrderChange`. */
  orders: (mpid: string) => `order/${mpid}/`,
  /** Followed by the `orderId`. The value is that id again, or `CLOSED`. */
  openOrders: (mpid: string) => `open/${mpid}/`,
  /** Followed by the `executionSuffix`. The value is an `ExecutionRecord`. */
  executions: (mpid: string) => `execution/${mpid}/`,
} as const;

/** A tombstone: when it is combined with an open order's row, both are dropped. */
const CLOSED = 0;

export function orderIdsKey(mpid: string, clientOrderId: string): string {
  return `id/${mpid}/${encodeURIComponent(clientOrderId)}`;
}

export function positionKey(mpid: string): string {
  return `position/${mpid}`;
}

/** Includes the side, because a member can be on both sides of one trade. */
export function executionSuffix(tradeId: number, side: Side): string {
  return sortable(tradeId) + (side === "buy" ? "b" : "s");
}

function rowsOf(event: EngineEvent): Row[] {
  const rows: Row[] = [];
  for (const [{ mpid, clientOrderId, orderId }, change] of orderChangesOf(event)) {
    const suffix = sortable(orderId);
    rows.push([ORDER_PREFIXES.orders(mpid) + suffix, change]);
    if (event.type === "accepted") {
      rows.push([orderIdsKey(mpid, clientOrderId), { [event.at.day]: orderId }]);
      rows.push([ORDER_PREFIXES.openOrders(mpid) + suffix, orderId]);
    } else if (change.openQuantity === 0) rows.push([ORDER_PREFIXES.openOrders(mpid) + suffix, CLOSED]);
  }
  if (event.type === "awayFill") {
    rows.push([positionKey(event.mpid), positionChange(event.side, event.price, event.quantity)]);
  }
  if (event.type !== "trade") return rows;
  for (const side of ["buy", "sell"] as const) {
    const key = ORDER_PREFIXES.executions(event[side].mpid) + executionSuffix(event.tradeId, side);
    rows.push([key, executionRecord(event, side)]);
    rows.push([positionKey(event[side].mpid), positionChange(side, event.price, event.quantity)]);
  }
  return rows;
}

async function breakTrades(tree: Tree, breaks: readonly TradeBrokenEvent[]): Promise<void> {
  for (const event of breaks) {
    for (const side of ["buy", "sell"] as const) {
      const { mpid } = event[side];
      const key = ORDER_PREFIXES.executions(mpid) + executionSuffix(event.tradeId, side);
      const execution = await tree.get<ExecutionRecord>(key, () => true);
      if (execution === undefined) continue;
      tree.add([
        [key, { ...execution, broken: true }],
        [positionKey(mpid), positionChange(side, execution.price, -execution.quantity)],
      ]);
    }
  }
}

export const ORDER_ROWS: HistoryView = {
  rowsOf,
  combiners: {
    "order/": combineChanges,
    "open/": (_older: number, newer: number) => (newer === CLOSED ? undefined : newer),
    "id/": (older: OrderIdsByDay, newer: OrderIdsByDay) => ({ ...older, ...newer }),
    "position/": combinePositions,
  },
  breakTrades,
};

export const ORDER_HISTORY = new SymbolHistory([ORDER_ROWS]);
