import { z } from "zod";
import { ok, route } from "../../../core/http/route.ts";
import { dayOrToday } from "../../../core/venue/clock.ts";
import { parseDay } from "../../../protocol/eastern.ts";
import { dateField } from "../../../protocol/fields.ts";
import { BLOCK_CATEGORIES } from "../blocks.ts";
import { readMeloMonth, readMeloWeek } from "../reports/melo.ts";

const query = z.strictObject({
  date: dateField.optional().describe("Any day in it. The latest published, if not said"),
});
const counts = { trades: z.int(), shares: z.int() };

const weekSchema = z.object({
  week: z.string().describe("Its Monday"),
  publishedOn: z.object({ tier1: z.string(), tier2: z.string() }),
  symbols: z.array(z.object({ symbol: z.string(), ...counts })),
});
const monthSchema = z.object({
  month: z.string(),
  publishedOn: z.string(),
  blocks: z.array(z.object({ category: z.enum(BLOCK_CATEGORIES), ...counts })),
});

export const meloRoutes = [
  route({
    name: "getMeloWeek",
    summary: "A week's M-ELO trades and shares, by symbol",
    method: "GET",
    path: "/v1/melo/weekly",
    access: "anyone",
    query,
    responses: { 200: ["The symbols whose delay has passed", weekSchema] },
    handle: async (call) =>
      ok(await readMeloWeek(call, await dayOrToday(call.services), parseDay(call.query.date ?? ""))),
  }),
  route({
    name: "getMeloMonth",
    summary: "A month's block-sized M-ELO trades and shares",
    method: "GET",
    path: "/v1/melo/monthly",
    access: "anyone",
    query,
    responses: { 200: ["No blocks until it is published", monthSchema] },
    handle: async (call) =>
      ok(await readMeloMonth(call, await dayOrToday(call.services), parseDay(call.query.date ?? ""))),
  }),
];
