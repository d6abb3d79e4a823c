import type { Row } from "../../../core/projections/tree/run.ts";
import { sortable } from "../../../core/store/table.ts";
import type { Side } from "../../../engine/commands.ts";
import type { EngineEvent } from "../../../engine/events.ts";
import type { Day } from "../../../engine/time.ts";
import { type BarRecord, barRows, combineBars } from "../../market-data/bars/bar.ts";
import { executionRecord, tradeRecord } from "../../market-data/trade.ts";
import { combineChanges, type OrderChange, orderChangesOf } from "./order.ts";
import { combinePositions, type PositionRecord, positionChange } from "./position.ts";

/** The `orderId` that a `clientOrderId` named, by the day of its acceptance. */
export type OrderIdsByDay = Readonly<Record<number, number>>;

/** How the keys of each kind of row start. */
export const PREFIXES = {
  /** Then the `orderId`. The value is an `OrderChange`. */
  orders: (mpid: string) => `order/${mpid}/`,
  /** Then the `orderId`. The value is that id again, or `CLOSED`. */
  openOrders: (mpid: string) => `open/${mpid}/`,
  /** Then the `executionPlace`. The value is an `ExecutionRecord`. */
  executions: (mpid: string) => `execution/${mpid}/`,
  /** Then the `tradeId`. The value is a `TradeRecord`. */
  trades: "trade/",
  /** Then the day, `latestFirst`. The value is the price. */
  officialPrices: (kind: "open" | "close") => `official/${kind}/`,
  /** Then the `seq`. The value is the event. */
  auctions: (type: "imbalance" | "cross", day: Day) => `${type}/${day}/`,
} as const;

/** Takes an open order's row with it when the two meet. */
export const CLOSED = 0;

export function orderIdsKey(mpid: string, clientOrderId: string): string {
  return `id/${mpid}/${encodeURIComponent(clientOrderId)}`;
}

export function positionKey(mpid: string): string {
  return `position/${mpid}`;
}

/** Ranks later days first, so that the day before is the next row. */
export function latestFirst(day: Day): string {
  return sortable(Number.MAX_SAFE_INTEGER - day);
}

/** A member can be on both sides of one trade. */
export function executionPlace(tradeId: number, side: Side): string {
  return sortable(tradeId) + (side === "buy" ? "b" : "s");
}

export function rowsOf(event: EngineEvent): Row[] {
  const rows: Row[] = [];
  for (const [{ mpid, clientOrderId, orderId }, change] of orderChangesOf(event)) {
    const place = sortable(orderId);
    rows.push([PREFIXES.orders(mpid) + place, change]);
    if (event.type === "accepted") {
      rows.push([orderIdsKey(mpid, clientOrderId), { [event.at.day]: orderId }]);
      rows.push([PREFIXES.openOrders(mpid) + place, orderId]);
    } else if (change.openQuantity === 0) rows.push([PREFIXES.openOrders(mpid) + place, CLOSED]);
  }
  if (event.type === "imbalance" || event.type === "cross") {
    rows.push([PREFIXES.auctions(event.type, event.at.day) + sortable(event.seq), event]);
  } else if (event.type === "officialPrice") {
    rows.push([PREFIXES.officialPrices(event.kind) + latestFirst(event.at.day), event.price]);
  } else if (event.type === "awayFill") {
    rows.push([positionKey(event.mpid), positionChange(event.side, event.price, event.quantity)]);
  }
  if (event.type !== "trade") return rows;
  rows.push([PREFIXES.trades + sortable(event.tradeId), tradeRecord(event)], ...barRows(event));
  for (const side of ["buy", "sell"] as const) {
    const key = PREFIXES.executions(event[side].mpid) + executionPlace(event.tradeId, side);
    rows.push([key, executionRecord(event, side)]);
    rows.push([positionKey(event[side].mpid), positionChange(side, event.price, event.quantity)]);
  }
  return rows;
}

export function combineRows(key: string, older: unknown, newer: unknown): unknown {
  if (key.startsWith("order/")) return combineChanges(older as OrderChange, newer as OrderChange);
  if (key.startsWith("id/")) return { ...(older as OrderIdsByDay), ...(newer as OrderIdsByDay) };
  if (key.startsWith("bar/")) return combineBars(older as BarRecord, newer as BarRecord);
  if (key.startsWith("position/")) return combinePositions(older as PositionRecord, newer as PositionRecord);
  return newer === CLOSED ? undefined : newer;
}
