import { after, type Instant, isBefore, MINUTE } from "../../engine/time.ts";
import {
  type Complaint,
  ComplaintRefusal,
  type ComplaintStatus,
  type DisputedTrade,
  partiesTo,
  type RULINGS,
  type Standard,
  tradesKnownTo,
  type Verdict,
} from "./complaint.ts";
import { guidelineOf, meetsGuideline, WIDE_MULTI_STOCK } from "./guidelines.ts";

// Each step gives the complaint as it then stands, or throws a refusal.

const APPEAL_PERIOD = 30 * MINUTE;
const MAX_STATEMENTS = 40;
const MAX_STATEMENTS_EACH = 10;

export interface Ruling extends Partial<Pick<Standard, "referencePrice" | "securities">> {
  readonly ruling: (typeof RULINGS)[number];
  /** Those to break. Without it, all that can be. */
  readonly tradeIds?: readonly number[];
}

export function mustBe({ status, complaintId }: Complaint, ...allowed: ComplaintStatus[]): void {
  if (allowed.includes(status)) return;
  throw new ComplaintRefusal(
    "wrongStatus",
    null,
    `Complaint ${complaintId} is ${status}, and not ${allowed.join(" or ")}`,
  );
}

export function closed(complaint: Complaint, status: ComplaintStatus, closedAt: Instant): Complaint {
  return { ...complaint, status, closedAt };
}

/** Rule 11890(a)(2): the contra party hears of a trade that meets the guideline. */
export function withNotices(complaint: Complaint): Complaint {
  const trades = complaint.trades.map((trade) => ({
    ...trade,
    notified: trade.notified || meetsGuideline(trade, complaint),
  }));
  return { ...complaint, trades };
}

/** Paragraphs (g) to (i) break a trade without regard to the guidelines. */
export function isBreakable(
  trade: DisputedTrade,
  terms: Pick<Complaint, "ground" | "standard" | "complainant">,
): boolean {
  if (terms.ground === "priceBands") return trade.outsideBands;
  if (terms.ground === "multiDay") return trade.cross !== "ipo";
  return terms.ground === "halt" || meetsGuideline(trade, terms);
}

function unbreakable(trade: DisputedTrade, { ground, standard }: Complaint): ComplaintRefusal {
  const name = `Trade ${trade.tradeId}`;
  if (ground === "priceBands")
    return new ComplaintRefusal("withinBands", "11890(g)", `${name} was not outside the price bands`);
  if (ground === "multiDay")
    return new ComplaintRefusal("offeringTrade", "11890(h)", `${name} is of an initial public offering`);
  const percent = guidelineOf(trade, standard);
  const message =
    percent === null
      ? `${name} has no last sale before it: give a referencePrice`
      : `${name} is within the guideline of ${percent}%`;
  return new ComplaintRefusal("withinGuideline", "11890(a)(2)(C)(1)", message);
}

/** The trades that are named, or else all that can be broken. There must be one. */
export function toBreak(complaint: Complaint, among: readonly DisputedTrade[], named?: readonly number[]): number[] {
  const chosen = named
    ? among.filter(({ tradeId }) => named.includes(tradeId))
    : among.filter((trade) => isBreakable(trade, complaint));
  const barred = chosen.length === 0 ? among[0] : chosen.find((trade) => !isBreakable(trade, complaint));
  if (barred !== undefined) throw unbreakable(barred, complaint);
  return chosen.map(({ tradeId }) => tradeId);
}

export function mustBeAmong(
  named: readonly number[] | undefined,
  trades: readonly DisputedTrade[],
  what: string,
): void {
  const stray = named?.find((id) => !trades.some(({ tradeId }) => tradeId === id));
  if (stray !== undefined)
    throw new ComplaintRefusal("unknownTrade", null, `Trade ${stray} is not part of the ${what}`);
}

export function withVerdicts(
  complaint: Complaint,
  verdictOf: (trade: DisputedTrade) => Verdict | undefined,
): Complaint {
  const trades = complaint.trades.map((trade) => {
    const verdict = verdictOf(trade);
    return { ...trade, verdict, notified: trade.notified || verdict === "break" };
  });
  return { ...complaint, trades };
}

/** The trades on which the ruling went against a member: a complainant's that stand, and anyone else's that do not. */
export function grievancesOf(complaint: Complaint, mpid: string): DisputedTrade[] {
  const against = complaint.complainant?.mpid === mpid ? "stand" : "break";
  return tradesKnownTo(complaint, mpid).filter(({ verdict }) => verdict === against);
}

