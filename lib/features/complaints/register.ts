import type { Services } from "../../core/services.ts";
import { allRecords, changeRecord, type RecordKind, readRecord } from "../../core/venue/records.ts";
import { type Day, formatDay } from "../../engine/time.ts";
import type { Complaint } from "./complaint.ts";

export const COMPLAINT_ID = /^\d{6}-\d{1,9}$/;

/** The complaints that are open, or whose breaks have yet to be queued. */
const DOCKET: RecordKind<readonly string[]> = { name: "docket", cacheMillis: () => 0 };
const COUNT: RecordKind<number> = { name: "complaintCount", cacheMillis: () => 0 };
const LEVERAGE: RecordKind<number> = { name: "leverage", cacheMillis: () => 0 };

/** `202603`, with which the id of each complaint of that month begins. */
export function monthOf(day: Day): string {
  return formatDay(day).slice(0, 7).replace("-", "");
}

function kindOf(monthOrId: string): RecordKind<Complaint> {
  return { name: `complaint/${monthOrId.slice(0, 6)}`, cacheMillis: () => 0 };
}

export function compareIds(a: string, b: string): number {
  return a.localeCompare(b, "en", { numeric: true });
}

export function findComplaint(services: Services, complaintId: string): Promise<Complaint | undefined> {
  return readRecord(services, kindOf(complaintId), complaintId);
}

/** Oldest first. */
export async function complaintsOf(services: Services, month: string): Promise<Complaint[]> {
  return (await allRecords(services, kindOf(month))).sort((a, b) => compareIds(a.complaintId, b.complaintId));
}

/** It goes on the docket first, so that a failure cannot leave a complaint that nobody looks after. */
export async function addComplaint(services: Services, draft: Omit<Complaint, "complaintId">): Promise<Complaint> {
  const month = monthOf(draft.filedAt.day);
  const { value: count } = await changeRecord(services, COUNT, month, null, (before = 0) => before + 1);
  const complaint = { ...draft, complaintId: `${month}-${count}` };
  await changeRecord(services, DOCKET, "venue", null, (ids = []) => [...ids, complaint.complaintId]);
  await changeRecord(services, kindOf(month), complaint.complaintId, null, () => complaint);
  return complaint;
}

/** Undefined if there is no such complaint. `step` may run more than once. */
export async function changeComplaint(
  services: Services,
  complaintId: string,
  step: (current: Complaint) => Complaint,
): Promise<Complaint | undefined> {
  const { value } = await changeRecord(services, kindOf(complaintId), complaintId, null, (current) => {
    const next = current && step(current);
    return next === current ? undefined : next;
  });
  return value;
}

export async function docketed(services: Services): Promise<Complaint[]> {
  const ids = (await readRecord(services, DOCKET, "venue")) ?? [];
  return (await Promise.all(ids.map((id) => findComplaint(services, id)))).flatMap((complaint) => complaint ?? []);
}

export async function takeOffDocket(services: Services, complaintId: string): Promise<void> {
  await changeRecord(services, DOCKET, "venue", null, (ids = []) => ids.filter((id) => id !== complaintId));
}

export async function leverageOf(services: Services, symbol: string): Promise<number> {
  return (await readRecord(services, LEVERAGE, symbol)) ?? 1;
}

export async function setLeverage(services: Services, symbol: string, leverage: number, by: string): Promise<void> {
  const change = { by, action: "leverageSet", detail: { symbol, leverage } };
  await changeRecord(services, LEVERAGE, symbol, change, (current) => (current === leverage ? undefined : leverage));
}
