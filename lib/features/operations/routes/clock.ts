import { z } from "zod";
import { EventReporter, reportFields, reportQuery } from "../../../core/http/event-report.ts";
import { fieldProblem, matcherLate, Problem } from "../../../core/http/problem.ts";
import { ok, route } from "../../../core/http/route.ts";
import { clockReading, clockSchema } from "../../../core/http/schemas/clock.ts";
import { tickWaitingSymbols } from "../../../core/timers/session.ts";
import { adjustClock, readClock, rereadClock, venueTime } from "../../../core/venue/clock.ts";
import { allListings } from "../../../core/venue/listings.ts";
import { isBefore } from "../../../engine/time.ts";
import { formatInstant, parseInstant } from "../../../protocol/eastern.ts";
import { expected, timeField } from "../../../protocol/fields.ts";
import { advanceTime, announceClockChange } from "../advance-time.ts";

const speedRange = expected("0, or a number from 0.001 to 100000");
const speedField = z
  .number(speedRange)
  .refine((speed) => speed === 0 || (speed >= 0.001 && speed <= 100_000), speedRange);

const changeSchema = z
  .strictObject({ to: timeField.optional(), speed: speedField.optional().describe("0 makes the clock manual") })
  .refine(({ to, speed }) => to !== undefined || speed !== undefined, {
    path: ["to"],
    error: "is required, unless there is a speed",
  });

export const clockRoutes = [
  route({
    name: "getClock",
    summary: "The venue's time",
    method: "GET",
    path: "/v1/clock",
    access: "anyone",
    responses: { 200: ["The clock", clockSchema] },
    async handle({ services }) {
      const clock = await readClock(services);
      return ok(clockReading(clock, venueTime(clock, services.epochMillis())));
    },
  }),
  route({
    name: "moveClock",
    summary: "Move a simulated clock forward, or set its speed",
    method: "POST",
    path: "/v1/admin/clock",
    access: "operator",
    query: reportQuery,
    body: changeSchema,
    responses: { 200: ["All that fell due has happened", clockSchema.extend(reportFields)] },
    problems: { 409: "The clock is real, or is past that time", 504: "A matcher has not answered in time" },
    async handle(call) {
      const { services, caller, body, query, attempt } = call;
      const before = await rereadClock(services);
      if (before.kind === "real") throw new Problem(409, "clockNotManual", "A real clock cannot be moved or sped up");
      const current = venueTime(before, services.epochMillis());
      const from = attempt.firstTriedAt ?? current;
      const to = body.to === undefined ? undefined : parseInstant(body.to, from.day);
      if (to && isBefore(to, from)) {
        const cause = `must not be before the clock, which shows ${formatInstant(current)}`;
        throw fieldProblem(409, "clockIsPast", { field: "to", cause });
      }
      const clock = await adjustClock(services, { to, speed: body.speed }, caller.keyId);
      const reached = to ?? venueTime(clock, services.epochMillis());
      const symbols = (await allListings(services)).map(({ symbol }) => symbol);
      const reporter = new EventReporter(query.events);
      const isDone = await advanceTime(call, symbols, reached, (events) => reporter.add(events));
      // The pending wake-ups were timed by the old clock.
      if (clock.kind === "scaled") await tickWaitingSymbols(services);
      await announceClockChange(call);
      if (!isDone) throw matcherLate();
      const now = clock.kind === "scaled" ? venueTime(clock, services.epochMillis()) : reached;
      return ok({ ...clockReading(clock, now), ...reporter.report() });
    },
  }),
];
