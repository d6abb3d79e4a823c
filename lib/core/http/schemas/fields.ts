import { z } from "zod";
import { expected, mpidField } from "../../../protocol/fields.ts";

export const priceText = z.string().meta({ id: "Price", description: "Dollars, with two to four decimals" });
export const timeText = z.string().meta({ id: "Time", description: "ISO 8601 in Eastern time, to the nanosecond" });

/** A query parameter, which is text on the wire. */
export function wholeNumber(min: number, max: number): z.ZodType<number> {
  const message = expected(`a whole number from ${min} to ${max}`);
  const parse = (text: unknown) => (typeof text === "string" && /^\d{1,16}$/.test(text) ? Number(text) : text);
  return z.preprocess(parse, z.number(message).min(min, message).max(max, message).int(message));
}

export const limitParameter = wholeNumber(1, 1000).default(100);
export const afterParameter = wholeNumber(0, Number.MAX_SAFE_INTEGER - 1).default(0);

const cursor = expected("the `next` of the page before");
export const cursorParameter = z
  .string(cursor)
  .regex(/^[\w-]{1,1000}$/, cursor)
  .optional();
export const nextCursor = z.string().nullable().describe("The `after` of the next page, or null after the last");

export const mpidPath = z.strictObject({ mpid: mpidField });

/** The `next` of a list that is paged by a number. */
export const nextNumber = z.int().nullable().describe("The `after` of the next page, or null after the last");

/** A query parameter that is `true` or `false`. */
export const booleanParameter = z.stringbool({ truthy: ["true"], falsy: ["false"], ...expected("true or false") });
