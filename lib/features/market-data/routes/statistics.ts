import { z } from "zod";
import { ok, route } from "../../../core/http/route.ts";
import { clockReading, clockSchema } from "../../../core/http/schemas/clock.ts";
import {
  crossSchema,
  imbalanceSchema,
  quotationFields,
  statusFields,
  tradeSchema,
} from "../../../core/http/schemas/events.ts";
import { nextCursor, priceText, timeText, wholeNumber } from "../../../core/http/schemas/fields.ts";
import { listingOrNotFound, symbolRoute } from "../../../core/http/symbol-route.ts";
import { mapConcurrently, SYMBOLS_AT_ONCE } from "../../../core/platform/concurrency.ts";
import { dayOrToday, readClock, venueNow, venueTime } from "../../../core/venue/clock.ts";
import { allListings, toListing } from "../../../core/venue/listings.ts";
import { SECOND } from "../../../engine/time.ts";
import { parseDay, parseInstant } from "../../../protocol/eastern.ts";
import { dateField, expected, symbolField, timeField } from "../../../protocol/fields.ts";
import { readAuctions } from "../queries/read-auctions.ts";
import { readBars } from "../queries/read-bars.ts";
import { readMarketRow } from "../queries/read-market-row.ts";
import { readStatistics } from "../queries/read-statistics.ts";

/** This many bars fit in one Lambda response. */
const MAX_BARS = 20_000;
const MAX_SYMBOLS = 50;

const date = dateField.optional().describe("Today, if not said");
const maybePrice = priceText.nullable();
const counts = { volume: z.int(), trades: z.int() };

const barSchema = z
  .object({
    time: timeText,
    open: priceText,
    high: priceText,
    low: priceText,
    close: priceText,
    vwap: priceText,
    ...counts,
  })
  .meta({ id: "Bar" });

const statisticsSchema = z
  .object({
    date: z.string(),
    open: maybePrice,
    high: maybePrice,
    low: maybePrice,
    last: maybePrice,
    close: maybePrice,
    previousClose: maybePrice.describe(
      "Today's is adjusted for corporate actions. Another day's is the last official close before it, or the listing's",
    ),
    vwap: maybePrice,
    ...counts,
  })
  .meta({ id: "Statistics" });

const overviewSchema = z.object({
  symbol: z.string(),
  previousClose: maybePrice,
  phase: statusFields.phase,
  halted: statusFields.halted,
  reason: statusFields.reason,
  ...quotationFields,
  lastSale: tradeSchema.nullable(),
  statistics: statisticsSchema,
});

const symbolList = expected(`1 to ${MAX_SYMBOLS} symbols with commas between them, such as AAPL,MSFT`);
const symbolsParameter = z
  .string(symbolList)
  .refine((text) => z.array(symbolField).max(MAX_SYMBOLS).safeParse(text.split(",")).success, symbolList);

export const statisticsRoutes = [
  route({
    name: "getMarket",
    summary: "The clock, and the state, quote and day's statistics of several symbols",
    method: "GET",
    path: "/v1/market",
    access: "anyone",
    query: z.strictObject({ symbols: symbolsParameter.optional().describe(`The first ${MAX_SYMBOLS}, if not said`) }),
    responses: { 200: ["In the order asked", z.object({ clock: clockSchema, symbols: z.array(overviewSchema) })] },
    problems: { 404: "A symbol is not listed" },
    async handle({ services, query }) {
      const listings = query.symbols
        ? await Promise.all([...new Set(query.symbols.split(","))].map((symbol) => listingOrNotFound(services, symbol)))
        : (await allListings(services)).slice(0, MAX_SYMBOLS);
      const clock = await readClock(services);
      const now = venueTime(clock, services.epochMillis());
      const symbols = await mapConcurrently(listings, SYMBOLS_AT_ONCE, (listing) =>
        readMarketRow(services, listing, now),
      );
      return ok({ clock: clockReading(clock, now), symbols });
    },
  }),
  symbolRoute({
    name: "listBars",
    summary: "A day's open, high, low, close, volume and VWAP, by interval",
    subpath: "/bars",
    query: z.strictObject({
      interval: wholeNumber(1, 3600).default(60).describe("In seconds"),
      date,
      after: timeField.optional().describe("Only the bars that start after this time of day"),
      limit: wholeNumber(1, MAX_BARS).default(MAX_BARS),
    }),
    responses: { 200: ["Oldest first", z.object({ bars: z.array(barSchema), next: nextCursor })] },
    async read({ services, query: { interval, date, after = "", limit } }, { symbol }) {
      const requested = await dayOrToday(services, date);
      const start = parseInstant(after, requested);
      const day = date === undefined ? (start?.day ?? requested) : requested;
      const page = await readBars(services, symbol, { day, interval: interval * SECOND, after: start?.nanos, limit });
      return { bars: page.items, next: page.next };
    },
  }),
  symbolRoute({
    name: "getStatistics",
    summary: "A day's official prices, range, volume and VWAP",
    subpath: "/statistics",
    query: z.strictObject({ date }),
    responses: { 200: ["A price is null where there is none", statisticsSchema] },
    read: async ({ services, query: { date = "" } }, listing) =>
      readStatistics(services, listing.symbol, toListing(listing), await venueNow(services), parseDay(date)),
  }),
  symbolRoute({
    name: "listImbalances",
    summary: "A day's imbalance indicators and crosses",
    subpath: "/imbalances",
    query: z.strictObject({ date }),
    responses: {
      200: [
        "Oldest first, with repeats thinned",
        z.object({ imbalances: z.array(imbalanceSchema), crosses: z.array(crossSchema) }),
      ],
    },
    read: async ({ services, query }, { symbol }) =>
      readAuctions(services, symbol, await dayOrToday(services, query.date)),
  }),
];
