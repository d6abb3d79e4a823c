import { sortable } from "../../../core/store/table.ts";
import type { Day } from "../../../engine/time.ts";

/** The key prefix of each kind of row. `barKey` makes the keys of bars. */
export const MARKET_PREFIXES = {
  /** Followed by the `tradeId`. The value is a `TradeRecord`. */
  trades: "trade/",
  /** Followed by `latestFirst(day)`. The value is the price. */
  officialPrices: (kind: "open" | "close") => `official/${kind}/`,
  /** Followed by the event's `seq`. The value is the event. */
  auctions: (type: "imbalance" | "cross", day: Day) => `${type}/${day}/`,
} as const;

/** Sorts later days first, so that the next row after a day is the day before it. */
export function latestFirst(day: Day): string {
  return sortable(Number.MAX_SAFE_INTEGER - day);
}
