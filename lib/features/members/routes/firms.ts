import { z } from "zod";
import { ruleProblem } from "../../../core/http/problem.ts";
import { type Call, ok, type Reply, route } from "../../../core/http/route.ts";
import { booleanParameter } from "../../../core/http/schemas/fields.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { because } from "../../../engine/cause.ts";
import { mpidField } from "../../../protocol/fields.ts";
import { firmOrNotFound, requireClearingMember } from "../admission.ts";
import { allFirms, type Firm, reinstateFirm, setClearingFirm, suspendFirm, tradingBlockOf } from "../firm.ts";
import { firmSchema, reasonField } from "../schemas.ts";
import { enforceStanding, terminateEverywhere } from "../suspension.ts";
import { firmView } from "../views.ts";

const SUSPENSION = "/v1/admin/members/{mpid}/suspension";
const CLEARING = "/v1/admin/members/{mpid}/clearing";

const firmRouteDefaults = {
  access: "operator",
  params: z.strictObject({ mpid: mpidField }),
  responses: { 200: ["The firm, once its books show the change", firmSchema] },
  problems: { 404: "There is no such member", 504: "A matcher has not answered in time" },
} as const;

async function enforceAndReply(call: Call, firm: Firm): Promise<Reply> {
  await enforceStanding(call, firm);
  return ok(firmView(firm));
}

/** Rule 4618(a): a firm stays a direct participant for as long as others clear through it. */
async function requireNoCorrespondents({ services }: Call<Caller>, [{ mpid }]: Firm): Promise<void> {
  const others = (await allFirms(services))
    .map(firmView)
    .filter((each) => each.clearingFirm === mpid && each.firm !== mpid);
  if (others.length === 0) return;
  const names = others.map(({ firm }) => firm).join(", ");
  throw ruleProblem(
    because("hasCorrespondents", "4618(a)", `${mpid} clears for ${names}, whose clearing must change first`),
  );
}

export const firmRoutes = [
  route({
    name: "listFirms",
    summary: "Every firm, or for a member its own and those that it clears for",
    method: "GET",
    path: "/v1/firms",
    access: "keyHolder",
    responses: { 200: ["By Primary MPID", z.object({ firms: z.array(firmSchema) })] },
    async handle({ services, caller }) {
      const firms = (await allFirms(services)).map(firmView);
      const own = firms.find(({ mpids }) => mpids.some(({ mpid }) => mpid === caller.mpid));
      const visible = firms.filter((each) => caller.mpid === null || each === own || each.clearingFirm === caller.mpid);
      return ok({ firms: visible });
    },
  }),
  route({
    ...firmRouteDefaults,
    name: "suspendFirm",
    summary: "Suspend a member's firm, and cancel the orders of all its MPIDs",
    method: "POST",
    path: SUSPENSION,
    body: z.strictObject({ reason: reasonField }),
    async handle(call) {
      const { services, params, body, caller } = call;
      const firm = await firmOrNotFound(services, params.mpid);
      return enforceAndReply(
        call,
        await suspendFirm(services, firm, body.reason, await venueNow(services), caller.keyId),
      );
    },
  }),
  route({
    ...firmRouteDefaults,
    name: "reinstateFirm",
    summary: "End a firm's suspension",
    method: "DELETE",
    path: SUSPENSION,
    async handle(call) {
      const { services, params, caller } = call;
      return enforceAndReply(
        call,
        await reinstateFirm(services, await firmOrNotFound(services, params.mpid), caller.keyId),
      );
    },
  }),
  route({
    ...firmRouteDefaults,
    name: "setClearingFirm",
    summary: "Say who clears for a firm from now on",
    method: "POST",
    path: CLEARING,
    body: z.strictObject({ clearingFirm: mpidField.describe("Its own MPID, if it clears for itself") }),
    problems: {
      ...firmRouteDefaults.problems,
      422: "The clearing firm cannot clear for others, or others clear through the firm",
    },
    async handle(call) {
      const { services, params, body, caller } = call;
      const firm = await firmOrNotFound(services, params.mpid);
      const isOwn = firm.some(({ mpid }) => mpid === body.clearingFirm);
      const clearingFirm = isOwn ? firm[0].mpid : await requireClearingMember(services, body.clearingFirm);
      if (!isOwn) await requireNoCorrespondents(call, firm);
      const changed = await setClearingFirm(services, firm, clearingFirm, await venueNow(services), caller.keyId);
      return tradingBlockOf(changed[0]) ? ok(firmView(changed)) : enforceAndReply(call, changed);
    },
  }),
  route({
    ...firmRouteDefaults,
    name: "endClearing",
    summary: "Remove a firm's clearing firm, which bars it from trading",
    method: "DELETE",
    path: CLEARING,
    query: z.strictObject({
      voluntary: booleanParameter
        .optional()
        .describe("It was the firm's own choice, which terminates its registrations"),
    }),
    problems: { ...firmRouteDefaults.problems, 422: "Others clear through the firm" },
    async handle(call) {
      const { services, params, query, caller } = call;
      const firm = await firmOrNotFound(services, params.mpid);
      await requireNoCorrespondents(call, firm);
      const changed = await setClearingFirm(services, firm, null, await venueNow(services), caller.keyId);
      if (query.voluntary) await terminateEverywhere(call, changed);
      return enforceAndReply(call, changed);
    },
  }),
];
