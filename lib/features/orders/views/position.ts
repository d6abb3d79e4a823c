import type { Side } from "../../../engine/commands.ts";
import type { Price, Shares } from "../../../engine/units.ts";
import { type Amount, sumOf } from "../../../protocol/amounts.ts";

/** Every field is a sum, so a row with negative shares reverses a fill. */
export interface PositionRecord {
  readonly bought: Shares;
  readonly sold: Shares;
  readonly cash: Amount;
}

export function positionChange(side: Side, price: Price, quantity: Shares): PositionRecord {
  return side === "buy"
    ? { bought: quantity, sold: 0, cash: -price * quantity }
    : { bought: 0, sold: quantity, cash: price * quantity };
}

export function combinePositions(older: PositionRecord, newer: PositionRecord): PositionRecord {
  return { bought: older.bought + newer.bought, sold: older.sold + newer.sold, cash: sumOf(older.cash, newer.cash) };
}
