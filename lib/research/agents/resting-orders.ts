import type { Sign } from "../../engine/prices.ts";
import type { Price } from "../../engine/units.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import type { OrderTerms, Turn } from "./turn.ts";

export interface RestingOrder {
  readonly sign: Sign;
  readonly price: Price;
  readonly until: number;
}

/** One bot's orders in one symbol. Each is cancelled when its time is up, so one that filled unheard is forgotten too. */
export class RestingOrders {
  private readonly mpid: string;
  private readonly orders = new Map<string, RestingOrder>();

  constructor(mpid: string) {
    this.mpid = mpid;
  }

  get all(): RestingOrder[] {
    return [...this.orders.values()];
  }

  enter(turn: Turn, order: RestingOrder, terms: OrderTerms): void {
    this.orders.set(turn.order(this.mpid, order.sign, { selfTrade: "cancelOldest", ...terms }), order);
  }

  cancelStale(turn: Turn, isUnwanted: (order: RestingOrder) => boolean = () => false): void {
    for (const [clientOrderId, order] of this.orders) {
      if (turn.now < order.until && !isUnwanted(order)) continue;
      turn.send({ type: "cancel", symbol: turn.symbol, mpid: this.mpid, clientOrderId });
      this.orders.delete(clientOrderId);
    }
  }

  hear(event: MarketEvent): void {
    const parties = event.type === "trade" ? [event.buy, event.sell] : event.type === "cancelled" ? [event] : [];
    for (const { mpid, clientOrderId, openQuantity } of parties) {
      if (mpid === this.mpid && openQuantity === 0) this.orders.delete(clientOrderId);
    }
  }
}
