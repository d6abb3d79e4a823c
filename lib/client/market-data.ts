import { type ClientOptions, type QueryParameters, Transport } from "../core/transport/transport.ts";
import type { MarketEvent, MarketEventOf } from "../protocol/events.ts";
import { MarketStream, type StreamOptions } from "./stream/stream.ts";
import type {
  Bar,
  ClockReading,
  DepthView,
  Identity,
  MarketRow,
  OrderTypesNow,
  QuoteView,
  Statistics,
  SymbolStatus,
  SymbolTerms,
  TradeView,
} from "./types.ts";

export function symbolPath(symbol: string, leaf = ""): string {
  return `/v1/symbols/${encodeURIComponent(symbol)}${leaf}`;
}

/** The routes that need no key. */
export class MarketDataClient {
  protected readonly transport: Transport;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
  }

  /** Calls any route. Use it for those that have no method here. */
  request<Answer>(...request: Parameters<Transport["request"]>): Promise<Answer> {
    return this.transport.request(...request);
  }

  protected get<Answer>(path: string, query?: QueryParameters): Promise<Answer> {
    return this.transport.request("GET", path, undefined, query);
  }

  /** A new WebSocket connection with this client's key. */
  stream(options: Partial<StreamOptions> = {}): MarketStream {
    const { url, key, streamUrl } = this.transport.options;
    return new MarketStream({ url: streamUrl || `${url.replace(/^http/i, "ws")}/v1/stream`, key, ...options });
  }

  me(): Promise<Identity> {
    return this.get("/v1/me");
  }

  clock(): Promise<ClockReading> {
    return this.get("/v1/clock");
  }

  async symbols(): Promise<SymbolTerms[]> {
    return (await this.get<{ symbols: SymbolTerms[] }>("/v1/symbols")).symbols;
  }

  symbol(symbol: string): Promise<SymbolStatus> {
    return this.get(symbolPath(symbol));
  }

  market(symbols?: readonly string[]): Promise<{ clock: ClockReading; symbols: MarketRow[] }> {
    return this.get("/v1/market", { symbols: symbols?.join(",") });
  }

  /** The displayed book now, or as it stood `at` a past time. */
  book(symbol: string, query: { levels?: number; at?: string } = {}): Promise<DepthView> {
    return this.get(symbolPath(symbol, "/book"), query);
  }

  quote(symbol: string): Promise<QuoteView> {
    return this.get(symbolPath(symbol, "/quote"));
  }

  trades(
    symbol: string,
    query: { after?: number | "latest"; limit?: number } = {},
  ): Promise<{ trades: TradeView[]; next: number | null }> {
    return this.get(symbolPath(symbol, "/trades"), query);
  }

  async bars(symbol: string, query: { interval?: number; date?: string } = {}): Promise<Bar[]> {
    return (await this.get<{ bars: Bar[] }>(symbolPath(symbol, "/bars"), query)).bars;
  }

  statistics(symbol: string, query: { date?: string } = {}): Promise<Statistics> {
    return this.get(symbolPath(symbol, "/statistics"), query);
  }

  imbalances(
    symbol: string,
    query: { date?: string } = {},
  ): Promise<{ imbalances: MarketEventOf<"imbalance">[]; crosses: MarketEventOf<"cross">[] }> {
    return this.get(symbolPath(symbol, "/imbalances"), query);
  }

  /** What this key may enter in the symbol at this hour. */
  orderTypes(symbol: string): Promise<OrderTypesNow> {
    return this.get(symbolPath(symbol, "/order-types"));
  }

  /** One page of a symbol's events, as this key may see them. */
  async eventsAfter(symbol: string, seq: number): Promise<MarketEvent[]> {
    return (await this.get<{ events: MarketEvent[] }>(symbolPath(symbol, "/events"), { after: seq, limit: 1000 }))
      .events;
  }
}
