import type { Instant } from "../../../engine/time.ts";
import { formatPrice } from "../../../engine/units.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import { type Complaint, type DisputedTrade, partiesTo, sidesOf, tradesKnownTo } from "../complaint.ts";
import { appealedTrades, appealRefusal } from "../review/appeals.ts";
import { guidelineOf, meetsGuideline, referenceOf } from "../review/guidelines.ts";
import type { ComplaintView, DisputedTradeView } from "./view-schemas.ts";

function tradeView(trade: DisputedTrade, complaint: Complaint, viewer: string | null): DisputedTradeView {
  const { tradeId, tradedAt, price, quantity, outsideBands, verdict = null, notified = false } = trade;
  const reference = referenceOf(trade, complaint.standard);
  const sides = viewer === null ? (["buy", "sell"] as const) : sidesOf(trade, viewer);
  return {
    tradeId,
    tradedAt: formatInstant(tradedAt),
    price: formatPrice(price),
    quantity,
    ...Object.fromEntries(sides.map((side) => [side, trade[side]])),
    referencePrice: reference === null ? null : formatPrice(reference),
    guidelinePercent: guidelineOf(trade, complaint.standard),
    meetsGuideline: meetsGuideline(trade, complaint),
    outsideBands,
    notified,
    verdict,
  };
}

function timeOrNull(at: Instant | undefined): string | null {
  return at === undefined ? null : formatInstant(at);
}

/**
 * The complaint as a member sees it, or as the operator does if `viewer` is null. A member sees its own trades and
 * their parties' statements, and no MPID but its own (Rule 4760). Undefined if it has no notice of the complaint.
 */
export function complaintView(complaint: Complaint, viewer: string | null, now: Instant): ComplaintView | undefined {
  const { complaintId, symbol, ground, status, standard, complainant } = complaint;
  const trades = viewer === null ? complaint.trades : tradesKnownTo(complaint, viewer);
  if (trades.length === 0) return undefined;
  const parties = partiesTo(trades);
  const nameOf = (mpid: string | null) =>
    mpid === null ? "operator" : viewer === null || mpid === viewer ? mpid : "contra";
  const appeals = complaint.appeals.filter((appeal) =>
    appealedTrades(complaint, appeal).some((trade) => trades.includes(trade)),
  );
  const withdrawals =
    status === "pending"
      ? [complaint.withdrawals]
      : appeals.filter(({ outcome }) => !outcome).map((appeal) => appeal.withdrawals);
  return {
    complaintId,
    symbol,
    status,
    ground,
    filedBy: nameOf(complainant?.mpid ?? null),
    filedAt: formatInstant(complaint.filedAt),
    ruleBy: formatInstant(complaint.ruleBy),
    appealBy: timeOrNull(complaint.appealBy),
    closedAt: timeOrNull(complaint.closedAt),
    leverage: standard.leverage,
    securities: standard.securities,
    byConsent: complaint.byConsent === true,
    mayAppeal: viewer !== null && appealRefusal(complaint, viewer, now) === undefined,
    accepted: viewer !== null && complaint.acceptances.includes(viewer),
    withdrawalAsked: withdrawals.some((mpids) => mpids.length > 0),
    trades: trades.map((trade) => tradeView(trade, complaint, viewer)),
    appeals: appeals.map(({ mpid, at, outcome = null }) => ({ by: nameOf(mpid), time: formatInstant(at), outcome })),
    statements: complaint.statements
      .filter(({ mpid }) => mpid === null || parties.includes(mpid))
      .map(({ mpid, at, text }) => ({ by: nameOf(mpid), time: formatInstant(at), text })),
  };
}
