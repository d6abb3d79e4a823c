import { MINUTE, SECOND } from "../../../engine/time.ts";
import { DOLLAR } from "../../../engine/units.ts";

// Rule 2170 gives no figures, so these are ours. After changing one, raise the number in `ALERTS_KEY_PREFIX`.

/** The rule forbids a frequent pattern. It is frequent from this many alerts in a day, for one party in one symbol. */
export const MIN_FREQUENT_ALERTS = 3;

export const LAYERING = {
  /** The displayed orders were entered within this time before the execution. */
  enteredWithin: 2 * MINUTE,
  minPrices: 3,
  /** The layers' share of the depth at their prices or better. Not required if the best price has moved with them. */
  minDepthPercent: 30,
  /**
   * The layers' size, as a multiple of the execution plus what the party recently displayed on the execution's side.
   */
  minSizeMultiple: 2,
  minCancelledPercent: 75,
  cancelledWithin: 10 * SECOND,
  /** How many of a party's latest orders on a side are examined, and how many executions are kept as evidence. */
  maxOrders: 50,
} as const;

export const NARROWING = {
  /** From the order that narrows the spread to the execution. */
  executedWithin: 10 * SECOND,
  /** How many of the latest orders that narrowed the spread are examined. */
  maxOrders: 100,
} as const;

export const UNUSUAL_PRICE = {
  /** A trade is compared with those of its own clock minute, and of this many minutes before it. */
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
  minShares: 10_000,
  averagedMinutes: 30,
  minAveragedMinutes: 10,
  quietMinutes: 5,
  tradesShown: 20,
} as const;
