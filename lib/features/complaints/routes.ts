import { z } from "zod";
import { malformed } from "../../core/http/problem.ts";
import { type Call, millisLeft, ok, type Route, route } from "../../core/http/route.ts";
import { nextCursor, wholeNumber } from "../../core/http/schemas/fields.ts";
import { listingOrNotFound } from "../../core/http/symbol-route.ts";
import { venueNow } from "../../core/venue/clock.ts";
import { type Instant, isBefore } from "../../engine/time.ts";
import type { Price } from "../../engine/units.ts";
import { formatAmount } from "../../protocol/amounts.ts";
import { formatInstant, parseInstant } from "../../protocol/eastern.ts";
import { expected, oneOf, parsePrice, symbolField } from "../../protocol/fields.ts";
import { fileAppeal, decideAppeal, withdrawAppeals } from "./appeals.ts";
import { isClosed } from "./complaint.ts";
import { closeExpiredRulings } from "./docket.ts";
import { type Period, periodOf } from "./evidence.ts";
import { feesOfMonth } from "./fees.ts";
import { fileComplaint, moveToBreak, type FilingContext } from "./filing.ts";
import { compareIds, readComplaintsOfMonth, readActiveComplaints, findComplaint, monthOf, setLeverage } from "./register.ts";
import {
  decisionSchema,
  leverageSchema,
  motionSchema,
  type NewMotion,
  newComplaintSchema,
  rulingSchema,
  statementSchema,
} from "./requests.ts";
import { recordAcceptance, requireStatus, applyRuling, withdrawComplaint, withStatement } from "./rulings.ts";
import { runChange, complaintIdField, complaintPath, stepRoute, viewOrNotFound } from "./step-route.ts";
import { complaintView } from "./view.ts";
import { complaintFeeSchema, complaintSchema } from "./view-schema.ts";

const aMonth = expected("a month such as 2026-03");
const monthParameter = z
  .string(aMonth)
  .regex(/^\d{4}-(0[1-9]|1[0-2])$/, aMonth)
  .optional()
  .describe("Of filing. This month, if not said");
const FILING_PROBLEMS = { 404: "The symbol is not listed", 422: "Rule 11890 does not allow it" };

function priceOf(text: string | number | undefined): Price | undefined {
  return text === undefined ? undefined : parsePrice(text);
}

function parsePastTime(field: string, text: string | undefined, now: Instant): Instant | undefined {
  const at = text === undefined ? undefined : parseInstant(text, now.day);
  if (at && isBefore(now, at)) throw malformed(field, `must not be after the clock, which shows ${formatInstant(now)}`);
  return at;
}

async function filingContextOf({ services, attempt }: Call, symbol: string, now: Instant): Promise<FilingContext> {
  return { services, now, listing: await listingOrNotFound(services, symbol), requestId: attempt.requestId };
}

async function periodOfMotion({ services, now }: FilingContext, motion: NewMotion): Promise<Period> {
  if (motion.tradeIds) return periodOf(services, motion.symbol, motion.tradeIds);
  const [from = now, to = now] = [parsePastTime("from", motion.from, now), parseInstant(motion.to ?? "", now.day)];
  if (isBefore(to, from)) throw malformed("to", "must not be before from");
  return { from, to };
}

/** Carries out every ruling that has become final, and returns the venue's time. */
async function catchUpRulings(call: Call): Promise<Instant> {
  const now = await venueNow(call.services);
  await closeExpiredRulings(call.services, now, millisLeft(call));
  return now;
}

