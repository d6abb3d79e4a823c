import { MINUTE, SECOND } from "../../engine/time.ts";
import { DOLLAR } from "../../engine/units.ts";

// Rule 2170 gives no figures, so these are ours. After changing one, raise the number in the stored alerts' name.

/** The rule forbids a frequent pattern: from this many in a day, by one party in one symbol. */
export const FREQUENT_FROM = 3;

export const LAYERING = {
  /** The displayed orders were entered within this time before the execution. */
  enteredWithin: 2 * MINUTE,
  leastPrices: 3,
  /** They are this much of the shares displayed at their prices or better, unless the best price has moved with them. */
  leastDepthPercent: 30,
  /** They are this many times the execution and what the party has lately displayed on that other side. */
  leastSizeMultiple: 2,
  leastCancelledPercent: 75,
  cancelledWithin: 10 * SECOND,
  /** Only a party's latest orders on a side are looked at, and so many executions are kept as evidence. */
  mostOrders: 50,
} as const;

export const NARROWING = {
  /** From the order that narrows the spread to the execution. */
  executedWithin: 10 * SECOND,
  /** Only the latest orders that narrowed the spread are looked at. */
  mostOrders: 100,
} as const;

export const UNUSUAL_PRICE = {
  /** The clock minutes that a trade is compared with, beside its own. */
  minutes: 5,
  percent: 3,
  lowPrice: 3 * DOLLAR,
  lowPricePercent: 10,
  /** For the day's first trade, against the previous close. */
  overnightPercent: 10,
} as const;

export const UNUSUAL_VOLUME = {
  /** A minute's shares, as a multiple of the average of the minutes before it. */
  multiple: 5,
  leastShares: 10_000,
  averagedMinutes: 30,
  leastAveragedMinutes: 10,
  quietMinutes: 5,
  tradesShown: 20,
} as const;
