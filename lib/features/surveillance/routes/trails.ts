import { z } from "zod";
import { Problem } from "../../../core/http/problem.ts";
import { type Call, ok, type Reply, route } from "../../../core/http/route.ts";
import { eventSchema } from "../../../core/http/schemas/events.ts";
import { afterParameter, limitParameter, nextNumber, timeText } from "../../../core/http/schemas/fields.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import { audienceOf } from "../../../core/streaming/audience.ts";
import type { OrderKey } from "../../../engine/commands.ts";
import { parseOptionalDay } from "../../../protocol/eastern.ts";
import { dateField, mpidField } from "../../../protocol/fields.ts";
import { orderIdQuery, resolveOrderName } from "../../orders/order-location.ts";
import { orderPath } from "../../orders/schemas.ts";
import { readTrail } from "../audit-trail/read-trail.ts";
import { SEARCHING, searchDeadlineCheck, stillSearching } from "./search.ts";

const trailSchema = z
  .object({
    lines: z.array(
      z.union([
        z.object({ command: z.looseObject({ type: z.string(), time: timeText }) }),
        z.object({ event: eventSchema }),
      ]),
    ),
    next: nextNumber,
  })
  .meta({ id: "AuditTrail" });

const trailQuery = orderIdQuery.extend({
  date: dateField.optional().describe("The day of the order's entry, if it is not the latest with this id"),
  after: afterParameter,
  limit: limitParameter,
});

const TRAIL = {
  method: "GET",
  query: trailQuery,
  responses: { 200: ["Oldest first, and each command before its events", trailSchema] },
  problems: { 404: "There is no such order, or the symbol is not listed", 503: SEARCHING },
} as const;

async function trailOf(
  call: Call & { readonly query: z.infer<typeof trailQuery> },
  named: OrderKey & { readonly symbol: string },
): Promise<Reply> {
  const { services, query, caller } = call;
  const { symbol, clientOrderId } = resolveOrderName(named, query);
  await listingOrNotFound(services, symbol);
  const order = { symbol, mpid: named.mpid, clientOrderId, day: parseOptionalDay(query.date) };
  const page = await readTrail(
    services,
    { ...query, ...order, audience: audienceOf(caller) },
    searchDeadlineCheck(call),
  );
  if (page === "searching") throw stillSearching();
  if (page !== undefined) return ok(page);
  const when = query.date === undefined ? "" : ` on ${query.date}`;
  throw new Problem(
    404,
    "unknownOrder",
    `${named.mpid} entered no order ${JSON.stringify(clientOrderId)} in ${symbol}${when}`,
  );
}

export const trailRoutes = [
  route({
    ...TRAIL,
    name: "getAuditTrail",
    summary: "Every command and event that touched any member's order",
    path: "/v1/admin/trails/{mpid}/{symbol}/{clientOrderId}",
    access: "operator",
    params: orderPath.extend({ mpid: mpidField }),
    handle: (call) => trailOf(call, call.params),
  }),
  route({
    ...TRAIL,
    name: "getOwnAuditTrail",
    summary: "The commands and events that touched one of the member's orders",
    path: "/v1/trails/{symbol}/{clientOrderId}",
    access: "member",
    params: orderPath,
    handle: (call) => trailOf(call, { ...call.params, mpid: call.caller.mpid }),
  }),
];
