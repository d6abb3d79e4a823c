import { z } from "zod";
import { ok, route } from "../../../core/http/route.ts";
import {
  bandsFields,
  eventSchema,
  imbalanceSchema,
  insideFields,
  listedFields,
  quotationFields,
  statusFields,
  tradeSchema,
} from "../../../core/http/schemas/events.ts";
import {
  afterParameter,
  limitParameter,
  nextNumber,
  priceText,
  timeText,
  wholeNumber,
} from "../../../core/http/schemas/fields.ts";
import { symbolRoute } from "../../../core/http/symbol-route.ts";
import { audienceOf } from "../../../core/streaming/audience.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import { allListings, toListing } from "../../../core/venue/listings.ts";
import { LIMIT_STATES } from "../../../engine/events.ts";
import { isBefore } from "../../../engine/time.ts";
import { parseInstant } from "../../../protocol/eastern.ts";
import { expected, timeField } from "../../../protocol/fields.ts";
import { publicListing } from "../queries/public-listing.ts";
import { readEventPage } from "../queries/read-events.ts";
import { readDepth, readImbalance, readQuote, readStatus } from "../queries/read-market.ts";
import { readPastDepth } from "../queries/read-past-depth.ts";
import { readTrades } from "../queries/read-trades.ts";

const symbolSchema = z.object({ symbol: z.string(), ...listedFields });
const levels = z.array(z.object({ price: priceText, quantity: z.int() }));

const quoteSchema = z.object({
  symbol: z.string(),
  ...quotationFields,
  nbbo: z.object(insideFields),
  lastSale: tradeSchema.nullable(),
});

export const symbolRoutes = [
  route({
    name: "listSymbols",
    summary: "Every listed symbol",
    method: "GET",
    path: "/v1/symbols",
    access: "anyone",
    responses: { 200: ["By symbol", z.object({ symbols: z.array(symbolSchema) })] },
    handle: async ({ services }) => ok({ symbols: (await allListings(services)).map(publicListing) }),
  }),
  symbolRoute({
    name: "getSymbol",
    summary: "A symbol's listing, its phase, and the halts and protections in force",
    subpath: "",
    responses: {
      200: [
        "The symbol",
        symbolSchema.extend({
          ...statusFields,
          bands: z.object(bandsFields).nullable(),
          limitState: z.enum(LIMIT_STATES),
          shortSaleTest: z.boolean(),
        }),
      ],
    },
    async read({ services }, listing) {
      const terms = publicListing(listing);
      return {
        ...terms,
        ...(await readStatus(services, listing.symbol, toListing(listing), await venueNow(services))),
      };
    },
  }),
  symbolRoute({
    name: "getBook",
    summary: "Displayed shares by price, now or at a past instant",
    subpath: "/book",
    query: z.strictObject({
      levels: wholeNumber(1, 100_000).optional(),
      at: timeField.optional().describe("Gives the book after all events up to this time. A future time counts as now"),
    }),
    responses: {
      200: [
        "Best first. `seq` counts the display's changes. With `at`, `time` stands in its place",
        z.object({ seq: z.int().optional(), time: timeText.optional(), bids: levels, asks: levels }),
      ],
    },
    async read({ services, query }, { symbol }) {
      if (query.at === undefined) return readDepth(services, symbol, query.levels);
      const now = await venueNow(services);
      const at = parseInstant(query.at, now.day) ?? now;
      return readPastDepth(services, symbol, isBefore(at, now) ? at : now, query.levels);
    },
  }),
  symbolRoute({
    name: "getQuote",
    summary: "The best bid and offer in round lots, the NBBO and the last sale",
    subpath: "/quote",
    responses: { 200: ["The quote", quoteSchema] },
    read: ({ services }, { symbol }) => readQuote(services, symbol),
  }),
  symbolRoute({
    name: "listTrades",
    summary: "The trades after a `tradeId`, or the `latest`",
    subpath: "/trades",
    query: z.strictObject({
      after: z.union([afterParameter, z.literal("latest")], expected('a tradeId or "latest"')).optional(),
      limit: limitParameter,
    }),
    responses: { 200: ["Oldest first", z.object({ trades: z.array(tradeSchema), next: nextNumber })] },
    async read({ services, query }, { symbol }) {
      const page = await readTrades(services, symbol, query);
      return { trades: page.items, next: page.next };
    },
  }),
  symbolRoute({
    name: "getImbalance",
    summary: "The latest imbalance indicator",
    subpath: "/imbalance",
    responses: { 200: ["Null until there is one", z.object({ imbalance: imbalanceSchema.nullable() })] },
    read: async ({ services }, { symbol }) => ({ imbalance: (await readImbalance(services, symbol)) ?? null }),
  }),
  symbolRoute({
    name: "listEvents",
    summary: "The events after a sequence number, as the caller may see them",
    subpath: "/events",
    query: z.strictObject({ after: afterParameter, limit: limitParameter }),
    responses: { 200: ["Oldest first", z.object({ events: z.array(eventSchema), next: nextNumber })] },
    problems: { 503: "The journal is still being searched. Ask again" },
    read: (call, { symbol }) => readEventPage(call, { symbol, audience: audienceOf(call.caller), ...call.query }),
  }),
];
