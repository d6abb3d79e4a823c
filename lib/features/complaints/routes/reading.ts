import { z } from "zod";
import { type Call, millisLeft, ok, route } from "../../../core/http/route.ts";
import { nextCursor, wholeNumber } from "../../../core/http/schemas/fields.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import type { Instant } from "../../../engine/time.ts";
import { formatAmount } from "../../../protocol/amounts.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import { expected, oneOf } from "../../../protocol/fields.ts";
import { isClosed } from "../complaint.ts";
import { feesOfMonth } from "../fees.ts";
import { closeExpiredRulings } from "../final-rulings.ts";
import { compareIds, findComplaint, monthOf, readActiveComplaints, readComplaintsOfMonth } from "../records.ts";
import { complaintIdField, complaintPath, viewOrNotFound } from "./step-route.ts";
import { complaintView } from "./view.ts";
import { complaintFeeSchema, complaintSchema } from "./view-schemas.ts";

const aMonth = expected("a month such as 2026-03");
const monthParameter = z
  .string(aMonth)
  .regex(/^\d{4}-(0[1-9]|1[0-2])$/, aMonth)
  .optional()
  .describe("Of filing. This month, if not said");
/** Carries out every ruling that has become final, and returns the venue's time. */
async function catchUpRulings(call: Call): Promise<Instant> {
  const now = await venueNow(call.services);
  await closeExpiredRulings(call.services, now, millisLeft(call));
  return now;
}

export const readingRoutes = [
  route({
    name: "listComplaints",
    summary: "The complaints that the caller may see",
    method: "GET",
    path: "/v1/complaints",
    access: "keyHolder",
    query: z.strictObject({
      month: monthParameter,
      status: oneOf(["open"]).optional().describe("Those of any month that have not ended"),
      after: complaintIdField.optional(),
      limit: wholeNumber(1, 20).default(20),
    }),
    responses: { 200: ["Newest first", z.object({ complaints: z.array(complaintSchema), next: nextCursor })] },
    async handle(call) {
      const { services, caller, query } = call;
      const now = await catchUpRulings(call);
      const all = query.status
        ? (await readActiveComplaints(services)).filter((complaint) => !isClosed(complaint))
        : await readComplaintsOfMonth(services, query.month?.replace("-", "") ?? monthOf(now.day));
      const views = all
        .filter(({ complaintId }) => query.after === undefined || compareIds(complaintId, query.after) < 0)
        .flatMap((complaint) => complaintView(complaint, caller.mpid, now) ?? [])
        .sort((a, b) => compareIds(b.complaintId, a.complaintId));
      const complaints = views.slice(0, query.limit);
      return ok({ complaints, next: views.length > query.limit ? complaints.at(-1)?.complaintId : null });
    },
  }),
  route({
    name: "getComplaint",
    summary: "One complaint",
    method: "GET",
    path: "/v1/complaints/{complaintId}",
    access: "keyHolder",
    params: complaintPath,
    responses: { 200: ["As the caller may see it", complaintSchema] },
    problems: { 404: "The caller knows of no such complaint" },
    async handle(call) {
      const now = await catchUpRulings(call);
      return ok(viewOrNotFound(call, await findComplaint(call.services, call.params.complaintId), now));
    },
  }),
  route({
    name: "listComplaintFees",
    summary: "The fees for a month's failed complaints and appeals",
    method: "GET",
    path: "/v1/complaint-fees",
    access: "keyHolder",
    query: z.strictObject({ month: monthParameter }),
    responses: { 200: ["A member's own, or all", z.object({ fees: z.array(complaintFeeSchema) })] },
    async handle({ services, caller, query }) {
      const month = query.month?.replace("-", "") ?? monthOf((await venueNow(services)).day);
      const own = (await feesOfMonth(services, month)).filter(
        ({ mpid }) => caller.mpid === null || mpid === caller.mpid,
      );
      return ok({
        fees: own.map((fee) => ({
          ...fee,
          amount: formatAmount(fee.amount),
          assessedAt: formatInstant(fee.assessedAt),
        })),
      });
    },
  }),
];
