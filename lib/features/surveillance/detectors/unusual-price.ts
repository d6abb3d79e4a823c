import type { EngineEvent, ListedEvent, OfficialPriceEvent, TradeEvent } from "../../../engine/events.ts";
import { type Day, formatTimeOfDay, MINUTE } from "../../../engine/time.ts";
import { formatPrice, type Price } from "../../../engine/units.ts";
import type { Finding } from "../alert.ts";
import { UNUSUAL_PRICE } from "./thresholds.ts";

interface Range {
  readonly minute: number;
  lowest: TradeEvent;
  highest: TradeEvent;
}

export interface PriceState {
  close: { readonly price: Price; readonly event: ListedEvent | OfficialPriceEvent } | null;
  /** The ex-dates of the corporate actions that have yet to move the price. */
  exDates: Day[];
  last: TradeEvent | null;
  ranges: Range[];
}

/** A trade far from those of the last minutes, from the last sale, or from the previous close. */
export function detectUnusualPrice(state: PriceState, event: EngineEvent): Finding | undefined {
  if (event.type === "listed" && event.previousClose !== null) state.close = { price: event.previousClose, event };
  if (event.type === "officialPrice" && event.kind === "close") state.close = { price: event.price, event };
  if (event.type === "corporateAction") state.exDates.push(event.exDate);
  if (event.type !== "trade") return undefined;

  const { day, nanos } = event.at;
  const minute = Math.floor(nanos / MINUTE);
  const last = state.last?.at.day === day ? state.last : undefined;
  const ranges = last ? state.ranges.filter((range) => minute - range.minute <= UNUSUAL_PRICE.minutes) : [];
  const earlier = ranges.flatMap(({ lowest, highest }) => [lowest, highest]);
  const finding = last ? moveWithinDay([last, ...earlier], event) : moveOvernight(state, event);
  if (last === undefined) state.exDates = state.exDates.filter((exDate) => exDate > day);
  // After an alert the ranges start again, so that one move raises one alert.
  state.ranges = extendRanges(finding ? [] : ranges, minute, event);
  state.last = event;
  return finding;
}

function extendRanges(ranges: Range[], minute: number, trade: TradeEvent): Range[] {
  const range = ranges.at(-1);
  if (range?.minute !== minute) return [...ranges, { minute, lowest: trade, highest: trade }];
  if (trade.price <= range.lowest.price) range.lowest = trade;
  if (trade.price >= range.highest.price) range.highest = trade;
  return ranges;
}

function hasMoved(from: Price, to: Price, percent: number): boolean {
  return 100 * Math.abs(to - from) >= percent * from;
}

function moveWithinDay(earlier: readonly TradeEvent[], trade: TradeEvent): Finding | undefined {
  const { lowPrice, lowPricePercent, percent } = UNUSUAL_PRICE;
  const from = earlier.find(({ price }) => hasMoved(price, trade.price, price < lowPrice ? lowPricePercent : percent));
  return from && findingOf(from, from.price, `at ${formatTimeOfDay(from.at.nanos)}`, trade);
}

function moveOvernight({ close, exDates }: PriceState, trade: TradeEvent): Finding | undefined {
  if (close === null || exDates.some((exDate) => exDate <= trade.at.day)) return undefined;
  if (!hasMoved(close.price, trade.price, UNUSUAL_PRICE.overnightPercent)) return undefined;
  return findingOf(close.event, close.price, "at the previous close", trade);
}

function findingOf(source: EngineEvent, from: Price, when: string, trade: TradeEvent): Finding {
  const move = `${trade.price > from ? "Rose" : "Fell"} ${((100 * Math.abs(trade.price - from)) / from).toFixed(1)}%`;
  const summary = `${move} to ${formatPrice(trade.price)}, from ${formatPrice(from)} ${when}`;
  return { kind: "unusualPrice", rule: null, mpids: [], summary, events: [source, trade] };
}
