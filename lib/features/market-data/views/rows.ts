// Trades, bars, auctions and official prices, as rows of a symbol's history.

import { type HistoryView, SymbolHistory } from "../../../core/projections/history.ts";
import type { Row } from "../../../core/projections/tree/block.ts";
import { sortable } from "../../../core/store/table.ts";
import type { EngineEvent } from "../../../engine/events.ts";
import { barRows, combineBars } from "./bar.ts";
import { breakTrades } from "./broken-trades.ts";
import { latestFirst, MARKET_PREFIXES } from "./row-keys.ts";
import { tradeRecord } from "./trade.ts";

function rowsOf(event: EngineEvent): Row[] {
  switch (event.type) {
    case "trade":
      return [[MARKET_PREFIXES.trades + sortable(event.tradeId), tradeRecord(event)], ...barRows(event)];
    case "imbalance":
    case "cross":
      return [[MARKET_PREFIXES.auctions(event.type, event.at.day) + sortable(event.seq), event]];
    case "officialPrice":
      return [[MARKET_PREFIXES.officialPrices(event.kind) + latestFirst(event.at.day), event.price]];
    default:
      return [];
  }
}

export const MARKET_ROWS: HistoryView = { rowsOf, combiners: { "bar/": combineBars }, breakTrades };

export const MARKET_HISTORY = new SymbolHistory([MARKET_ROWS]);
