import type { Services } from "../../core/services.ts";
import type { VenueChange } from "../../core/venue/change-log.ts";
import { allRecords, changeRecord, type RecordKind, readRecord } from "../../core/venue/records.ts";
import type { Role } from "../../engine/commands.ts";
import { type Instant, isBefore } from "../../engine/time.ts";

/** One MPID. The firm's data is copied to each of its MPIDs, so that checking an order reads one record. */
export interface Member {
  readonly mpid: string;
  readonly role: Role;
  /** Rule 4613(a)(2)(J): set on a Supplemental MPID, to its firm's Primary MPID. */
  readonly firm?: string;
  /** The member that clears its trades, and may read their drop copy. Without one, its own firm clears them. */
  readonly clearingFirm?: string;
  /** Its earlier clearing firms, oldest first. */
  readonly formerClearing?: readonly { readonly clearingFirm?: string; readonly until: Instant }[];
  /** Rule 4619(d): nobody clears for it now. */
  readonly lacksClearing?: boolean;
  readonly suspension?: { readonly reason: string; readonly since: Instant };
  /** The key that was created with the member. It lets a retried request recognize the member that it added. */
  readonly firstKeyId?: string;
}

/** How long a process may cache a member's or a registration's record. */
export const MEMBER_CACHE_MILLIS = 5_000;

const MEMBER: RecordKind<Member> = { name: "member", cacheMillis: () => MEMBER_CACHE_MILLIS };

/** False if the MPID is taken. A member needs a key as well: see `addKey`. */
export async function addMember(services: Services, member: Member, by: string): Promise<boolean> {
  const { mpid, role, firm, clearingFirm } = member;
  const detail = { mpid, role, ...(firm && { firm }), ...(clearingFirm && { clearingFirm }) };
  const { changed } = await changeRecord(services, MEMBER, mpid, { by, action: "memberAdded", detail }, (current) =>
    current === undefined ? member : undefined,
  );
  return changed;
}

export function findMember(services: Services, mpid: string): Promise<Member | undefined> {
  return readRecord(services, MEMBER, mpid);
}

/** In the order of their MPIDs. */
export function allMembers(services: Services): Promise<Member[]> {
  return allRecords(services, MEMBER);
}

/** If `update` gives undefined, the member stays as it is. */
export async function changeMember(
  services: Services,
  member: Member,
  change: VenueChange,
  update: (current: Member) => Member | undefined,
): Promise<Member> {
  const { value } = await changeRecord(services, MEMBER, member.mpid, change, (current) => current && update(current));
  return value ?? member;
}

/** A firm is named by its Primary MPID. */
export function firmOf({ mpid, firm }: Pick<Member, "mpid" | "firm">): string {
  return firm ?? mpid;
}

/** The MPID that cleared for the member at that time, which may be its own firm's. */
export function clearingFirmAt(member: Member, at: Instant): string {
  const { clearingFirm } = member.formerClearing?.find(({ until }) => isBefore(at, until)) ?? member;
  return clearingFirm ?? firmOf(member);
}
