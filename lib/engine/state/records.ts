// The format of the saved state and of its changes.

import type { BookName } from "../book/book.ts";
import type { OrderAttributes, OrderKey, OrderTypeName, Side, TimeInForce } from "../commands.ts";
import type { OrderNotes } from "../orders/order.ts";
import type { Instant } from "../time.ts";
import type { Price, Shares } from "../units.ts";
import type { MarketState } from "./market-state.ts";

export const STATE_FORMAT = 1;

export type PieceRecord = readonly [
  price: Price,
  shares: Shares,
  stamp: number,
  hidden: boolean,
  displayPrice: Price | null,
  displayId: number | null,
];

export interface OrderRecord extends OrderKey {
  readonly id: number;
  readonly side: Side;
  readonly type: OrderTypeName;
  readonly timeInForce: TimeInForce;
  readonly attributes?: OrderAttributes;
  readonly limit: Price | null;
  readonly open: Shares;
  readonly executed: Shares;
  readonly stamp: number;
  readonly changes?: number;
  readonly notes?: OrderNotes;
  readonly book: BookName;
  /** In the order of their posting. */
  readonly pieces: readonly PieceRecord[];
}

export type UsedIdsRecord = readonly [mpid: string, clientOrderIds: readonly string[]];

/** An engine as plain data that survives JSON. */
export interface EngineState {
  readonly format: number;
  readonly symbol: string;
  readonly now: Instant;
  readonly market: MarketState;
  /** The open orders, by id. */
  readonly orders: readonly OrderRecord[];
  /** The ids that each member has used today, by MPID. */
  readonly usedIds: readonly UsedIdsRecord[];
}

/** What some commands did to a state: `orders` and `usedIds` hold only what is changed or new. */
export interface StateChange extends Omit<EngineState, "symbol"> {
  readonly closedOrders: readonly number[];
  /** Whether a new day has freed all ids used before. */
  readonly idsFreed: boolean;
}

export function checkFormat({ format }: { readonly format: number }): void {
  if (format !== STATE_FORMAT) {
    throw new Error(`The saved state has format ${format}, and this release reads format ${STATE_FORMAT}`);
  }
}

export function byMpid([a]: UsedIdsRecord, [b]: UsedIdsRecord): number {
  return a < b ? -1 : 1;
}

/** Merges data and runs no trading rule, so a release that corrects a rule cannot rewrite history. */
export function applyChanges(state: EngineState, changes: Iterable<StateChange>): EngineState {
  checkFormat(state);
  const orders = new Map(state.orders.map((order) => [order.id, order]));
  const usedIds = new Map(state.usedIds.map(([mpid, ids]) => [mpid, [ids]]));
  let { now, market } = state;
  for (const change of changes) {
    checkFormat(change);
    ({ now, market } = change);
    for (const order of change.orders) orders.set(order.id, order);
    for (const id of change.closedOrders) orders.delete(id);
    if (change.idsFreed) usedIds.clear();
    for (const [mpid, ids] of change.usedIds) {
      const runs = usedIds.get(mpid) ?? [];
      runs.push(ids);
      usedIds.set(mpid, runs);
    }
  }
  return {
    ...state,
    now,
    market,
    orders: [...orders.values()].sort((a, b) => a.id - b.id),
    usedIds: Array.from(usedIds, ([mpid, runs]): UsedIdsRecord => [mpid, runs.flat()]).sort(byMpid),
  };
}
