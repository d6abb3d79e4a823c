import type { Row } from "../../../core/projections/tree/run.ts";
import { DAY, type Day, type Instant, MINUTE, type Nanos, SECOND } from "../../../engine/time.ts";
import type { Price, Shares } from "../../../engine/units.ts";
import { type Amount, sumOf } from "../../../protocol/amounts.ts";
import type { TradeRecord } from "../trade.ts";

/** What some consecutive trades add up to. */
export interface BarTotals {
  readonly open: Price;
  readonly high: Price;
  readonly low: Price;
  readonly close: Price;
  readonly volume: Shares;
  readonly value: Amount;
  readonly trades: number;
  /** Where its trades are, so that they can be counted again. */
  readonly firstTradeId: number;
}

export interface BarRecord {
  /** Its time of day. */
  readonly start: Nanos;
  /** Null if none of its trades stands. */
  readonly tally: BarTotals | null;
  /** It takes the place of the older rows of its key, where any other adds to them. */
  readonly restated?: true;
}

/** The lengths of the bars that are stored. Each is a multiple of the one before. */
export const BAR_WIDTHS: readonly Nanos[] = [SECOND, 5 * SECOND, MINUTE, DAY];

export function barsPrefix(day: Day, width: Nanos): string {
  return `bar/${day}/${width / SECOND}/`;
}

export function barSuffix(start: Nanos): string {
  return String(Math.floor(start / SECOND)).padStart(5, "0");
}

export function startOf(nanos: Nanos, width: Nanos): Nanos {
  return nanos - (nanos % width);
}

export function barKey({ day, nanos }: Instant, width: Nanos): string {
  return barsPrefix(day, width) + barSuffix(startOf(nanos, width));
}

export function totalsOf({ price, quantity, tradeId }: TradeRecord): BarTotals {
  return {
    open: price,
    high: price,
    low: price,
    close: price,
    volume: quantity,
    value: price * quantity,
    trades: 1,
    firstTradeId: tradeId,
  };
}

export function barRows(trade: TradeRecord): Row[] {
  const tally = totalsOf(trade);
  return BAR_WIDTHS.map((width) => [barKey(trade.at, width), { start: startOf(trade.at.nanos, width), tally }]);
}

export function joinTotals(older: BarTotals | null, newer: BarTotals | null): BarTotals | null {
  if (older === null || newer === null) return older ?? newer;
  return {
    open: older.open,
    high: Math.max(older.high, newer.high),
    low: Math.min(older.low, newer.low),
    close: newer.close,
    volume: older.volume + newer.volume,
    value: sumOf(older.value, newer.value),
    trades: older.trades + newer.trades,
    firstTradeId: older.firstTradeId,
  };
}

export function combineBars(older: BarRecord, newer: BarRecord): BarRecord {
  return newer.restated ? newer : { ...older, tally: joinTotals(older.tally, newer.tally) };
}
