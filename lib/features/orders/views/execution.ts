import type { Side } from "../../../engine/commands.ts";
import type { BuyOrSell, TradeEvent } from "../../../engine/events.ts";
import type { Shares } from "../../../engine/units.ts";
import { type TradeRecord, type TradeView, tradeRecord, tradeView } from "../../market-data/views/trade.ts";

/** One side of a trade. It holds nothing of the other (Rule 4760(a)). */
export interface ExecutionRecord extends TradeRecord {
  readonly clientOrderId: string;
  readonly side: Side;
  readonly openQuantity: Shares;
  /** Null in a cross and between M-ELO orders, where neither side is the taker. */
  readonly liquidity: "added" | "removed" | null;
}

export type ExecutionView = TradeView & Omit<ExecutionRecord, keyof TradeRecord>;

export function executionRecord(trade: TradeEvent, party: BuyOrSell): ExecutionRecord {
  const { clientOrderId, side, openQuantity } = trade[party];
  const liquidity = trade.taker === null ? null : trade.taker === party ? "removed" : "added";
  return Object.assign(tradeRecord(trade), { clientOrderId, side, openQuantity, liquidity } as const);
}

export function executionView(symbol: string, execution: ExecutionRecord): ExecutionView {
  const { clientOrderId, side, openQuantity, liquidity } = execution;
  return { ...tradeView(symbol, execution), clientOrderId, side, openQuantity, liquidity };
}
