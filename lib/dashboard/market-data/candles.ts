import type { Bar, TradeView } from "../../client/index.ts";
import { wallSeconds } from "../format.ts";

export interface Candle {
  /** On the scale of `wallSeconds`. */
  readonly start: number;
  readonly open: number;
  readonly high: number;
  readonly low: number;
  readonly close: number;
  readonly volume: number;
}

function mergeCandles(first: Candle | undefined, second: Candle, volume: (a: number, b: number) => number): Candle {
  if (first === undefined) return second;
  const [high, low] = [Math.max(first.high, second.high), Math.min(first.low, second.low)];
  return { ...first, high, low, close: second.close, volume: volume(first.volume, second.volume) };
}

/**
 * The venue's bars, brought up to date from the tape. Where the two overlap in a bar, its volume is the larger of the
 * two, which may be short until the bars are read again.
 */
export function candlesOf(bars: readonly Bar[], tape: readonly TradeView[], intervalSeconds: number): Candle[] {
  const candles = bars.map(
    ({ time, open, high, low, close, volume }): Candle => ({
      start: wallSeconds(time),
      open: Number(open),
      high: Number(high),
      low: Number(low),
      close: Number(close),
      volume,
    }),
  );
  const live = new Map<number, Candle>();
  for (const trade of tape) {
    const start = Math.floor(wallSeconds(trade.time) / intervalSeconds) * intervalSeconds;
    const price = Number(trade.price);
    const sale = { start, open: price, high: price, low: price, close: price, volume: trade.quantity };
    live.set(
      start,
      mergeCandles(live.get(start), sale, (a, b) => a + b),
    );
  }
  for (const candle of live.values()) {
    const last = candles.at(-1);
    if (last === undefined || candle.start > last.start) candles.push(candle);
    else if (candle.start === last.start) candles[candles.length - 1] = mergeCandles(last, candle, Math.max);
  }
  return candles;
}
