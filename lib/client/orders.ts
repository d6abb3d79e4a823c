import type { RequestOptions } from "../core/transport/transport.ts";
import type { ExecutionReport } from "../protocol/stream-messages.ts";
import { MarketDataClient, symbolPath } from "./market-data.ts";
import type {
  BatchCommand,
  BatchResult,
  Cancellation,
  ExecutionView,
  NewOrder,
  NewQuote,
  OfferingAction,
  OrderName,
  OrderStatus,
  OrderView,
  Outcome,
  OwnEvents,
  PageQuery,
  Position,
  Replacement,
  ReportFeed,
} from "./types.ts";

/** The order's id goes in the query string, because API Gateway does not pass every character of a path intact. */
function orderPath(symbol: string): string {
  return `/v1/orders/${encodeURIComponent(symbol)}/-`;
}

/** A member's routes. A refusal by the rules throws `VenueRefusal`. */
export class TradingClient extends MarketDataClient {
  enter(order: NewOrder): Promise<Outcome> {
    return this.request("POST", "/v1/orders", order);
  }

  replace({ symbol, clientOrderId, ...change }: Replacement): Promise<Outcome> {
    return this.request("PATCH", orderPath(symbol), change, { clientOrderId });
  }

  cancel({ symbol, ...query }: Cancellation): Promise<Outcome> {
    return this.request("DELETE", orderPath(symbol), undefined, query);
  }

  cancelAll(symbol?: string): Promise<OwnEvents> {
    return this.request("DELETE", "/v1/orders", undefined, { symbol });
  }

  tradeNow({ symbol, clientOrderId }: OrderName): Promise<Outcome> {
    return this.request("POST", "/v1/trade-now", { symbol, clientOrderId });
  }

  /** Up to 1,000 commands. A rejected command does not throw: its result has a `problem`. */
  async batch(commands: readonly BatchCommand[], options?: RequestOptions): Promise<BatchResult[]> {
    return (await this.request<{ results: BatchResult[] }>("POST", "/v1/orders/batch", { commands }, {}, options))
      .results;
  }

  enterQuote(quote: NewQuote): Promise<OwnEvents> {
    return this.request("POST", "/v1/quotes", quote);
  }

  /** For an IPO's underwriter. */
  actOnOffering({ symbol, ...action }: OfferingAction): Promise<OwnEvents> {
    return this.request("POST", symbolPath(symbol, "/ipo"), action);
  }

  async order({ symbol, clientOrderId }: OrderName): Promise<OrderView> {
    return (await this.get<{ order: OrderView }>(orderPath(symbol), { clientOrderId })).order;
  }

  orders(query: PageQuery & { status?: OrderStatus } = {}): Promise<{ orders: OrderView[]; next: string | null }> {
    return this.get("/v1/orders", { ...query });
  }

  executions(query: PageQuery = {}): Promise<{ executions: ExecutionView[]; next: string | null }> {
    return this.get("/v1/executions", { ...query });
  }

  /** A member's symbols with reports, and the last `seq` of each. Its clearing firm and the operator may ask too. */
  async reportFeeds(mpid: string): Promise<ReportFeed[]> {
    return (await this.get<{ feeds: ReportFeed[] }>(`/v1/reports/${encodeURIComponent(mpid)}`)).feeds;
  }

  /** A page of what the `executions` channel has carried, with the same sequence numbers. */
  reports(
    mpid: string,
    symbol: string,
    query: { after?: number; limit?: number } = {},
  ): Promise<{ reports: ExecutionReport[]; next: number | null }> {
    return this.get(`/v1/reports/${encodeURIComponent(mpid)}/${encodeURIComponent(symbol)}`, query);
  }

  async positions(): Promise<Position[]> {
    return (await this.get<{ positions: Position[] }>("/v1/positions")).positions;
  }
}
