import type { Row } from "../../../core/projections/tree/run.ts";
import { DAY, type Day, type Instant, MINUTE, type Nanos, SECOND } from "../../../engine/time.ts";
import type { Price, Shares } from "../../../engine/units.ts";
import { type Amount, sumOf } from "../../../protocol/amounts.ts";
import type { TradeRecord } from "./trade.ts";

/** The totals of some consecutive trades. */
export interface BarTotals {
  readonly open: Price;
  readonly high: Price;
  readonly low: Price;
  readonly close: Price;
  readonly volume: Shares;
  readonly value: Amount;
  readonly trades: number;
  /** Locates the bar's trades, so that the bar can be recomputed after a trade is broken. */
  readonly firstTradeId: number;
}

export interface BarRecord {
  /** The time of day at which the bar starts. */
  readonly start: Nanos;
  /** The bar's totals. Null if all of its trades were broken. */
  readonly tally: BarTotals | null;
  /** A restated row replaces the older rows with its key. Any other row is added to them. */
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

export function barStartOf(nanos: Nanos, width: Nanos): Nanos {
  return nanos - (nanos % width);
}

export function barKey({ day, nanos }: Instant, width: Nanos): string {
  return barsPrefix(day, width) + barSuffix(barStartOf(nanos, width));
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
  return BAR_WIDTHS.map((width) => [barKey(trade.at, width), { start: barStartOf(trade.at.nanos, width), tally }]);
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
