import type { Services } from "../../../core/services.ts";
import { toListing } from "../../../core/venue/listings.ts";
import type { Phase } from "../../../engine/events.ts";
import type { Instant } from "../../../engine/time.ts";
import type { SymbolListing } from "../../../protocol/listing.ts";
import type { TradeView } from "../views/trade.ts";
import { type QuoteView, readQuote, readStatus } from "./read-market.ts";
import { readStatistics, type StatisticsView } from "./read-statistics.ts";

/** One symbol in the overview of `GET /v1/market`. */
export interface MarketRow extends Pick<QuoteView, "symbol" | "bid" | "bidSize" | "ask" | "askSize"> {
  readonly previousClose: string | null;
  readonly phase: Phase;
  readonly halted: boolean;
  readonly reason: string | null;
  readonly lastSale: TradeView | null;
  readonly statistics: StatisticsView;
}

export async function readMarketRow(services: Services, listing: SymbolListing, now: Instant): Promise<MarketRow> {
  const [{ symbol }, terms] = [listing, toListing(listing)];
  const [{ phase, halted, reason }, { nbbo: _nbbo, ...quote }, statistics] = await Promise.all([
    readStatus(services, symbol, terms, now),
    readQuote(services, symbol),
    readStatistics(services, symbol, terms, now),
  ]);
  return { ...quote, previousClose: statistics.previousClose, phase, halted, reason, statistics };
}
