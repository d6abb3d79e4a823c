// Validates a new member's firm and clearing firm.

import { fieldProblem, malformedField, type Problem, ruleProblem } from "../../core/http/problem.ts";
import type { Services } from "../../core/services.ts";
import { because } from "../../engine/cause.ts";
import { clearsForItself, type Firm, findFirm } from "./firm.ts";
import type { Member } from "./members.ts";

export function unknownMember(mpid: string, field = "mpid"): Problem {
  return fieldProblem(404, "unknownMember", { field, cause: `${mpid} is not a member` });
}

export async function firmOrNotFound(services: Services, mpid: string, field = "mpid"): Promise<Firm> {
  const firm = await findFirm(services, mpid);
  if (firm === undefined) throw unknownMember(mpid, field);
  return firm;
}

/** Returns the Primary MPID of the firm, or throws if it cannot clear for others. */
export async function requireClearingMember(services: Services, mpid: string): Promise<string> {
  const [primary] = await firmOrNotFound(services, mpid, "clearingFirm");
  if (clearsForItself(primary)) return primary.mpid;
  throw ruleProblem(
    because("notClearingMember", "4618(a)", `${mpid} does not clear for itself, so it cannot for others`),
  );
}

/** The record of a new MPID. A Supplemental one shares its firm's clearing and its suspension. */
export async function newMemberRecord(
  services: Services,
  { mpid, role, firm, clearingFirm }: Pick<Member, "mpid" | "role" | "firm" | "clearingFirm">,
): Promise<Member> {
  if (firm === undefined || firm === mpid) {
    const isOwn = clearingFirm === undefined || clearingFirm === mpid;
    return { mpid, role, clearingFirm: isOwn ? clearingFirm : await requireClearingMember(services, clearingFirm) };
  }
  const [primary] = await firmOrNotFound(services, firm, "firm");
  const { suspension, lacksClearing, clearingFirm: shared = primary.mpid } = primary;
  if (clearingFirm !== undefined && clearingFirm !== shared) {
    throw malformedField("clearingFirm", `must be ${shared}, which clears for ${primary.mpid}, or be left out`);
  }
  if (role !== "orderEntry" && role !== primary.role) {
    throw malformedField("role", `cannot be ${role}, as the role of ${primary.mpid} is ${primary.role}`);
  }
  return { mpid, role, firm: primary.mpid, clearingFirm: shared, suspension, lacksClearing };
}
