import { z } from "zod";
import { firstOf, readHistory } from "../../core/projections/history.ts";
import type { Services } from "../../core/services.ts";
import { sortable } from "../../core/store/table.ts";
import { type MemberQuery, type Paged, pageOf } from "../orders/views/member-pages.ts";
import { executionPlace, PREFIXES } from "../orders/views/rows.ts";
import { currentMarket } from "./market-replica.ts";
import {
  type ExecutionRecord,
  type ExecutionView,
  executionView,
  type TradeRecord,
  type TradeView,
  tradeView,
} from "./trade.ts";

export interface TradesQuery {
  /** A `tradeId`: 0, if not said. `latest` gives the last page. */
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
  const trades = await readHistory(services, symbol, (tree) =>
    firstOf(tree.scan<TradeRecord>(PREFIXES.trades, sortable(from)), limit + 1),
  );
  const items = trades.slice(0, limit).map((trade) => tradeView(symbol, trade));
  return { items, next: trades.length > limit ? (items.at(-1)?.tradeId ?? null) : null };
}

async function lastTradeId(services: Services, symbol: string): Promise<number> {
  return (await currentMarket(services, symbol)).summary.lastSale?.tradeId ?? 0;
}

/** By symbol, and then oldest first. */
export function readExecutions(services: Services, query: MemberQuery): Promise<Paged<ExecutionView>> {
  return pageOf(services, query, {
    place: z.string().regex(/^\d{16}[bs]$/),
    placeOf: ({ tradeId, side }: ExecutionRecord) => executionPlace(tradeId, side),
    scan: (tree, after) => tree.scan<ExecutionRecord>(PREFIXES.executions(query.mpid), after),
    view: executionView,
  });
}
