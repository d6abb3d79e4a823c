import { sortable } from "../../core/store/table.ts";
import type { Day } from "../../engine/time.ts";

/** How the keys of each kind of row start. A bar's key is made in `bars/bar.ts`. */
export const MARKET_PREFIXES = {
  /** Then the `tradeId`. The value is a `TradeRecord`. */
  trades: "trade/",
  /** Then the day, `latestFirst`. The value is the price. */
  officialPrices: (kind: "open" | "close") => `official/${kind}/`,
  /** Then the `seq`. The value is the event. */
  auctions: (type: "imbalance" | "cross", day: Day) => `${type}/${day}/`,
} as const;

/** Ranks later days first, so that the day before is the next row. */
export function latestFirst(day: Day): string {
  return sortable(Number.MAX_SAFE_INTEGER - day);
}
