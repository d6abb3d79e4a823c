// A symbol's latest public state apart from its book: listing, status, last sale, bands and away quotes.

import type { Closure } from "../../../engine/commands.ts";
import type {
  AwayQuoteEvent,
  BandsEvent,
  EngineEvent,
  ImbalanceEvent,
  LimitState,
  ListedEvent,
  StatusEvent,
} from "../../../engine/events.ts";
import { withClosure } from "../../../engine/schedule/closures.ts";
import { type TradeRecord, tradeRecord } from "./trade.ts";

const MAX_EXPLANATIONS = 10;

export interface MarketSummary {
  /** Counts the events that changed the display, and no others. */
  depthSeq: number;
  listing?: ListedEvent;
  /** The latest trade, even if it is broken. */
  lastSale?: TradeRecord;
  imbalance?: ImbalanceEvent;
  status?: StatusEvent;
  bands?: BandsEvent;
  limitState?: LimitState;
  shortSaleTest?: boolean;
  /** The operator's closures of this symbol. */
  closures?: readonly Closure[];
  /** The `seq` of the latest explanations of crosses, oldest first. */
  explanations?: readonly number[];
  /** The other markets' current quotes. */
  awayQuotes?: readonly AwayQuoteEvent[];
}

function withQuote(quotes: readonly AwayQuoteEvent[], quote: AwayQuoteEvent): AwayQuoteEvent[] {
  const others = quotes.filter(({ venue }) => venue !== quote.venue);
  return quote.bid === null && quote.ask === null ? others : [...others, quote];
}

/** Replaces fields and never mutates their values, so a shallow copy of a summary is unaffected. */
export function updateSummary(summary: MarketSummary, event: EngineEvent): void {
  switch (event.type) {
    case "trade":
      summary.lastSale = tradeRecord(event);
      break;
    case "tradeBroken":
      if (summary.lastSale?.tradeId === event.tradeId) summary.lastSale = { ...summary.lastSale, broken: true };
      break;
    case "imbalance":
      summary.imbalance = event;
      break;
    case "status":
      summary.status = event;
      break;
    case "listed":
      summary.listing = event;
      break;
    case "awayQuote":
      summary.awayQuotes = withQuote(summary.awayQuotes ?? [], event);
      break;
    case "bands":
      summary.bands = event;
      if (event.lower === null) summary.limitState = "normal";
      break;
    case "limitState":
      summary.limitState = event.state;
      break;
    case "shortSaleTest":
      summary.shortSaleTest = event.active;
      break;
    case "closure":
      summary.closures = withClosure(summary.closures ?? [], { ...event, marketClose: event.marketClose ?? undefined });
      break;
    case "explanation":
      if (!event.preview) summary.explanations = [...(summary.explanations ?? []), event.seq].slice(-MAX_EXPLANATIONS);
      break;
  }
}