const filingRoutes = [
  route({
    name: "fileComplaint",
    summary: "Ask for the review of trades as clearly erroneous",
    method: "POST",
    path: "/v1/complaints",
    access: "member",
    body: newComplaintSchema,
    responses: { 201: ["The complaint", complaintSchema] },
    problems: FILING_PROBLEMS,
    async handle(call) {
      const { body, caller } = call;
      const view = await runChange(call, async (now) => {
        const participantFiledAt = parsePastTime("participantFiledAt", body.participantFiledAt, now);
        return fileComplaint(await filingContextOf(call, body.symbol, now), {
          ...body,
          mpid: caller.mpid,
          participantFiledAt,
        });
      });
      return { status: 201, body: view };
    },
  }),
  route({
    name: "moveToBreak",
    summary: "Rule trades void on the operator's own motion",
    method: "POST",
    path: "/v1/admin/complaints",
    access: "operator",
    body: motionSchema,
    responses: { 201: ["The motion, ruled", complaintSchema] },
    problems: FILING_PROBLEMS,
    async handle(call) {
      const { body } = call;
      const view = await runChange(call, async (now) => {
        const context = await filingContextOf(call, body.symbol, now);
        const period = await periodOfMotion(context, body);
        return moveToBreak(context, { ...body, period, referencePrice: priceOf(body.referencePrice) });
      });
      return { status: 201, body: view };
    },
  }),
  route({
    name: "setLeverage",
    summary: "Mark a leveraged product, whose guidelines are wider",
    method: "POST",
    path: "/v1/admin/symbols/{symbol}/leverage",
    access: "operator",
    params: z.strictObject({ symbol: symbolField }),
    body: leverageSchema,
    responses: { 200: ["It holds for later filings", z.object({ symbol: z.string(), leverage: z.number() })] },
    problems: { 404: "The symbol is not listed" },
    async handle({ services, caller, params: { symbol }, body: { leverage } }) {
      await listingOrNotFound(services, symbol);
      await setLeverage(services, symbol, leverage, caller.keyId);
      return ok({ symbol, leverage });
    },
  }),
];

const readingRoutes = [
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

const stepRoutes = [
  stepRoute({
    name: "addStatement",
    summary: "Add written information to a complaint",
    access: "keyHolder",
    pathSuffix: "statements",
    body: statementSchema,
    step(complaint, mpid, now, { text }) {
      requireStatus(complaint, "pending", "ruled", "appealed");
      return withStatement(complaint, mpid, text, now);
    },
  }),
  stepRoute({
    name: "ruleOnComplaint",
    summary: "Break a complaint's trades, let them stand, or decline a late outlier",
    access: "operator",
    pathSuffix: "ruling",
    body: rulingSchema,
    step: (complaint, mpid, now, body) =>
      withStatement(
        applyRuling(complaint, { ...body, referencePrice: priceOf(body.referencePrice) }, now),
        mpid,
        body.text,
        now,
      ),
  }),
  stepRoute({
    name: "acceptComplaint",
    summary: "Agree to a break before a ruling, or give up the appeal after one",
    access: "member",
    pathSuffix: "accept",
    step: recordAcceptance,
  }),
  stepRoute({
    name: "appealRuling",
    summary: "Appeal a ruling to the Review Council",
    access: "member",
    pathSuffix: "appeal",
    body: statementSchema.partial(),
    step: (complaint, mpid, now, { text }) => withStatement(fileAppeal(complaint, mpid, now), mpid, text, now),
  }),
  stepRoute({
    name: "withdrawComplaint",
    summary: "Withdraw a complaint or an appeal, or agree to that",
    access: "member",
    pathSuffix: "withdraw",
    step: (complaint, mpid, now) =>
      (complaint.status === "appealed" ? withdrawAppeals : withdrawComplaint)(complaint, mpid, now),
  }),
  stepRoute({
    name: "decideAppeal",
    summary: "Enter the Review Council's decision",
    access: "operator",
    pathSuffix: "decision",
    body: decisionSchema,
    step: (complaint, mpid, now, body) =>
      withStatement(
        decideAppeal(complaint, { ...body, referencePrice: priceOf(body.referencePrice) }, now),
        mpid,
        body.text,
        now,
      ),
  }),
];

export const complaintsRoutes: Route[] = [...filingRoutes, ...readingRoutes, ...stepRoutes];
