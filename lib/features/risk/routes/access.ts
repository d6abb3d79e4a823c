import { fieldProblem, Problem } from "../../../core/http/problem.ts";
import type { Call } from "../../../core/http/route.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { findMember, type Member } from "../../members/members.ts";
import { outsideClearer } from "../views.ts";

export type RiskCall = Call<Caller, { mpid: string }>;

export const NO_MEMBER = { 404: "There is no such member" };

/** Rules 6130(d) and 6200: the member, its clearing firm and the operator. */
export function maySee(caller: Caller, member: Member): boolean {
  return caller.mpid === null || caller.mpid === member.mpid || caller.mpid === outsideClearer(member);
}

/** The member that the path names. Another member is not told whether there is one. */
export async function memberInView({ services, caller, params: { mpid } }: RiskCall): Promise<Member> {
  const member = await findMember(services, mpid);
  if (member !== undefined && maySee(caller, member)) return member;
  if (caller.mpid === null) {
    throw fieldProblem(404, "unknownMember", { field: "mpid", cause: `${mpid} is not a member` });
  }
  throw new Problem(403, "notYourMember", `${mpid} is neither your MPID nor one that you clear for`);
}

/** The operator may act in anyone's place. */
export function requireCaller(caller: Caller, responsible: string, deed: string): void {
  if (caller.mpid === null || caller.mpid === responsible) return;
  throw new Problem(403, "notResponsible", `Only ${responsible} can ${deed}`);
}

export function clearerOrProblem(member: Member): string {
  const clearingFirm = outsideClearer(member);
  if (clearingFirm !== null) return clearingFirm;
  throw new Problem(409, "noClearingFirm", `${member.mpid} clears its own trades`);
}
