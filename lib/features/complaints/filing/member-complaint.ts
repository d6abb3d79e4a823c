// A member's complaint about its trades.

import type { Services } from "../../../core/services.ts";
import type { Market } from "../../../engine/market.ts";
import { after, elapsed, type Instant, isBefore, MINUTE } from "../../../engine/time.ts";
import { findMember } from "../../members/members.ts";
import { type Complaint, ComplaintRefusal, type DisputedTrade, type Filing, sidesOf } from "../complaint.ts";
import { addComplaint, changeComplaint } from "../records.ts";
import { countSecurities, isOutlier } from "../review/guidelines.ts";
import { withNotices } from "../review/rulings.ts";
import { type FilingContext, initialFields, openAfter, readFilingInputs } from "./context.ts";
import { isBroken, periodOf, readDisputedTrades, unknownTrade } from "./evidence.ts";

const FILING_PERIOD = 30 * MINUTE;
const MAX_FILING_PERIOD = 60 * MINUTE;

export interface MemberFiling {
  readonly mpid: string;
  readonly tradeIds: readonly number[];
  readonly basis: string;
  /** For a market that routed the order here: when its own participant complained. */
  readonly participantFiledAt?: Instant;
  readonly breaches52WeekRange?: boolean;
}

/** Rule 11890(a)(2)(A). */
function classifyFiling(trade: DisputedTrade, complaint: Complaint, filing: MemberFiling): Filing {
  const { tradeId, tradedAt } = trade;
  const age = elapsed(tradedAt, complaint.filedAt);
  if (age <= FILING_PERIOD) return "timely";
  if (age <= MAX_FILING_PERIOD) {
    const passedOn = filing.participantFiledAt && elapsed(tradedAt, filing.participantFiledAt);
    if (passedOn !== undefined && passedOn <= FILING_PERIOD && age - passedOn <= FILING_PERIOD) return "routed";
    if (isOutlier(trade, complaint) || filing.breaches52WeekRange) return "outlier";
  }
  const limit =
    age <= MAX_FILING_PERIOD
      ? "30 minutes old, and neither an outlier nor routed and passed on in time"
      : "60 minutes old";
  throw new ComplaintRefusal("tooLateToComplain", "11890(a)(2)(A)", `Trade ${tradeId} is more than ${limit}`);
}

function requireReviewable(
  trade: DisputedTrade,
  mpid: string,
  symbol: string,
  market: Market,
  earlier: readonly Complaint[],
): void {
  const { tradeId } = trade;
  if (sidesOf(trade, mpid).length === 0) throw unknownTrade(symbol, tradeId);
  if (isBroken(market.state.brokenTrades, tradeId))
    throw new ComplaintRefusal("alreadyBroken", null, `Trade ${tradeId} is broken already`);
  if (trade.reopensPause) {
    throw new ComplaintRefusal(
      "haltAuction",
      "11890(a)(1)",
      `Trade ${tradeId} is of the cross that ended a pause, which cannot be reviewed`,
    );
  }
  const first = earlier.find(
    (other) =>
      other.symbol === symbol &&
      other.complainant?.mpid === mpid &&
      other.status !== "withdrawn" &&
      other.trades.some((each) => each.tradeId === tradeId),
  );
  if (first)
    throw new ComplaintRefusal("alreadyFiled", null, `Trade ${tradeId} is in your complaint ${first.complaintId}`);
}

/** A new filing can turn other complaints about the same five minutes into a multi-stock event. */
async function recountSecurities(services: Services, all: readonly Complaint[]): Promise<void> {
  for (const other of all.filter(({ status, complainant }) => status === "pending" && complainant !== null)) {
    const securities = countSecurities(other, all);
    if (securities <= other.standard.securities) continue;
    await changeComplaint(services, other.complaintId, (current) =>
      current.status === "pending"
        ? withNotices({ ...current, standard: { ...current.standard, securities } })
        : current,
    );
  }
}

/** Rule 11890(a)(2). */
export async function fileComplaint(context: FilingContext, filing: MemberFiling): Promise<Complaint> {
  const { services, listing, now } = context;
  const [{ symbol }, { mpid, tradeIds }] = [listing, filing];
  const { earlier, market, leverage, repeated } = await readFilingInputs(context);
  if (repeated) return repeated;
  const period = await periodOf(services, symbol, tradeIds);
  if (isBefore(after(period.from, MAX_FILING_PERIOD), now)) {
    throw new ComplaintRefusal(
      "tooLateToComplain",
      "11890(a)(2)(A)",
      `Trade ${Math.min(...tradeIds)} is more than 60 minutes old`,
    );
  }
  const trades: DisputedTrade[] = [];
  for await (const trade of readDisputedTrades(services, symbol, period, market.state.brokenTrades)) trades.push(trade);
  for (const trade of trades) requireReviewable(trade, mpid, symbol, market, earlier);
  const uncounted: Complaint = {
    ...initialFields(context, mpid, filing.basis),
    ground: "timely",
    complainant: { mpid, firm: (await findMember(services, mpid))?.firm ?? mpid },
    ruleBy: openAfter(market, period.from, 1),
    standard: { leverage, securities: 1 },
    trades,
  };
  const draft = {
    ...uncounted,
    standard: { leverage, securities: countSecurities(uncounted, [...earlier, uncounted]) },
  };
  const kinds = trades.map((trade) => classifyFiling(trade, draft, filing));
  const ground = (["outlier", "routed"] as const).find((kind) => kinds.includes(kind)) ?? "timely";
  const complaint = await addComplaint(services, withNotices({ ...draft, ground }));
  await recountSecurities(services, [...earlier, complaint]);
  return complaint;
}