/** Rule 11890(c)(3): a ruling is final once nobody can appeal it. Only then are its trades broken. */
export function matured(complaint: Complaint, now: Instant): Complaint {
  const { status, appealBy, acceptances, trades } = complaint;
  if (status !== "ruled" || appealBy === undefined) return complaint;
  if (!isBefore(now, appealBy)) {
    const ends = complaint.appeals.flatMap(({ endedAt }) => endedAt ?? []);
    return closed(
      complaint,
      "final",
      ends.reduce((last, at) => (isBefore(last, at) ? at : last), appealBy),
    );
  }
  const mayAppeal = (mpid: string) => !acceptances.includes(mpid) && grievancesOf(complaint, mpid).length > 0;
  return partiesTo(trades).some(mayAppeal) ? complaint : closed(complaint, "final", now);
}

export function rule(
  pending: Complaint,
  { ruling, tradeIds, referencePrice, securities }: Ruling,
  now: Instant,
): Complaint {
  mustBe(pending, "pending");
  if (ruling === "decline") {
    if (pending.ground === "outlier") return closed(pending, "declined", now);
    throw new ComplaintRefusal("mustRule", "11890(a)(2)(B)", "Only a late complaint about an outlier can be declined");
  }
  mustBeAmong(tradeIds, pending.trades, "complaint");
  const standard = {
    ...pending.standard,
    ...(referencePrice && { referencePrice }),
    ...(securities && { securities }),
  };
  const complaint = { ...pending, standard };
  const isWide = standard.securities >= WIDE_MULTI_STOCK.securities;
  const broken = ruling === "break" ? toBreak(complaint, complaint.trades, tradeIds) : [];
  if (isWide && complaint.trades.some((trade) => meetsGuideline(trade, complaint) && !broken.includes(trade.tradeId))) {
    const message = "In an event of twenty securities or more, every trade at 30% or more from the reference is broken";
    throw new ComplaintRefusal("mustBreak", "11890(a)(2)(C)(2)", message);
  }
  const ruled = withVerdicts(complaint, ({ tradeId }) => (broken.includes(tradeId) ? "break" : "stand"));
  if (isWide) return closed(ruled, "final", now);
  return { ...ruled, status: "ruled", appealBy: after(now, APPEAL_PERIOD), acceptances: [] };
}

export function joined(mpids: readonly string[], mpid: string): readonly string[] {
  return mpids.includes(mpid) ? mpids : [...mpids, mpid];
}

/** After a ruling, gives up the appeal. Before one, agrees to cancel the trades (Rule 11890(a)(1)). */
export function accept(complaint: Complaint, mpid: string, now: Instant): Complaint {
  mustBe(complaint, "pending", "ruled", "appealed");
  const accepted = { ...complaint, acceptances: joined(complaint.acceptances, mpid) };
  if (complaint.status !== "pending" || complaint.complainant === null) return accepted;
  const notified = complaint.trades.filter((trade) => trade.notified);
  const agreed = [complaint.complainant.mpid, ...accepted.acceptances];
  if (notified.length === 0 || !partiesTo(notified).every((party) => agreed.includes(party))) return accepted;
  const broken = withVerdicts(accepted, (trade) => (trade.notified ? "break" : "stand"));
  return closed({ ...broken, byConsent: true }, "final", now);
}

/** Rule 11890(a)(2)(B): the complainant alone until a contra party has notice, and then all of them together. */
export function withdrawComplaint(complaint: Complaint, mpid: string, now: Instant): Complaint {
  mustBe(complaint, "pending");
  const complainant = complaint.complainant?.mpid;
  if (complainant === undefined || (mpid !== complainant && complaint.withdrawals.length === 0)) {
    throw new ComplaintRefusal("notAsked", "11890(a)(2)(B)", "The complainant has not asked to withdraw");
  }
  const withdrawals = joined(complaint.withdrawals, mpid);
  const asked = { ...complaint, withdrawals, withdrawalAskedAt: complaint.withdrawalAskedAt ?? now };
  const isAgreed = partiesTo(complaint.trades.filter(({ notified }) => notified)).every((party) =>
    withdrawals.includes(party),
  );
  return isAgreed ? closed(asked, "withdrawn", now) : asked;
}

/** The parties cannot crowd out the reasons for a ruling. */
export function withStatement(
  complaint: Complaint,
  mpid: string | null,
  text: string | undefined,
  at: Instant,
): Complaint {
  if (text === undefined) return complaint;
  const { statements } = complaint;
  const own = statements.filter((statement) => statement.mpid === mpid).length;
  if (own >= MAX_STATEMENTS_EACH || (mpid !== null && statements.length >= MAX_STATEMENTS)) {
    throw new ComplaintRefusal(
      "tooManyStatements",
      null,
      `A complaint takes ${MAX_STATEMENTS} statements, and ${MAX_STATEMENTS_EACH} from one party`,
    );
  }
  return { ...complaint, statements: [...statements, { mpid, at, text }] };
}
