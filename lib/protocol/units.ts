// Lists the fields whose units differ between the engine and the outside, and converts them.

import type { Day } from "../engine/time.ts";

/** The fields of commands and events, at any depth, that hold $0.0001 in the engine and decimal text outside it. */
const PRICE_FIELDS = [
  "price",
  "displayPrice",
  "previousClose",
  "referencePrice",
  "nearPrice",
  "farPrice",
  "minimum",
  "bid",
  "ask",
  "pegOffset",
  "discretionPrice",
  "discretionOffset",
  "refreshIncrement",
  "lower",
  "upper",
  "lowerBand",
  "upperBand",
  "auctionPrice",
  "lowerCollar",
  "upperCollar",
  "target",
  "low",
  "high",
  "cashDividend",
  "pennyAmount",
] as const;
export type PriceField = (typeof PRICE_FIELDS)[number];

/** Those that hold an `Instant` in the engine and Eastern time as text outside it. */
const INSTANT_FIELDS = ["expireAt", "resumesAt", "answerBy", "tradedAt"] as const;
export type InstantField = (typeof INSTANT_FIELDS)[number];

/** Those that hold a `Day`, and a time of day. */
const DAY_FIELDS = ["exDate", "expireDate", "date"] as const;
const TIME_OF_DAY_FIELDS = [
  "systemOpen",
  "marketOpen",
  "marketClose",
  "systemClose",
  "entryUntil",
  "changesUntil",
  "indicatorFrom",
  "activateAt",
  "effectiveAt",
] as const;
export type CalendarField = (typeof DAY_FIELDS)[number] | (typeof TIME_OF_DAY_FIELDS)[number];

type Convert = (value: never, today: Day) => unknown;
export type Conversions = ReadonlyMap<string, Convert>;

export function conversions(byUnit: Record<"price" | "instant" | "day" | "timeOfDay", Convert>): Conversions {
  return new Map([
    ...PRICE_FIELDS.map((field): [string, Convert] => [field, byUnit.price]),
    ...INSTANT_FIELDS.map((field): [string, Convert] => [field, byUnit.instant]),
    ...DAY_FIELDS.map((field): [string, Convert] => [field, byUnit.day]),
    ...TIME_OF_DAY_FIELDS.map((field): [string, Convert] => [field, byUnit.timeOfDay]),
  ]);
}

/** The value of `field`, with all that has a unit converted, however deep it lies. A time without a date is `today`. */
export function convertField(field: string, value: unknown, table: Conversions, today: Day = 0): unknown {
  if (value === null || value === undefined) return value;
  if (Array.isArray(value)) return value.map((item) => convertField(field, item, table, today));
  const convert = table.get(field);
  if (convert !== undefined) return convert(value as never, today);
  if (typeof value !== "object") return value;
  const converted: Record<string, unknown> = {};
  for (const key in value) converted[key] = convertField(key, value[key as keyof object], table, today);
  return converted;
}
