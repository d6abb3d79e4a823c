import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import { compareInstants, type Day, dateOf, elapsed, type Instant, MINUTE } from "../../engine/time.ts";
import { DOLLAR } from "../../engine/units.ts";
import type { Complaint } from "./complaint.ts";
import { monthOf, readComplaintsOfMonth } from "./records.ts";
import { finalizeIfDue } from "./review/rulings.ts";

const FILING_FEE = { kind: "complaint", amount: 250 * DOLLAR, rule: "11890(e)(1)" } as const;
const APPEAL_FEE = { kind: "appeal", amount: 500 * DOLLAR, rule: "11890(e)(2)" } as const;
const FREE_FAILURES_PER_MONTH = 2;
const FREE_WITHDRAWAL_PERIOD = 5 * MINUTE;

export interface ComplaintFee {
  readonly mpid: string;
  readonly kind: "complaint" | "appeal";
  readonly complaintId: string;
  readonly symbol: string;
  /** In $0.0001. */
  readonly amount: number;
  readonly rule: string;
  readonly assessedAt: Instant;
}

function isUnsuccessful({ status, trades, filedAt, withdrawalAskedAt = filedAt }: Complaint): boolean {
  if (status === "withdrawn") return elapsed(filedAt, withdrawalAskedAt) > FREE_WITHDRAWAL_PERIOD;
  return status === "final" && trades.every(({ verdict }) => verdict !== "break");
}

/** A firm's unsuccessful complaints count in the order in which they close, so an earlier day's bill never changes. */
function filingFees(ofMonth: readonly Complaint[]): ComplaintFee[] {
  const failures = new Map<string, number>();
  return ofMonth
    .filter(isUnsuccessful)
    .flatMap(({ complainant, closedAt, complaintId, symbol }) =>
      complainant && closedAt ? [{ ...complainant, complaintId, symbol, assessedAt: closedAt }] : [],
    )
    .sort((a, b) => compareInstants(a.assessedAt, b.assessedAt))
    .flatMap(({ firm, ...fee }) => {
      const count = (failures.get(firm) ?? 0) + 1;
      failures.set(firm, count);
      return count > FREE_FAILURES_PER_MONTH ? [{ ...fee, ...FILING_FEE }] : [];
    });
}

function appealFees({ appeals, complaintId, symbol }: Complaint): ComplaintFee[] {
  return appeals.flatMap(({ mpid, outcome, endedAt }) =>
    outcome === "affirm" && endedAt ? [{ mpid, complaintId, symbol, assessedAt: endedAt, ...APPEAL_FEE }] : [],
  );
}

/** The fees for the complaints that were filed in one month. */
export async function feesOfMonth(services: Services, month: string): Promise<ComplaintFee[]> {
  const [stored, now] = await Promise.all([readComplaintsOfMonth(services, month), venueNow(services)]);
  const complaints = stored.map((complaint) => finalizeIfDue(complaint, now));
  return [...filingFees(complaints), ...complaints.flatMap(appealFees)];
}

/** Rule 11890(e): the fees assessed on a day, to one member or to all. */
export async function complaintFees(services: Services, day: Day, mpid?: string): Promise<ComplaintFee[]> {
  const months = [monthOf(day - dateOf(day).dayOfMonth), monthOf(day)];
  const fees = (await Promise.all(months.map((month) => feesOfMonth(services, month)))).flat();
  return fees.filter((fee) => fee.assessedAt.day === day && (mpid === undefined || fee.mpid === mpid));
}
