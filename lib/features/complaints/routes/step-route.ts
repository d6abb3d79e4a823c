import { z } from "zod";
import { fieldProblem, Problem } from "../../../core/http/problem.ts";
import { type Call, type Callers, millisLeft, ok, type Route, route } from "../../../core/http/route.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import type { Instant } from "../../../engine/time.ts";
import { expected } from "../../../protocol/fields.ts";
import { type Complaint, ComplaintRefusal } from "../complaint.ts";
import { closeRulingsAndReschedule } from "../final-rulings.ts";
import { COMPLAINT_ID, changeComplaint, findComplaint } from "../records.ts";
import { finalizeIfDue } from "../review/rulings.ts";
import { complaintView } from "./view.ts";
import { type ComplaintView, complaintSchema } from "./view-schemas.ts";

const anId = expected("a complaint's id, such as 202603-1");
export const complaintIdField = z.string(anId).regex(COMPLAINT_ID, anId);
export const complaintPath = z.strictObject({ complaintId: complaintIdField });

/** A complaint of which the caller has no notice is answered as one that does not exist. */
export function viewOrNotFound(
  { caller }: Call<Caller>,
  complaint: Complaint | undefined,
  now: Instant,
): ComplaintView {
  const view = complaint && complaintView(complaint, caller.mpid, now);
  if (view !== undefined) return view;
  throw fieldProblem(404, "unknownComplaint", { field: "complaintId", cause: "names no complaint of yours" });
}

/** Runs a change, breaks the trades of any ruling that it makes final, and returns the updated complaint. */
export async function runChange(
  call: Call<Caller>,
  change: (now: Instant) => Promise<Complaint | undefined>,
): Promise<ComplaintView> {
  const now = await venueNow(call.services);
  const complaint = await change(now).catch((error: unknown) => {
    if (!(error instanceof ComplaintRefusal)) throw error;
    throw new Problem(422, error.reason, error.message, { rule: error.rule, message: error.message });
  });
  await closeRulingsAndReschedule(call.services, millisLeft(call));
  return viewOrNotFound(call, complaint && (await findComplaint(call.services, complaint.complaintId)), now);
}

type KeyedAccess = "member" | "operator" | "keyHolder";

interface Step<A extends KeyedAccess, Body> extends Pick<Route, "name" | "summary"> {
  readonly access: A;
  /** What follows the complaint's id in the path. */
  readonly pathSuffix: string;
  readonly body?: z.ZodType<Body>;
  step(complaint: Complaint, mpid: Callers[A]["mpid"], now: Instant, body: Body): Complaint;
}

/** Builds the route for one step of a complaint, such as a ruling or an appeal. */
export function stepRoute<A extends KeyedAccess, Body>({ pathSuffix, step, ...rest }: Step<A, Body>): Route {
  return route({
    ...rest,
    method: "POST",
    path: `/v1${rest.access === "operator" ? "/admin" : ""}/complaints/{complaintId}/${pathSuffix}`,
    params: complaintPath,
    responses: { 200: ["The complaint as it now stands", complaintSchema] },
    problems: { 404: "The caller knows of no such complaint", 422: "Rule 11890 does not allow it" },
    async handle(call) {
      const view = await runChange(call, (now) =>
        changeComplaint(call.services, call.params.complaintId, (current) => {
          viewOrNotFound(call, current, now);
          return finalizeIfDue(step(finalizeIfDue(current, now), call.caller.mpid, now, call.body), now);
        }),
      );
      return ok(view);
    },
  });
}
