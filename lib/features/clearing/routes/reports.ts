import { z } from "zod";
import { malformedField } from "../../../core/http/problem.ts";
import { ok, route } from "../../../core/http/route.ts";
import { cursorParameter, limitParameter, nextCursor, priceText, timeText } from "../../../core/http/schemas/fields.ts";
import { dayOrToday } from "../../../core/venue/clock.ts";
import { SIDES } from "../../../engine/commands.ts";
import { formatDay } from "../../../engine/time.ts";
import { dateField, expected, mpidField, symbolField } from "../../../protocol/fields.ts";
import { BROKER } from "../contract.ts";
import { LIQUIDITY_FLAGS } from "../liquidity.ts";
import { readFilePart } from "../reports/end-of-day-file.ts";
import { readFees } from "../reports/fees.ts";
import { readObligations } from "../reports/obligations.ts";
import { readClearedTrades } from "../reports/trades.ts";
import { TRADE_STATUSES } from "../types.ts";
import { fileScope, reportScope } from "./scope.ts";

const date = dateField.optional().describe("The trade date. Today, if not said");
const filters = { date, mpid: mpidField.optional(), symbol: symbolField.optional() };
const paging = { after: cursorParameter, limit: limitParameter };
const problems = { 403: "The account is not the caller's to read", 404: "The symbol is not listed" };

const fee = z.string().describe("Dollars, exact. A rebate is negative");
const holder = {
  account: z.string().describe("An MPID, or an account of the routing broker"),
  clearingFirm: z.string(),
};

const obligationSchema = z
  .object({
    ...holder,
    symbol: z.string(),
    settlementDate: z.string(),
    bought: z.int(),
    sold: z.int(),
    shares: z.int().describe("To receive, or to deliver if negative"),
    money: z.string().describe("Dollars to receive, or to pay if negative"),
  })
  .meta({ id: "NetObligation" });

const tradeSchema = z
  .object({
    ...holder,
    symbol: z.string(),
    time: timeText,
    settlementDate: z.string(),
    tradeId: z.int().nullable(),
    venue: z.string().nullable().describe("The other market, for a routed fill"),
    clientOrderId: z.string().nullable(),
    side: z.enum(SIDES),
    quantity: z.int(),
    price: priceText,
    liquidity: z.enum(LIQUIDITY_FLAGS).nullable(),
    fee,
    contra: z.string().nullable().describe("Null, unless Rule 4760(b) reveals it"),
    status: z.enum(TRADE_STATUSES),
  })
  .meta({ id: "ClearedTrade" });

const item = z.enum([...LIQUIDITY_FLAGS, "complaint", "appeal"]);
const lineSchema = z.object({ item, belowDollar: z.boolean(), count: z.int(), quantity: z.int(), fee });
const statementSchema = z.object({ ...holder, lines: z.array(lineSchema), total: fee }).meta({ id: "FeeStatement" });

export const clearingReportRoutes = [
  route({
    name: "listNetObligations",
    summary: "Net shares and money by symbol, account and settlement date",
    method: "GET",
    path: "/v1/clearing/obligations",
    access: "keyHolder",
    query: z.strictObject({
      ...filters,
      settlementDate: dateField.optional().describe("In place of `date`: all that settles on this day"),
      ...paging,
    }),
    responses: { 200: ["In that order", z.object({ obligations: z.array(obligationSchema), next: nextCursor })] },
    problems,
    async handle(call) {
      const { date, settlementDate, after, limit } = call.query;
      if (date && settlementDate) throw malformedField("settlementDate", "cannot be given together with date");
      const day = await dayOrToday(call.services, settlementDate ?? date);
      const by = settlementDate ? "settlement" : "trade";
      const page = await readObligations(call, await reportScope(call, call.query), { day, by, after, limit });
      return ok({ obligations: page.items, next: page.next });
    },
  }),
  route({
    name: "listClearedTrades",
    summary: "A day's locked-in trades, each side with its liquidity flag and fee",
    method: "GET",
    path: "/v1/clearing/trades",
    access: "keyHolder",
    query: z.strictObject({ ...filters, ...paging }),
    responses: { 200: ["By symbol and time", z.object({ trades: z.array(tradeSchema), next: nextCursor })] },
    problems,
    async handle(call) {
      const { date, after, limit } = call.query;
      const day = await dayOrToday(call.services, date);
      const page = await readClearedTrades(call, await reportScope(call, call.query), { day, after, limit });
      return ok({ trades: page.items, next: page.next });
    },
  }),
  route({
    name: "listFees",
    summary: "A day's fees and rebates",
    method: "GET",
    path: "/v1/clearing/fees",
    access: "keyHolder",
    query: z.strictObject({ date, mpid: filters.mpid }),
    responses: { 200: ["By account", z.object({ date: z.string(), statements: z.array(statementSchema) })] },
    problems: { 403: problems[403] },
    async handle(call) {
      const day = await dayOrToday(call.services, call.query.date);
      return ok({ date: formatDay(day), statements: await readFees(call, await reportScope(call, call.query), day) });
    },
  }),
  route({
    name: "getClearingFile",
    summary: "A clearing firm's end-of-day file, in parts",
    method: "GET",
    path: "/v1/clearing/file",
    access: "keyHolder",
    query: z.strictObject({
      date,
      firm: z
        .union([mpidField, z.literal(BROKER)], expected(`an MPID, or ${BROKER} for the routing broker`))
        .optional()
        .describe("The caller, if not said"),
      after: cursorParameter,
    }),
    responses: { 200: ["Join the parts in order", z.object({ date: z.string(), csv: z.string(), next: nextCursor })] },
    problems: { 403: "The file is another firm's", 404: "The member clears for nobody, not even itself" },
    async handle(call) {
      const { date, firm = call.caller.mpid, after } = call.query;
      const day = await dayOrToday(call.services, date);
      return ok({ date: formatDay(day), ...(await readFilePart(call, await fileScope(call, firm), day, after)) });
    },
  }),
];
