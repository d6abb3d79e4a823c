import { z } from "zod";
import { malformedField } from "../../../core/http/problem.ts";
import { type Call, ok, route } from "../../../core/http/route.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import { type Instant, isBefore } from "../../../engine/time.ts";
import { formatInstant, parseInstant } from "../../../protocol/eastern.ts";
import { symbolField } from "../../../protocol/fields.ts";
import type { FilingContext } from "../filing/context.ts";
import { type Period, periodOf } from "../filing/evidence.ts";
import { fileComplaint } from "../filing/member-complaint.ts";
import { moveToBreak } from "../filing/motion.ts";
import { setLeverage } from "../records.ts";
import {
  leverageSchema,
  motionSchema,
  type NewMotion,
  newComplaintSchema,
  parseOptionalPrice,
} from "./request-schemas.ts";
import { runChange } from "./step-route.ts";
import { complaintSchema } from "./view-schemas.ts";

const FILING_PROBLEMS = { 404: "The symbol is not listed", 422: "Rule 11890 does not allow it" };

function parsePastTime(field: string, text: string | undefined, now: Instant): Instant | undefined {
  const at = text === undefined ? undefined : parseInstant(text, now.day);
  if (at && isBefore(now, at))
    throw malformedField(field, `must not be after the clock, which shows ${formatInstant(now)}`);
  return at;
}

async function filingContextOf({ services, attempt }: Call, symbol: string, now: Instant): Promise<FilingContext> {
  return { services, now, listing: await listingOrNotFound(services, symbol), requestId: attempt.requestId };
}

async function periodOfMotion({ services, now }: FilingContext, motion: NewMotion): Promise<Period> {
  if (motion.tradeIds) return periodOf(services, motion.symbol, motion.tradeIds);
  const [from = now, to = now] = [parsePastTime("from", motion.from, now), parseInstant(motion.to ?? "", now.day)];
  if (isBefore(to, from)) throw malformedField("to", "must not be before from");
  return { from, to };
}

export const filingRoutes = [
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
        return moveToBreak(context, { ...body, period, referencePrice: parseOptionalPrice(body.referencePrice) });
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
