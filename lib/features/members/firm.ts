import type { Services } from "../../core/services.ts";
import type { VenueChange } from "../../core/venue/change-log.ts";
import { because } from "../../engine/cause.ts";
import type { Cause } from "../../engine/events.ts";
import type { Instant } from "../../engine/time.ts";
import { allMembers, changeMember, firmOf, type Member } from "./members.ts";

/** A firm's MPIDs, the Primary first. */
export type Firm = readonly [primary: Member, ...supplemental: Member[]];

/** In the order of their Primary MPIDs. */
export async function allFirms(services: Services): Promise<Firm[]> {
  const members = await allMembers(services);
  const supplemental = members.filter(({ firm }) => firm !== undefined);
  return members
    .filter(({ firm }) => firm === undefined)
    .map((primary) => [primary, ...supplemental.filter(({ firm }) => firm === primary.mpid)]);
}

/** Finds a firm by any of its MPIDs, bypassing the cache. */
export async function findFirm(services: Services, mpid: string): Promise<Firm | undefined> {
  return (await allFirms(services)).find((firm) => firm.some((member) => member.mpid === mpid));
}

/** The reason why the member may not trade, or undefined if it may. */
export function tradingBlockOf(member: Member): Cause | undefined {
  const { suspension, lacksClearing } = member;
  if (suspension) return because("memberSuspended", "4621", `${firmOf(member)} is suspended: ${suspension.reason}`);
  return lacksClearing ? because("noClearingFirm", "4618(a)", `nobody clears for ${firmOf(member)}`) : undefined;
}

/** Rule 4618(a): only a direct participant of the clearing agency can clear for others. */
export function clearsForItself(member: Member): boolean {
  return !member.lacksClearing && (member.clearingFirm ?? firmOf(member)) === firmOf(member);
}

/** Each MPID is a separate write. Repeating a request that failed half-way completes it. */
async function changeFirm(
  services: Services,
  [primary, ...supplemental]: Firm,
  { by, action, detail }: VenueChange,
  update: (member: Member) => Member | undefined,
): Promise<Firm> {
  const change = (member: Member) =>
    changeMember(services, member, { by, action, detail: { mpid: member.mpid, ...detail } }, update);
  return [await change(primary), ...(await Promise.all(supplemental.map(change)))];
}

export function suspendFirm(services: Services, firm: Firm, reason: string, since: Instant, by: string): Promise<Firm> {
  return changeFirm(services, firm, { by, action: "memberSuspended", detail: { reason } }, (member) =>
    member.suspension?.reason === reason
      ? undefined
      : { ...member, suspension: { reason, since: member.suspension?.since ?? since } },
  );
}

export function reinstateFirm(services: Services, firm: Firm, by: string): Promise<Firm> {
  return changeFirm(services, firm, { by, action: "memberReinstated", detail: {} }, ({ suspension, ...member }) =>
    suspension ? member : undefined,
  );
}

/** With null, nobody clears for the firm. Its former clearing firm stays on record, for orders that a cross holds. */
export function setClearingFirm(
  services: Services,
  firm: Firm,
  clearingFirm: string | null,
  now: Instant,
  by: string,
): Promise<Firm> {
  return changeFirm(services, firm, { by, action: "clearingFirmSet", detail: { clearingFirm } }, (current) => {
    const { lacksClearing, ...member } = current;
    if (clearingFirm === null) return lacksClearing ? undefined : { ...member, lacksClearing: true };
    if (clearingFirm === (member.clearingFirm ?? firmOf(member))) return lacksClearing ? member : undefined;
    const formerClearing = [...(member.formerClearing ?? []), { clearingFirm: member.clearingFirm, until: now }];
    return { ...member, formerClearing, clearingFirm: clearingFirm === member.mpid ? undefined : clearingFirm };
  });
}
