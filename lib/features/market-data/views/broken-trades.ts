import type { Tree } from "../../../core/projections/tree/tree.ts";
import { sortable } from "../../../core/store/table.ts";
import type { TradeBrokenEvent } from "../../../engine/events.ts";
import { type Instant, SECOND } from "../../../engine/time.ts";
import { barKey } from "./bar.ts";
import { MARKET_PREFIXES } from "./row-keys.ts";
import { restateBars } from "./stored-bars.ts";
import type { TradeRecord } from "./trade.ts";

const TRADES_PER_SCAN = 100;

export function findTrade(tree: Tree, tradeId: number): Promise<TradeRecord | undefined> {
  return tree.get<TradeRecord>(MARKET_PREFIXES.trades + sortable(tradeId), () => true);
}

/** Rule 11890(a)(1): each trade stays in the list of trades, marked as broken, and is removed from the bars. */
export async function breakTrades(tree: Tree, breaks: readonly TradeBrokenEvent[]): Promise<void> {
  const seconds = new Map<string, Instant>();
  for (const event of breaks) {
    const trade = await findTrade(tree, event.tradeId);
    if (trade === undefined) continue;
    tree.add([[MARKET_PREFIXES.trades + sortable(trade.tradeId), { ...trade, broken: true }]]);
    seconds.set(barKey(trade.at, SECOND), trade.at);
  }
  for (const at of seconds.values()) await restateBars(tree, at, ({ broken }) => !broken);
}

/** The latest trade before `tradeId` that is not broken. */
export async function lastUnbrokenBefore(tree: Tree, tradeId: number): Promise<TradeRecord | undefined> {
  for (let end = tradeId; end > 1; end -= TRADES_PER_SCAN) {
    let latest: TradeRecord | undefined;
    for await (const trade of tree.scan<TradeRecord>(
      MARKET_PREFIXES.trades,
      sortable(Math.max(0, end - 1 - TRADES_PER_SCAN)),
    )) {
      if (trade.tradeId >= end) break;
      if (!trade.broken) latest = trade;
    }
    if (latest !== undefined) return latest;
  }
  return undefined;
}
