import { z } from "zod";
import { type AnsweredRequest, resultsOf, type SymbolCommand } from "../../../core/http/dispatch.ts";
import { eventTruncator } from "../../../core/http/event-report.ts";
import { listingsInUse } from "../../../core/http/listings-in-use.ts";
import { Problem } from "../../../core/http/problem.ts";
import { ok, route } from "../../../core/http/route.ts";
import { problemSchema } from "../../../core/http/schemas/problem.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import { MAX_BATCH_COMMANDS } from "../../../core/venue/limits.ts";
import { toListing } from "../../../core/venue/listings.ts";
import { symbolField } from "../../../protocol/fields.ts";
import { checkCommands } from "../entry/checks.ts";
import { commandResults, ownEvents } from "../entry/command-results.ts";
import { type OrderRequest, queuedReply, sendCommands, toOrderRequests } from "../entry/member-commands.ts";
import { memberCommandSchema, outcomeFields, ownEventsFields, QUEUED_RESPONSE } from "../schemas.ts";

const resultSchema = z.union([
  z.object({ status: z.literal([200, 201]), ...outcomeFields }),
  z.object({ status: z.int(), problem: problemSchema }),
]);

/**
 * The matcher answers a retry with the first attempt's results, which line up only if the same commands passed the
 * checks then.
 */
function requireSameCommands(answered: readonly AnsweredRequest[]): void {
  if (answered.every(({ answer, indexes }) => answer.results.length === indexes.length)) return;
  const detail = "The first attempt has run, under other limits than today's. GET /v1/orders tells what came of it";
  throw new Problem(409, "ranUnderOtherLimits", detail);
}

export const batchRoutes = [
  route({
    name: "sendBatch",
    summary: "Enter, cancel and replace many orders",
    method: "POST",
    path: "/v1/orders/batch",
    access: "member",
    body: z.strictObject({ commands: z.array(memberCommandSchema).max(MAX_BATCH_COMMANDS) }),
    maxCommands: MAX_BATCH_COMMANDS,
    responses: {
      200: ["For each command, what it would be answered alone", z.object({ results: z.array(resultSchema) })],
      202: QUEUED_RESPONSE,
    },
    problems: {
      409: "A retry, where the limits have changed since the first attempt ran",
      422: "A symbol is not listed, or the Idempotency-Key was used for another request. Nothing is sent",
    },
    async handle(call) {
      call.rateLimiter.spendOnCommands(call.body.commands.length);
      const checked = await checkCommands(
        call,
        await toOrderRequests(call, call.body.commands, (index) => `commands[${index}].`),
      );
      const commands = checked.filter((entry): entry is OrderRequest => !(entry instanceof Problem));
      const answered = await sendCommands(call, commands);
      if (answered === undefined) return queuedReply(call, "/v1/orders");
      requireSameCommands(answered);
      const queuedResults = await commandResults(call.services, call.caller.mpid, commands, resultsOf(answered));
      let next = 0;
      const outcomes = checked.map((entry) => (entry instanceof Problem ? entry : queuedResults[next++]));
      const results = outcomes.map((outcome) =>
        outcome instanceof Problem ? { status: outcome.document.status, problem: outcome.document } : outcome,
      );
      return ok({ results });
    },
  }),
  route({
    name: "cancelAll",
    summary: "Cancel all the member's open orders, in one symbol or in all",
    method: "DELETE",
    path: "/v1/orders",
    access: "member",
    query: z.strictObject({ symbol: symbolField.optional() }),
    responses: {
      200: ["What was cancelled, suspended or refused", z.object(ownEventsFields)],
      202: QUEUED_RESPONSE,
    },
    problems: { 404: "The symbol is not listed" },
    async handle(call) {
      const { services, caller, query } = call;
      const listings =
        query.symbol === undefined ? await listingsInUse(services) : [await listingOrNotFound(services, query.symbol)];
      const command = { type: "cancelAll", mpid: caller.mpid, at: await venueNow(services) } as const;
      const commands = listings.map(
        (each): SymbolCommand => ({ symbol: each.symbol, command, listing: toListing(each) }),
      );
      const answered = await sendCommands(call, commands);
      if (answered === undefined) return queuedReply(call, "/v1/orders?status=open");
      return ok(eventTruncator()(ownEvents(caller.mpid, resultsOf(answered).flat())));
    },
  }),
];
