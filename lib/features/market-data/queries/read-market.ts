import { eventAt } from "../../../core/journal/command-events.ts";
import type { Services } from "../../../core/services.ts";
import { PUBLIC, type VisibleEvent, visibleEvent } from "../../../core/streaming/audience.ts";
import { readClosures } from "../../../core/venue/market-wide.ts";
import type { DepthLevel } from "../../../engine/book/displayed-book.ts";
import { quotedLevel } from "../../../engine/book/displayed-depth.ts";
import type { Inside } from "../../../engine/book/inside.ts";
import type { Listing } from "../../../engine/commands.ts";
import type { BandsEvent, EngineEvent, HaltPeriod, LimitState, Phase } from "../../../engine/events.ts";
import { phaseAt } from "../../../engine/listing.ts";
import { BUY, bestOf, SELL } from "../../../engine/prices.ts";
import { type Instant, isBefore } from "../../../engine/time.ts";
import { formatPrice, type Shares } from "../../../engine/units.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import { type Formatted, formatUnits } from "../../../protocol/events.ts";
import { lastUnbrokenBefore } from "../views/broken-trades.ts";
import { currentMarket } from "../views/market-replica.ts";
import { MARKET_HISTORY } from "../views/rows.ts";
import { type TradeView, tradeView } from "../views/trade.ts";

export interface DepthView {
  /** Rises by one with each change of the display, and with nothing else. */
  readonly seq: number;
  readonly bids: readonly Formatted<DepthLevel>[];
  readonly asks: readonly Formatted<DepthLevel>[];
}

export interface QuoteView {
  readonly symbol: string;
  readonly bid: string | null;
  readonly bidSize: Shares;
  readonly ask: string | null;
  readonly askSize: Shares;
  readonly nbbo: Formatted<Inside>;
  readonly lastSale: TradeView | null;
}

export interface StatusView {
  readonly phase: Phase;
  readonly halted: boolean;
  readonly reason: string | null;
  readonly code: string | null;
  readonly period: HaltPeriod | null;
  readonly resumesAt: string | null;
  readonly bands: Formatted<Pick<BandsEvent, "referencePrice" | "lower" | "upper">> | null;
  readonly limitState: LimitState;
  readonly shortSaleTest: boolean;
}

/** The best `levels` prices of each side, or all of them. */
export async function readDepth(services: Services, symbol: string, levels?: number): Promise<DepthView> {
  const { book, summary } = await currentMarket(services, symbol);
  const [bids, asks] = [book.depth("buy").slice(0, levels), book.depth("sell").slice(0, levels)];
  return { seq: summary.depthSeq, bids: bids.map(formatUnits), asks: asks.map(formatUnits) };
}

export async function readQuote(services: Services, symbol: string): Promise<QuoteView> {
  const { book, summary } = await currentMarket(services, symbol);
  const { listing, lastSale: latest, awayQuotes = [] } = summary;
  const bid = listing && quotedLevel(book.depth("buy"), listing.roundLot);
  const ask = listing && quotedLevel(book.depth("sell"), listing.roundLot);
  const lastSale = latest?.broken
    ? await MARKET_HISTORY.read(services, symbol, (tree) => lastUnbrokenBefore(tree, latest.tradeId))
    : latest;
  return {
    symbol,
    bid: bid ? formatPrice(bid.price) : null,
    bidSize: bid?.quantity ?? 0,
    ask: ask ? formatPrice(ask.price) : null,
    askSize: ask?.quantity ?? 0,
    nbbo: formatUnits({
      bid: awayQuotes.reduce((best, quote) => bestOf(BUY, best, quote.bid), bid?.price ?? null),
      ask: awayQuotes.reduce((best, quote) => bestOf(SELL, best, quote.ask), ask?.price ?? null),
    }),
    lastSale: lastSale ? tradeView(symbol, lastSale) : null,
  };
}

/** The latest indicator. Its `kind` and `time` tell which cross it was for. */
export async function readImbalance(services: Services, symbol: string): Promise<VisibleEvent | undefined> {
  const { imbalance } = (await currentMarket(services, symbol)).summary;
  return imbalance && visibleEvent(PUBLIC, imbalance);
}

/** An idle symbol gets no ticks, so its phase is computed from the clock. `terms` apply until its first command. */
export async function readStatus(
  services: Services,
  symbol: string,
  terms: Partial<Listing>,
  now: Instant,
): Promise<StatusView> {
  const [{ summary }, closures] = await Promise.all([currentMarket(services, symbol), readClosures(services)]);
  const { status, listing, bands } = summary;
  const isCurrent = status !== undefined && (!isBefore(status.at, now) || status.resumesAt !== null);
  return {
    phase: isCurrent ? status.phase : phaseAt(listing ?? terms, now, [...(summary.closures ?? []), ...closures]),
    halted: status?.halted ?? false,
    reason: status?.reason ?? null,
    code: status?.code ?? null,
    period: status?.period ?? null,
    resumesAt: status?.resumesAt ? formatInstant(status.resumesAt) : null,
    bands: bands?.lower
      ? formatUnits({ referencePrice: bands.referencePrice, lower: bands.lower, upper: bands.upper })
      : null,
    limitState: summary.limitState ?? "normal",
    shortSaleTest: summary.shortSaleTest ?? false,
  };
}

/** How the latest crosses found their prices, oldest first. */
export async function readExplanations(services: Services, symbol: string): Promise<EngineEvent[]> {
  const { explanations = [] } = (await currentMarket(services, symbol)).summary;
  return (await Promise.all(explanations.map((seq) => eventAt(services, symbol, seq)))).flatMap((event) => event ?? []);
}
