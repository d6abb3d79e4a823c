import { fieldProblem, Problem } from "../../../core/http/problem.ts";
import type { Call } from "../../../core/http/route.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { findMember, type Member } from "../../members/members.ts";
import { externalClearingFirm } from "./views.ts";

export type RiskCall = Call<Caller, { mpid: string }>;

export const NO_MEMBER = { 404: "There is no such member" };

/** Rules 6130(d) and 6200: the member, its clearing firm and the operator. */
export function maySee(caller: Caller, member: Member): boolean {
  return caller.mpid === null || caller.mpid === member.mpid || caller.mpid === externalClearingFirm(member);
}

/** The member in the path. A caller that may not see it does not learn whether it exists. */
export async function requireVisibleMember({ services, caller, params: { mpid } }: RiskCall): Promise<Member> {
  const member = await findMember(services, mpid);
  if (member !== undefined && maySee(caller, member)) return member;
  if (caller.mpid === null) {
    throw fieldProblem(404, "unknownMember", { field: "mpid", cause: `${mpid} is not a member` });
  }
  throw new Problem(403, "notYourMember", `${mpid} is neither your MPID nor one that you clear for`);
}

/** Throws unless the caller is the responsible member, or the operator. */
export function requireCaller(caller: Caller, responsible: string, action: string): void {
  if (caller.mpid === null || caller.mpid === responsible) return;
  throw new Problem(403, "notResponsible", `Only ${responsible} can ${action}`);
}

export function requireClearingFirm(member: Member): string {
  const clearingFirm = externalClearingFirm(member);
  if (clearingFirm !== null) return clearingFirm;
  throw new Problem(409, "noClearingFirm", `${member.mpid} clears its own trades`);
}
