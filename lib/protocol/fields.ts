import { z } from "zod";
import type { Price } from "../engine/units.ts";
import { parseDay, parseInstant } from "./eastern.ts";

const DECIMAL = /^(\d{1,11}(\.\d{0,10})?|\.\d{1,10})$/;

/** Converts dollars to units of $0.0001, exactly. Further decimals remain as a fraction, which the rules reject. */
export function parsePrice(dollars: string | number): Price {
  return Number(`${dollars}e4`);
}

/** An error for a field's schema that tells a missing value from a wrong one. */
export function expected(what: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => (input === undefined ? "is required" : `must be ${what}`) };
}

export function oneOf<const T extends readonly string[]>(values: T): z.ZodEnum<{ [K in T[number]]: K }> {
  return z.enum(values, expected(`one of ${values.join(", ")}`));
}

function textLike(pattern: RegExp, what: string): z.ZodString {
  return z.string(expected(what)).regex(pattern, expected(what));
}

function decimal(what: string, test: (text: string) => boolean): z.ZodType<string | number, string | number> {
  return z.union([z.string(), z.number()], expected(what)).refine((value) => test(String(value)), expected(what));
}

export const symbolField = textLike(
  /^[A-Z0-9][A-Z0-9.$+=^#*~-]{0,13}$/,
  "a symbol of up to 14 capitals, digits and suffix marks, such as AAPL or BRK.B",
);

export const mpidField = textLike(/^[A-Z0-9]{1,8}$/, "an MPID of up to 8 capitals and digits, such as ABCD");

export const venueField = textLike(/^[A-Z0-9_-]{1,16}$/, "a market's name in capitals, such as NYSE");

/** A URL's path cannot hold `.` or `..` as a name, so an order could not be found under them. */
export const clientOrderIdField = textLike(
  /^(?!\.\.?$)[^\p{Cc}\p{Cs}]{1,64}$/u,
  'text of 1 to 64 characters without control characters, other than "." and ".."',
);

/** An order's limit. Whether its increment is valid is for the rules to say. */
export const limitPriceField = decimal('a price in dollars, such as "10.05"', (text) => DECIMAL.test(text));

export const priceField = decimal(
  'a price from 0.0001 to 199999.99 with at most four decimals, such as "10.05"',
  (text) => DECIMAL.test(text) && Number.isInteger(parsePrice(text)) && Number(text) > 0 && Number(text) < 200_000,
);

export const amountField = decimal(
  'an amount in dollars with at most four decimals, such as "0.05"',
  (text) => DECIMAL.test(text) && Number.isInteger(parsePrice(text)) && Number(text) < 200_000,
);

export const offsetField = decimal(
  'an amount in dollars with at most four decimals, such as "0.02" or "-0.05"',
  (text) =>
    DECIMAL.test(text.replace(/^[-+]/, "")) && Number.isInteger(parsePrice(text)) && Math.abs(Number(text)) < 200_000,
);

const wholeShares = expected("a whole number of shares");
export const sharesField = z.int(wholeShares).min(0, wholeShares);

export const flagField = z.boolean(expected("true or false"));

const time = expected("an Eastern time such as 09:30:00, 09:30:00.25 or 2026-03-02 09:30:00");
export const timeField = z.string(time).refine((text) => parseInstant(text, 0) !== undefined, time);

const date = expected("a date such as 2026-03-02");
export const dateField = z.string(date).refine((text) => parseDay(text) !== undefined, date);

const timeOfDay = expected("a time of day in whole seconds, such as 13:00 or 15:45:30");
export const timeOfDayField = z.string(timeOfDay).regex(/^([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?$/, timeOfDay);

export const splitField = textLike(/^[1-9]\d{0,3}:[1-9]\d{0,3}$/, 'new shares to old, such as "9:4"');
