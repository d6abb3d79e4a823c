// The stored complaints, the list of the active ones, and each symbol's leverage.

import type { Services } from "../../core/services.ts";
import { allRecords, changeRecord, type RecordKind, readRecord } from "../../core/venue/records.ts";
import { type Day, formatDay } from "../../engine/time.ts";
import type { Complaint } from "./complaint.ts";

export const COMPLAINT_ID = /^\d{6}-\d{1,9}$/;

/** The ids of the active complaints: those that are open, or whose breaks have yet to be queued. Stored as `docket`. */
const ACTIVE_IDS: RecordKind<readonly string[]> = { name: "docket", cacheMillis: () => 0 };
const COUNT: RecordKind<number> = { name: "complaintCount", cacheMillis: () => 0 };
const LEVERAGE: RecordKind<number> = { name: "leverage", cacheMillis: () => 0 };

/** The month as `202603`, which is the prefix of the ids of its complaints. */
export function monthOf(day: Day): string {
  return formatDay(day).slice(0, 7).replace("-", "");
}

function recordKindOf(monthOrId: string): RecordKind<Complaint> {
  return { name: `complaint/${monthOrId.slice(0, 6)}`, cacheMillis: () => 0 };
}

export function compareIds(a: string, b: string): number {
  return a.localeCompare(b, "en", { numeric: true });
}

export function findComplaint(services: Services, complaintId: string): Promise<Complaint | undefined> {
  return readRecord(services, recordKindOf(complaintId), complaintId);
}

/** Oldest first. */
export async function readComplaintsOfMonth(services: Services, month: string): Promise<Complaint[]> {
  return (await allRecords(services, recordKindOf(month))).sort((a, b) => compareIds(a.complaintId, b.complaintId));
}

/** The id is listed as active first, so that a failure cannot leave a complaint that is never closed. */
export async function addComplaint(services: Services, draft: Omit<Complaint, "complaintId">): Promise<Complaint> {
  const month = monthOf(draft.filedAt.day);
  const { value: count } = await changeRecord(services, COUNT, month, null, (before = 0) => before + 1);
  const complaint = { ...draft, complaintId: `${month}-${count}` };
  await changeRecord(services, ACTIVE_IDS, "venue", null, (ids = []) => [...ids, complaint.complaintId]);
  await changeRecord(services, recordKindOf(month), complaint.complaintId, null, () => complaint);
  return complaint;
}

/** Undefined if there is no such complaint. `step` may run more than once. */
export async function changeComplaint(
  services: Services,
  complaintId: string,
  step: (current: Complaint) => Complaint,
): Promise<Complaint | undefined> {
  const { value } = await changeRecord(services, recordKindOf(complaintId), complaintId, null, (current) => {
    const next = current && step(current);
    return next === current ? undefined : next;
  });
  return value;
}

export async function readActiveComplaints(services: Services): Promise<Complaint[]> {
  const ids = (await readRecord(services, ACTIVE_IDS, "venue")) ?? [];
  return (await Promise.all(ids.map((id) => findComplaint(services, id)))).flatMap((complaint) => complaint ?? []);
}

export async function removeFromActive(services: Services, complaintId: string): Promise<void> {
  await changeRecord(services, ACTIVE_IDS, "venue", null, (ids = []) => ids.filter((id) => id !== complaintId));
}

export async function readLeverage(services: Services, symbol: string): Promise<number> {
  return (await readRecord(services, LEVERAGE, symbol)) ?? 1;
}

export async function setLeverage(services: Services, symbol: string, leverage: number, by: string): Promise<void> {
  const change = { by, action: "leverageSet", detail: { symbol, leverage } };
  await changeRecord(services, LEVERAGE, symbol, change, (current) => (current === leverage ? undefined : leverage));
}
