import { z } from "zod";
import { fieldProblem, malformedField } from "../../../core/http/problem.ts";
import { ok, type Reply, route } from "../../../core/http/route.ts";
import type { Services } from "../../../core/services.ts";
import { dayOrToday, venueNow } from "../../../core/venue/clock.ts";
import { EDITIONS } from "../../../engine/commands.ts";
import { type Day, formatDay } from "../../../engine/time.ts";
import { parseDay } from "../../../protocol/eastern.ts";
import { dateField, expected } from "../../../protocol/fields.ts";
import { allAmendments, amendSchedule, MAX_SETTLEMENT_DAYS, scheduleOn } from "../fee-schedule.ts";
import { LIQUIDITY_FLAGS } from "../liquidity.ts";

const dollars = expected('text in dollars, below 1 and with at most six decimals, such as "0.003" or "-0.00295"');
const percent = expected('text in percent, below 10 and with at most four decimals, such as "0.3"');
const days = expected(`a whole number of business days from 0 to ${MAX_SETTLEMENT_DAYS}`);

const rateSchema = z.strictObject({
  perShare: z.string(dollars).regex(/^-?0(\.\d{1,6})?$/, dollars),
  percentBelowDollar: z.string(percent).regex(/^-?\d(\.\d{1,4})?$/, percent),
});
const cycleField = z.int(days).min(0, days).max(MAX_SETTLEMENT_DAYS, days);

function fieldsOf<Name extends string, Field>(names: readonly Name[], field: Field): Record<Name, Field> {
  return Object.fromEntries(names.map((name) => [name, field])) as Record<Name, Field>;
}

const scheduleSchema = z
  .object({
    date: z.string(),
    rates: z.object(fieldsOf(LIQUIDITY_FLAGS, rateSchema)),
    settlementDays: z.object(fieldsOf(EDITIONS, z.int())),
    changesOn: z.array(z.string()).describe("Every date from which a change holds, past or to come"),
  })
  .meta({ id: "ClearingSchedule" });

async function scheduleReply(services: Services, day: Day): Promise<Reply> {
  const amendments = await allAmendments(services);
  return ok({ date: formatDay(day), ...scheduleOn(amendments, day), changesOn: amendments.map(({ from }) => from) });
}

export const scheduleRoutes = [
  route({
    name: "getClearingSchedule",
    summary: "The fees, rebates and settlement cycles of a trade date",
    method: "GET",
    path: "/v1/clearing/schedule",
    access: "anyone",
    query: z.strictObject({ date: dateField.optional().describe("Today, if not said") }),
    responses: { 200: ["A rebate is negative", scheduleSchema] },
    handle: async ({ services, query }) => scheduleReply(services, await dayOrToday(services, query.date)),
  }),
  route({
    name: "amendClearingSchedule",
    summary: "Change rates or settlement cycles from a date on",
    method: "POST",
    path: "/v1/admin/clearing/schedule",
    access: "operator",
    body: z.strictObject({
      from: dateField.optional().describe("Today or later. Tomorrow, if not said"),
      rates: z.strictObject(fieldsOf(LIQUIDITY_FLAGS, rateSchema.partial().optional())).optional(),
      settlementDays: z.strictObject(fieldsOf(EDITIONS, cycleField.optional())).optional(),
    }),
    responses: { 200: ["The schedule of that date", scheduleSchema] },
    problems: { 409: "The date is past" },
    async handle({ services, caller, body: { from = "", ...amendment } }) {
      if (!amendment.rates && !amendment.settlementDays) throw malformedField("rates", "or settlementDays is required");
      const today = (await venueNow(services)).day;
      const day = parseDay(from) ?? today + 1;
      if (day < today) {
        const cause = `must not be before today, ${formatDay(today)}: past days keep their schedule`;
        throw fieldProblem(409, "pastDate", { field: "from", cause });
      }
      await amendSchedule(services, day, amendment, caller.keyId);
      return scheduleReply(services, day);
    },
  }),
];
