import type { Tree } from "../../core/projections/tree/tree.ts";
import { sortable } from "../../core/store/table.ts";
import type { TradeBrokenEvent } from "../../engine/events.ts";
import { type Instant, SECOND } from "../../engine/time.ts";
import { positionChange } from "../orders/views/position.ts";
import { executionPlace, PREFIXES, positionKey } from "../orders/views/rows.ts";
import { barKey } from "./bars/bar.ts";
import { restateBars } from "./bars/stored-bars.ts";
import type { ExecutionRecord, TradeRecord } from "./trade.ts";

const TRADES_A_LOOK = 100;

export function tradeOf(tree: Tree, tradeId: number): Promise<TradeRecord | undefined> {
  return tree.get<TradeRecord>(PREFIXES.trades + sortable(tradeId), () => true);
}

/** Rule 11890(a)(1): each trade stays in the lists, marked, and leaves the positions and the bars. */
export async function strikeOut(tree: Tree, breaks: readonly TradeBrokenEvent[]): Promise<void> {
  const seconds = new Map<string, Instant>();
  for (const event of breaks) {
    const trade = await tradeOf(tree, event.tradeId);
    if (trade === undefined) continue;
    tree.add([[PREFIXES.trades + sortable(trade.tradeId), { ...trade, broken: true }]]);
    seconds.set(barKey(trade.at, SECOND), trade.at);
    for (const side of ["buy", "sell"] as const) {
      const { mpid } = event[side];
      const key = PREFIXES.executions(mpid) + executionPlace(trade.tradeId, side);
      const execution = await tree.get<ExecutionRecord>(key, () => true);
      if (execution === undefined) continue;
      tree.add([
        [key, { ...execution, broken: true }],
        [positionKey(mpid), positionChange(side, trade.price, -trade.quantity)],
      ]);
    }
  }
  for (const at of seconds.values()) await restateBars(tree, at, ({ broken }) => !broken);
}

/** The latest trade before `tradeId` that stands. */
export async function standingBefore(tree: Tree, tradeId: number): Promise<TradeRecord | undefined> {
  for (let end = tradeId; end > 1; end -= TRADES_A_LOOK) {
    let latest: TradeRecord | undefined;
    for await (const trade of tree.scan<TradeRecord>(PREFIXES.trades, sortable(Math.max(0, end - 1 - TRADES_A_LOOK)))) {
      if (trade.tradeId >= end) break;
      if (!trade.broken) latest = trade;
    }
    if (latest !== undefined) return latest;
  }
  return undefined;
}
