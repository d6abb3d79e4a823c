import type { RoutedEvent } from "../../../engine/events.ts";
import type { Price, Shares } from "../../../engine/units.ts";
import type { SymbolQuote } from "../link.ts";

/** No call to another market takes longer. */
export const TIMEOUT_MILLIS = 3_000;

/** An order as the other market has it. Nothing in it names our member. */
export interface AwayOrder extends Pick<RoutedEvent, "symbol" | "side" | "instruction" | "price" | "quantity" | "iso"> {
  readonly clientOrderId: string;
}

export interface Fill {
  readonly price: Price;
  readonly quantity: Shares;
}

export interface Progress {
  /** In the order of execution, without the first `known` shares. */
  readonly fills: readonly Fill[];
  /** The market holds none of the order any longer. */
  readonly done: boolean;
}

/** Every method throws `MarketFault` if the market gives no usable answer. */
export interface OtherMarket {
  /** Its own displayed quotes, in the symbols that it is trading now. */
  quotes(): Promise<SymbolQuote[]>;
  /** The same order again takes no effect. */
  send(order: AwayOrder): Promise<Progress>;
  /** Undefined if it knows no such order. */
  find(order: AwayOrder, known: Shares): Promise<Progress | undefined>;
  /** Takes its turn behind any sending that the market has had. The order may outlast it. */
  cancel(order: AwayOrder): Promise<void>;
}

export class MarketFault extends Error {
  /** `refused` and `undelivered` say that this request took no effect. An `unanswered` one may have. */
  readonly kind: "refused" | "undelivered" | "unanswered";

  constructor(kind: MarketFault["kind"], message: string) {
    super(message);
    this.name = "MarketFault";
    this.kind = kind;
  }
}

export function sharesOf(fills: readonly Fill[]): Shares {
  return fills.reduce((sum, { quantity }) => sum + quantity, 0);
}

export function fillsAfter(fills: readonly Fill[], known: Shares): Fill[] {
  let executed = 0;
  return fills.flatMap(({ price, quantity }) => {
    executed += quantity;
    return executed > known ? { price, quantity: Math.min(quantity, executed - known) } : [];
  });
}
