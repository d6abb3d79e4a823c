import type { Sign } from "../../engine/prices.ts";
import type { Price } from "../../engine/units.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import type { OrderTerms, Step } from "./bot.ts";

export interface RestingOrder {
  readonly sign: Sign;
  readonly price: Price;
  readonly expiresAtSeconds: number;
}

/** One bot's orders in one symbol. Each is cancelled and forgotten when it expires, even if its fill was missed. */
export class RestingOrders {
  private readonly mpid: string;
  private readonly orders = new Map<string, RestingOrder>();

  constructor(mpid: string) {
    this.mpid = mpid;
  }

  get all(): RestingOrder[] {
    return [...this.orders.values()];
  }

  enter(step: Step, order: RestingOrder, terms: OrderTerms): void {
    this.orders.set(step.order(this.mpid, order.sign, { selfTrade: "cancelOldest", ...terms }), order);
  }

  cancelStale(step: Step, isUnwanted: (order: RestingOrder) => boolean = () => false): void {
    for (const [clientOrderId, order] of this.orders) {
      if (step.nowSeconds < order.expiresAtSeconds && !isUnwanted(order)) continue;
      step.send({ type: "cancel", symbol: step.symbol, mpid: this.mpid, clientOrderId });
      this.orders.delete(clientOrderId);
    }
  }

  onEvent(event: MarketEvent): void {
    const parties = event.type === "trade" ? [event.buy, event.sell] : event.type === "cancelled" ? [event] : [];
    for (const { mpid, clientOrderId, openQuantity } of parties) {
      if (mpid === this.mpid && openQuantity === 0) this.orders.delete(clientOrderId);
    }
  }
}
