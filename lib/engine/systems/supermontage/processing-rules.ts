import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { type Nanos, SECOND } from "../../time.ts";
import type { Price } from "../../units.ts";

/** Where the editions and the listing markets differ in how orders are processed. */
export interface ProcessingRules {
  /** Rule 4710(b)(1)(C): how long an order-delivery participant has to answer. */
  readonly answerWithin: Nanos;
  /** Rule 4706(a)(1)(B)(xiii) of 2004: only an order-delivery ECN enters Summary orders, and without attribution. */
  readonly keepsSummaryForEcns: boolean;
  hasBreakPrice(order: Order): boolean;
  /** Why an order whose turn has come is cancelled, and not executed at this price. */
  executionRefusal?(market: Market, order: Order, price: Price): Cause | undefined;
  /** `counterpart` held the recipient's shares. Any zeroing out is done. */
  onDeliveryEnded?(market: Market, counterpart: Order): void;
}

export const PROCESSING_2003: ProcessingRules = {
  answerWithin: 30 * SECOND,
  keepsSummaryForEcns: false,
  hasBreakPrice: () => true,
};
