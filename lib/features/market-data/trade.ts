import type { Side } from "../../engine/commands.ts";
import type { BuyOrSell, CrossKind, TradeEvent } from "../../engine/events.ts";
import { formatPrice, type Shares } from "../../engine/units.ts";
import { formatInstant } from "../../protocol/eastern.ts";

export interface TradeRecord extends Pick<TradeEvent, "tradeId" | "at" | "price" | "quantity" | "cross" | "modifier"> {
  readonly broken?: true;
}

/** One side of a trade. It holds nothing of the other (Rule 4760(a)). */
export interface ExecutionRecord extends TradeRecord {
  readonly clientOrderId: string;
  readonly side: Side;
  readonly openQuantity: Shares;
  /** Null in a cross and between M-ELO orders, where nobody takes. */
  readonly liquidity: "added" | "removed" | null;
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

export type ExecutionView = TradeView & Omit<ExecutionRecord, keyof TradeRecord>;

export function tradeRecord({ tradeId, at, price, quantity, cross, modifier }: TradeEvent): TradeRecord {
  return { tradeId, at, price, quantity, cross, modifier };
}

export function executionRecord(trade: TradeEvent, party: BuyOrSell): ExecutionRecord {
  const { clientOrderId, side, openQuantity } = trade[party];
  const liquidity = trade.taker === null ? null : trade.taker === party ? "removed" : "added";
  return Object.assign(tradeRecord(trade), { clientOrderId, side, openQuantity, liquidity } as const);
}

export function tradeView(symbol: string, trade: TradeRecord): TradeView {
  const { at, tradeId, price, quantity, cross, modifier, broken } = trade;
  const view = { symbol, time: formatInstant(at), tradeId, price: formatPrice(price), quantity, cross, modifier };
  return broken ? { ...view, broken } : view;
}

export function executionView(symbol: string, execution: ExecutionRecord): ExecutionView {
  const { clientOrderId, side, openQuantity, liquidity } = execution;
  return { ...tradeView(symbol, execution), clientOrderId, side, openQuantity, liquidity };
}
