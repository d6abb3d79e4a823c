import { z } from "zod";
import { invalidCursor } from "../../../core/http/paging.ts";
import { fieldProblem, Problem } from "../../../core/http/problem.ts";
import { ok, type Route, route } from "../../../core/http/route.ts";
import { cursorParameter, limitParameter, mpidPath, nextCursor } from "../../../core/http/schemas/fields.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import { parseDay } from "../../../protocol/eastern.ts";
import { dateField, expected, oneOf } from "../../../protocol/fields.ts";
import { allMembers } from "../../members/members.ts";
import { disarmHeartbeat, heartbeatView, MAX_TIMEOUT_SECONDS, renewHeartbeat } from "../cancel-on-disconnect.ts";
import { readNotices } from "../notices.ts";
import { NO_PROFILE, PROFILES } from "../profile.ts";
import { decideReview, readReviews } from "../reviews/trade-reviews.ts";
import { DECISIONS } from "../types.ts";
import { maySee, NO_MEMBER, requireCaller, requireClearingFirm, requireVisibleMember } from "./access.ts";
import { heartbeatSchema, noticeSchema, reviewSchema, riskSchema, riskSummarySchema } from "./schemas.ts";
import { riskSettingRoutes } from "./settings.ts";
import { readRisk, summaryOf } from "./views.ts";

const ACCESS_PROBLEMS = { ...NO_MEMBER, 403: "The caller is neither the member nor its clearing firm" };
const seconds = expected(`a whole number of seconds from 1 to ${MAX_TIMEOUT_SECONDS}`);
const reviewId = expected("the id of a review");

export const riskRoutes: Route[] = [
  route({
    name: "listRisk",
    summary: "The caller and the members that it clears for, or every member for an operator",
    method: "GET",
    path: "/v1/risk",
    access: "keyHolder",
    responses: { 200: ["By MPID", z.object({ members: z.array(riskSummarySchema) })] },
    async handle({ services, caller }) {
      const [members, profiles] = await Promise.all([allMembers(services), PROFILES.all(services)]);
      const visible = members.filter((member) => maySee(caller, member));
      return ok({ members: visible.map((member) => summaryOf(member, profiles.get(member.mpid) ?? NO_PROFILE)) });
    },
  }),
  route({
    name: "getRisk",
    summary: "A member's risk settings, and its exposure today",
    method: "GET",
    path: "/v1/risk/{mpid}",
    access: "keyHolder",
    params: mpidPath,
    responses: { 200: ["As of every acknowledged command", riskSchema] },
    problems: ACCESS_PROBLEMS,
    handle: async (call) => ok(await readRisk(call.services, await requireVisibleMember(call))),
  }),
  ...riskSettingRoutes,
  route({
    name: "listRiskNotices",
    summary: "A member's risk notices of one day",
    method: "GET",
    path: "/v1/risk/{mpid}/notices",
    access: "keyHolder",
    params: mpidPath,
    query: z.strictObject({ date: dateField.optional(), after: cursorParameter, limit: limitParameter }),
    responses: { 200: ["Newest first", z.object({ notices: z.array(noticeSchema), next: nextCursor })] },
    problems: ACCESS_PROBLEMS,
    async handle(call) {
      const { date, after, limit } = call.query;
      const { mpid } = await requireVisibleMember(call);
      const day = parseDay(date ?? "") ?? (await venueNow(call.services)).day;
      const all = await readNotices(call.services, mpid, day);
      const start = all.findIndex(({ noticeId }) => noticeId === after) + 1;
      if (after !== undefined && start === 0) throw invalidCursor();
      const notices = all.slice(start, start + limit);
      return ok({ notices, next: start + limit < all.length ? notices.at(-1)?.noticeId : null });
    },
  }),
  route({
    name: "listTradeReviews",
    summary: "A member's large trades that were put before its clearing firm",
    method: "GET",
    path: "/v1/risk/{mpid}/reviews",
    access: "keyHolder",
    params: mpidPath,
    query: z.strictObject({ after: cursorParameter, limit: limitParameter }),
    responses: { 200: ["Newest first", z.object({ reviews: z.array(reviewSchema), next: nextCursor })] },
    problems: ACCESS_PROBLEMS,
    async handle(call) {
      const { mpid } = await requireVisibleMember(call);
      return ok(await readReviews(call.services, mpid, call.query, await venueNow(call.services)));
    },
  }),
  route({
    name: "decideTradeReview",
    summary: "Accept or decline a correspondent's large trade, within 15 minutes",
    method: "PATCH",
    path: "/v1/risk/{mpid}/reviews/{reviewId}",
    access: "keyHolder",
    params: mpidPath.extend({ reviewId: z.string(reviewId).regex(/^[\w-]{1,64}$/, reviewId) }),
    body: z.strictObject({ decision: oneOf(DECISIONS) }),
    responses: { 200: ["The review", reviewSchema] },
    problems: {
      403: "The caller is not the member's clearing firm",
      404: "There is no such member or review",
      409: "It was decided otherwise, or its time is up",
    },
    async handle(call) {
      const { services, caller, params, body } = call;
      const member = await requireVisibleMember(call);
      requireCaller(caller, requireClearingFirm(member), `review the trades of ${member.mpid}`);
      const review = await decideReview(
        services,
        member.mpid,
        params.reviewId,
        body.decision,
        await venueNow(services),
      );
      if (review === undefined) {
        throw fieldProblem(404, "unknownReview", { field: "reviewId", cause: `names no review of ${member.mpid}` });
      }
      if (review.byDefault)
        throw new Problem(409, "reviewOver", `Time is up, and the default holds: ${review.decision}`);
      if (review.decision === body.decision) return ok(review);
      throw new Problem(409, "alreadyDecided", `The earlier decision holds: ${review.decision}`);
    },
  }),
  route({
    name: "sendHeartbeat",
    summary: "Arm or renew cancel-on-disconnect",
    method: "POST",
    path: "/v1/heartbeat",
    access: "member",
    body: z.strictObject({ timeoutSeconds: z.int(seconds).min(1, seconds).max(MAX_TIMEOUT_SECONDS, seconds) }),
    responses: { 200: ["When the orders are cancelled, unless another heartbeat comes", heartbeatSchema] },
    idempotentByItself: true,
    limitedAsCancel: true,
    handle: async ({ services, caller, body }) =>
      ok(heartbeatView(await renewHeartbeat(services, caller.mpid, body.timeoutSeconds))),
  }),
  route({
    name: "stopHeartbeat",
    summary: "Disarm cancel-on-disconnect",
    method: "DELETE",
    path: "/v1/heartbeat",
    access: "member",
    responses: { 200: ["The orders stay", heartbeatSchema] },
    handle: async ({ services, caller }) => ok(heartbeatView(await disarmHeartbeat(services, caller.mpid))),
  }),
];
