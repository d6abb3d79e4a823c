import { type ClientOptions, Transport } from "../../../core/transport/transport.ts";
import type { MarketRow } from "../../market-data/queries/read-market-row.ts";
import type { NewOrder, OrderName, Outcome, PageQuery } from "../../orders/types.ts";
import type { ExecutionView } from "../../orders/views/execution.ts";
import type { OrderView } from "../../orders/views/order.ts";

/** The routes of another Crossbook venue that the router calls, as a member there. */
export class VenueApi {
  private readonly transport: Transport;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
  }

  market(symbols: readonly string[]): Promise<{ symbols: MarketRow[] }> {
    return this.transport.request("GET", "/v1/market", undefined, { symbols: symbols.join(",") });
  }

  enter(order: NewOrder): Promise<Outcome> {
    return this.transport.request("POST", "/v1/orders", order);
  }

  async order(name: OrderName): Promise<OrderView> {
    return (await this.requestOrder<{ order: OrderView }>("GET", name)).order;
  }

  cancel(name: OrderName): Promise<Outcome> {
    return this.requestOrder("DELETE", name);
  }

  executions(query: PageQuery): Promise<{ executions: ExecutionView[]; next: string | null }> {
    return this.transport.request("GET", "/v1/executions", undefined, { ...query });
  }

  private requestOrder<Answer>(method: "GET" | "DELETE", { symbol, clientOrderId }: OrderName): Promise<Answer> {
    return this.transport.request(method, `/v1/orders/${encodeURIComponent(symbol)}/-`, undefined, { clientOrderId });
  }
}
