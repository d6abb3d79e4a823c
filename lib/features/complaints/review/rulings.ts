import { after, type Instant, isBefore, MINUTE } from "../../../engine/time.ts";
import {
  type Complaint,
  ComplaintRefusal,
  type ComplaintStatus,
  type DisputedTrade,
  type GuidelineInputs,
  partiesTo,
  type RULINGS,
  type TradeVerdict,
  tradesKnownTo,
} from "../complaint.ts";
import { guidelineOf, meetsGuideline, WIDE_MULTI_STOCK } from "./guidelines.ts";

// The steps of a complaint, apart from appeals. Each returns the changed complaint, or throws a refusal.

const APPEAL_PERIOD = 30 * MINUTE;
const MAX_STATEMENTS = 40;
const MAX_STATEMENTS_EACH = 10;

export interface OperatorRuling extends Partial<Pick<GuidelineInputs, "referencePrice" | "securities">> {
  readonly ruling: (typeof RULINGS)[number];
  /** The trades to break. If absent, all that can be broken. */
  readonly tradeIds?: readonly number[];
}

export function requireStatus({ status, complaintId }: Complaint, ...allowed: ComplaintStatus[]): void {
  if (allowed.includes(status)) return;
  throw new ComplaintRefusal(
    "wrongStatus",
    null,
    `Complaint ${complaintId} is ${status}, and not ${allowed.join(" or ")}`,
  );
}

export function closeComplaint(complaint: Complaint, status: ComplaintStatus, closedAt: Instant): Complaint {
  return { ...complaint, status, closedAt };
}

/** Rule 11890(a)(2): the contra party gets notice of each trade that meets the guideline. */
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

