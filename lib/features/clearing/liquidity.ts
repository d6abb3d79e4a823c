import type { AcceptedEvent, BuyOrSell, TradeEvent } from "../../engine/events.ts";

export const LIQUIDITY_FLAGS = [
  "addedDisplayed",
  "addedHidden",
  "addedMidpoint",
  "removed",
  "openCross",
  "closeCross",
  "haltCross",
  "ipoCross",
  "routed",
  "melo",
  "eviCross",
] as const;
export type LiquidityFlag = (typeof LIQUIDITY_FLAGS)[number];

/** A M-ELO follows the midpoint too, but has a flag of its own. */
export function isMidpointOrder({ orderType, attributes }: AcceptedEvent): boolean {
  if (orderType === "MELO" || orderType === "MELOCB") return false;
  return orderType === "midpointPegPostOnly" || attributes.peg === "midpoint";
}

/** Outside a cross, only a M-ELO's trade has no taker. */
export function liquidityOf(trade: TradeEvent, party: BuyOrSell, isMidpoint: boolean): LiquidityFlag {
  if (trade.cross !== null) return `${trade.cross}Cross`;
  if (trade.taker === party) return "removed";
  if (isMidpoint) return "addedMidpoint";
  if (trade.taker === null) return "melo";
  return trade[party].displayId === null ? "addedHidden" : "addedDisplayed";
}
