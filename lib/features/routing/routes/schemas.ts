import { z } from "zod";
import { priceText, timeText } from "../../../core/http/schemas/fields.ts";
import { ROUTE_INSTRUCTIONS, SIDES } from "../../../engine/commands.ts";
import { MAX_SHARES } from "../../../engine/units.ts";
import { expected, flagField, oneOf, priceField, symbolField, venueField } from "../../../protocol/fields.ts";
import { LINK_FAILURES } from "../link.ts";

/** As many as one call of `GET /v1/market` gives. */
const MAX_SYMBOLS = 50;
const MAX_DELAY_MILLIS = 600_000;

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/;

function isSafeAddress(text: string): boolean {
  if (text.length > 500 || !/^https?:\/\/[^\s/\\?#@]+(\/[^\s?#]*)?$/i.test(text) || !URL.canParse(text)) return false;
  const { protocol, hostname } = new URL(text);
  return protocol === "https:" || LOOPBACK.test(hostname);
}

const address = expected("an https URL, or an http one on loopback, with no user name or query");
const key = expected("a member's key at the other venue");
const symbols = expected(`a list of 1 to ${MAX_SYMBOLS} different symbols`);
const delay = expected(`a whole number from 0 to ${MAX_DELAY_MILLIS}`);
const shares = expected(`a whole number from 1 to ${MAX_SHARES}`);
const size = z.int(shares).min(1, shares).max(MAX_SHARES, shares).default(100);

const common = {
  name: venueField,
  symbols: z
    .array(symbolField, symbols)
    .refine((all) => all.length > 0 && all.length <= MAX_SYMBOLS && new Set(all).size === all.length, symbols),
  dark: flagField.default(false).describe("Its quotes are neither protected nor published"),
};

const quoteSchema = z.strictObject({
  symbol: symbolField,
  bid: priceField.optional(),
  bidSize: size,
  ask: priceField.optional(),
  askSize: size,
});

export const newLinkSchema = z.discriminatedUnion(
  "kind",
  [
    z.strictObject({
      kind: z.literal("crossbook"),
      ...common,
      url: z.string(address).refine(isSafeAddress, address),
      key: z
        .string(key)
        .regex(/^[!-~]{16,200}$/, key)
        .optional()
        .describe("Needed unless the link keeps its URL"),
    }),
    z.strictObject({
      kind: z.literal("simulated"),
      ...common,
      quotes: z.array(quoteSchema).max(MAX_SYMBOLS).default([]),
      delayMillis: z.int(delay).min(0, delay).max(MAX_DELAY_MILLIS, delay).default(0),
      failure: oneOf(LINK_FAILURES).default("none"),
    }),
  ],
  { error: ({ code }) => (code === "invalid_union" ? "must be one of crossbook, simulated" : undefined) },
);
export type LinkRequest = z.infer<typeof newLinkSchema>;

const sides = { bid: priceText, bidSize: z.int(), ask: priceText, askSize: z.int() };

export const linkSchema = z
  .object({
    name: z.string(),
    kind: z.enum(["crossbook", "simulated"]),
    symbols: z.array(z.string()),
    dark: z.boolean(),
    url: z.string().optional(),
    quotes: z.array(z.object(sides).partial().extend({ symbol: z.string() })).optional(),
    delayMillis: z.int().optional(),
    failure: z.enum(LINK_FAILURES).optional(),
    selfHelp: z.array(z.string()).describe("The symbols in which its quotes are ignored"),
    checkedAt: z.string().nullable().describe("The real time at which its quotes were last asked for"),
    fault: z.string().nullable().describe("Why they did not come, if they did not"),
  })
  .meta({ id: "Link" });

const routeFields = {
  symbol: z.string(),
  routeId: z.int(),
  venue: z.string(),
  mpid: z.string(),
  clientOrderId: z.string(),
  side: z.enum(SIDES),
  quantity: z.int(),
};

export const orderAwaySchema = z
  .object({
    ...routeFields,
    instruction: z.enum(ROUTE_INSTRUCTIONS),
    price: priceText.nullable(),
    executedQuantity: z.int(),
    status: z.enum(["waiting", "sent", "working", "recalled", "overdue"]),
    routedAt: timeText,
    awayOrderId: z.string().nullable().describe("Its clientOrderId at the other market, once it has been sent"),
  })
  .meta({ id: "OrderAway" });

export const errorAccountSchema = z.object({
  positions: z.array(
    z.object({ symbol: z.string(), shares: z.int(), bought: z.int(), sold: z.int(), cash: z.string() }),
  ),
  fills: z
    .array(z.object({ time: timeText, ...routeFields, price: priceText }))
    .describe("The latest 100, newest first"),
});