function unbreakableRefusal(trade: DisputedTrade, { ground, standard }: Complaint): ComplaintRefusal {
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

/** The named trades, or else all that can be broken. Throws if there is none, or if a named one cannot be broken. */
export function chooseTradesToBreak(
  complaint: Complaint,
  among: readonly DisputedTrade[],
  namedIds?: readonly number[],
): number[] {
  const chosen = namedIds
    ? among.filter(({ tradeId }) => namedIds.includes(tradeId))
    : among.filter((trade) => isBreakable(trade, complaint));
  const unbreakable = chosen.length === 0 ? among[0] : chosen.find((trade) => !isBreakable(trade, complaint));
  if (unbreakable !== undefined) throw unbreakableRefusal(unbreakable, complaint);
  return chosen.map(({ tradeId }) => tradeId);
}

export function requireTradesAmong(
  namedIds: readonly number[] | undefined,
  trades: readonly DisputedTrade[],
  what: string,
): void {
  const unknownId = namedIds?.find((id) => !trades.some(({ tradeId }) => tradeId === id));
  if (unknownId !== undefined)
    throw new ComplaintRefusal("unknownTrade", null, `Trade ${unknownId} is not part of the ${what}`);
}

export function withVerdicts(
  complaint: Complaint,
  verdictOf: (trade: DisputedTrade) => TradeVerdict | undefined,
): Complaint {
  const trades = complaint.trades.map((trade) => {
    const verdict = verdictOf(trade);
    return { ...trade, verdict, notified: trade.notified || verdict === "break" };
  });
  return { ...complaint, trades };
}

/** The trades on which a member lost: for the complainant those that stand, for others those to be broken. */
export function tradesRuledAgainst(complaint: Complaint, mpid: string): DisputedTrade[] {
  const against = complaint.complainant?.mpid === mpid ? "stand" : "break";
  return tradesKnownTo(complaint, mpid).filter(({ verdict }) => verdict === against);
}

/** Rule 11890(c)(3): a ruling is final once nobody can appeal it. Only then are its trades broken. */
export function finalizeIfDue(complaint: Complaint, now: Instant): Complaint {
  const { status, appealBy, acceptances, trades } = complaint;
  if (status !== "ruled" || appealBy === undefined) return complaint;
  if (!isBefore(now, appealBy)) {
    const ends = complaint.appeals.flatMap(({ endedAt }) => endedAt ?? []);
    return closeComplaint(
      complaint,
      "final",
      ends.reduce((last, at) => (isBefore(last, at) ? at : last), appealBy),
    );
  }
  const mayAppeal = (mpid: string) => !acceptances.includes(mpid) && tradesRuledAgainst(complaint, mpid).length > 0;
  return partiesTo(trades).some(mayAppeal) ? complaint : closeComplaint(complaint, "final", now);
}

export function applyRuling(
  pending: Complaint,
  { ruling, tradeIds, referencePrice, securities }: OperatorRuling,
  now: Instant,
): Complaint {
  requireStatus(pending, "pending");
  if (ruling === "decline") {
    if (pending.ground === "outlier") return closeComplaint(pending, "declined", now);
    throw new ComplaintRefusal("mustRule", "11890(a)(2)(B)", "Only a late complaint about an outlier can be declined");
  }
  requireTradesAmong(tradeIds, pending.trades, "complaint");
  const standard = {
    ...pending.standard,
    ...(referencePrice && { referencePrice }),
    ...(securities && { securities }),
  };
  const complaint = { ...pending, standard };
  const isWide = standard.securities >= WIDE_MULTI_STOCK.securities;
  const broken = ruling === "break" ? chooseTradesToBreak(complaint, complaint.trades, tradeIds) : [];
  if (isWide && complaint.trades.some((trade) => meetsGuideline(trade, complaint) && !broken.includes(trade.tradeId))) {
    const message = "In an event of twenty securities or more, every trade at 30% or more from the reference is broken";
    throw new ComplaintRefusal("mustBreak", "11890(a)(2)(C)(2)", message);
  }
  const ruled = withVerdicts(complaint, ({ tradeId }) => (broken.includes(tradeId) ? "break" : "stand"));
  if (isWide) return closeComplaint(ruled, "final", now);
  return { ...ruled, status: "ruled", appealBy: after(now, APPEAL_PERIOD), acceptances: [] };
}

export function withMpid(mpids: readonly string[], mpid: string): readonly string[] {
  return mpids.includes(mpid) ? mpids : [...mpids, mpid];
}

/** After a ruling, waives the appeal. Before one, agrees to break the trades (Rule 11890(a)(1)). */
export function recordAcceptance(complaint: Complaint, mpid: string, now: Instant): Complaint {
  requireStatus(complaint, "pending", "ruled", "appealed");
  const accepted = { ...complaint, acceptances: withMpid(complaint.acceptances, mpid) };
  if (complaint.status !== "pending" || complaint.complainant === null) return accepted;
  const notified = complaint.trades.filter((trade) => trade.notified);
  const agreed = [complaint.complainant.mpid, ...accepted.acceptances];
  if (notified.length === 0 || !partiesTo(notified).every((party) => agreed.includes(party))) return accepted;
  const broken = withVerdicts(accepted, (trade) => (trade.notified ? "break" : "stand"));
  return closeComplaint({ ...broken, byConsent: true }, "final", now);
}

/** Rule 11890(a)(2)(B): the complainant may withdraw alone until a contra party has notice. Then all must agree. */
export function withdrawComplaint(complaint: Complaint, mpid: string, now: Instant): Complaint {
  requireStatus(complaint, "pending");
  const complainant = complaint.complainant?.mpid;
  if (complainant === undefined || (mpid !== complainant && complaint.withdrawals.length === 0)) {
    throw new ComplaintRefusal("notAsked", "11890(a)(2)(B)", "The complainant has not asked to withdraw");
  }
  const withdrawals = withMpid(complaint.withdrawals, mpid);
  const asked = { ...complaint, withdrawals, withdrawalAskedAt: complaint.withdrawalAskedAt ?? now };
  const isAgreed = partiesTo(complaint.trades.filter(({ notified }) => notified)).every((party) =>
    withdrawals.includes(party),
  );
  return isAgreed ? closeComplaint(asked, "withdrawn", now) : asked;
}

/** Adds a statement. The operator is exempt from the total limit, so that it can always give a ruling's reasons. */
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
