import type { RoutedEvent } from "../../../engine/events.ts";
import type { Price, Shares } from "../../../engine/units.ts";
import type { SymbolQuote } from "../link.ts";

/** No call to another market takes longer. */
export const MARKET_TIMEOUT_MILLIS = 3_000;

/** An order as it is sent to the other market. Nothing in it identifies our member. */
export interface AwayOrder extends Pick<RoutedEvent, "symbol" | "side" | "instruction" | "price" | "quantity" | "iso"> {
  readonly clientOrderId: string;
}

export interface MarketFill {
  readonly price: Price;
  readonly quantity: Shares;
}

export interface OrderProgress {
  /** In the order of execution, leaving out the first `knownShares`. */
  readonly fills: readonly MarketFill[];
  /** No part of the order is still open at the market. */
  readonly done: boolean;
}

/** Every method throws `MarketError` if the market gives no usable answer. */
export interface OtherMarket {
  /** Its own displayed quotes, in the symbols that it is trading now. */
  quotes(): Promise<SymbolQuote[]>;
  /** Sending the same order again has no effect. */
  send(order: AwayOrder): Promise<OrderProgress>;
  /** Undefined if it knows no such order. */
  find(order: AwayOrder, knownShares: Shares): Promise<OrderProgress | undefined>;
  /** The market handles it after any `send` that it has received. The order may still be open afterwards. */
  cancel(order: AwayOrder): Promise<void>;
}

export class MarketError extends Error {
  /** A `refused` or `undelivered` request had no effect. An `unanswered` one may have had. */
  readonly kind: "refused" | "undelivered" | "unanswered";

  constructor(kind: MarketError["kind"], message: string) {
    super(message);
    this.name = "MarketError";
    this.kind = kind;
  }
}

export function filledShares(fills: readonly MarketFill[]): Shares {
  return fills.reduce((sum, { quantity }) => sum + quantity, 0);
}

export function fillsAfter(fills: readonly MarketFill[], knownShares: Shares): MarketFill[] {
  let executed = 0;
  return fills.flatMap(({ price, quantity }) => {
    executed += quantity;
    return executed > knownShares ? { price, quantity: Math.min(quantity, executed - knownShares) } : [];
  });
}
