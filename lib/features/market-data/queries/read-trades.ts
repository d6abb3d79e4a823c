import type { Paged } from "../../../core/http/paging.ts";
import { takeFirst } from "../../../core/projections/history.ts";
import type { Services } from "../../../core/services.ts";
import { sortable } from "../../../core/store/table.ts";
import { currentMarket } from "../views/market-replica.ts";
import { MARKET_PREFIXES } from "../views/row-keys.ts";
import { MARKET_HISTORY } from "../views/rows.ts";
import { type TradeRecord, type TradeView, tradeView } from "../views/trade.ts";

export interface TradesQuery {
  /** A `tradeId`, by default 0. `latest` gives the last page. */
  readonly after?: number | "latest";
  readonly limit: number;
}

/** Oldest first. */
export async function readTrades(
  services: Services,
  symbol: string,
  { after = 0, limit }: TradesQuery,
): Promise<Paged<TradeView, number>> {
  const from = after === "latest" ? Math.max(0, (await lastTradeId(services, symbol)) - limit) : after;
  const trades = await MARKET_HISTORY.read(services, symbol, (tree) =>
    takeFirst(tree.scan<TradeRecord>(MARKET_PREFIXES.trades, sortable(from)), limit + 1),
  );
  const items = trades.slice(0, limit).map((trade) => tradeView(symbol, trade));
  return { items, next: trades.length > limit ? (items.at(-1)?.tradeId ?? null) : null };
}

async function lastTradeId(services: Services, symbol: string): Promise<number> {
  return (await currentMarket(services, symbol)).summary.lastSale?.tradeId ?? 0;
}
