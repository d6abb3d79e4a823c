import type { CrossKind, TradeEvent } from "../../../engine/events.ts";
import { formatPrice, type Shares } from "../../../engine/units.ts";
import { formatInstant } from "../../../protocol/eastern.ts";

export interface TradeRecord extends Pick<TradeEvent, "tradeId" | "at" | "price" | "quantity" | "cross" | "modifier"> {
  readonly broken?: true;
}

export interface TradeView {
  readonly symbol: string;
  readonly time: string;
  readonly tradeId: number;
  readonly price: string;
  readonly quantity: Shares;
  readonly cross: CrossKind | null;
  readonly modifier: TradeEvent["modifier"];
  /** Only on a trade that has been broken (Rule 11890). */
  readonly broken?: true;
}

export function tradeRecord({ tradeId, at, price, quantity, cross, modifier }: TradeEvent): TradeRecord {
  return { tradeId, at, price, quantity, cross, modifier };
}

export function tradeView(symbol: string, trade: TradeRecord): TradeView {
  const { at, tradeId, price, quantity, cross, modifier, broken } = trade;
  const view = { symbol, time: formatInstant(at), tradeId, price: formatPrice(price), quantity, cross, modifier };
  return broken ? { ...view, broken } : view;
}
