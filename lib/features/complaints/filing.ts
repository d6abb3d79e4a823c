import type { Services } from "../../core/services.ts";
import { toListing } from "../../core/venue/listings.ts";
import type { Market } from "../../engine/market.ts";
import { restore } from "../../engine/state/restoring.ts";
import { after, elapsed, type Instant, isBefore, MINUTE, timeOfDay } from "../../engine/time.ts";
import { formatInstant } from "../../protocol/eastern.ts";
import type { SymbolListing } from "../../protocol/listing.ts";
import { allAmendments, scheduleOn } from "../clearing/schedule.ts";
import { readEngineState } from "../market-data/engine-state.ts";
import { findMember } from "../members/members.ts";
import {
  type Complaint,
  ComplaintRefusal,
  type DisputedTrade,
  type Filing,
  isClosed,
  MOTION_RULES,
  type MotionGround,
  type GuidelineInputs,
  sidesOf,
} from "./complaint.ts";
import { isBroken, MAX_TRADES, type Period, periodOf, readDisputedTrades, unknownTrade } from "./evidence.ts";
import { isOutlier, countSecurities } from "./guidelines.ts";
import { addComplaint, changeComplaint, readComplaintsOfMonth, readLeverage, monthOf } from "./register.ts";
import { closeComplaint, isBreakable, applyRuling, withNotices } from "./rulings.ts";

const FILING_PERIOD = 30 * MINUTE;
const MAX_FILING_PERIOD = 60 * MINUTE;

export interface FilingContext {
  readonly services: Services;
  readonly listing: SymbolListing;
  readonly now: Instant;
  readonly requestId?: string;
}

export interface MemberFiling {
  readonly mpid: string;
  readonly tradeIds: readonly number[];
  readonly basis: string;
  /** For a market that routed the order here: when its own participant complained. */
  readonly participantFiledAt?: Instant;
  readonly breaches52WeekRange?: boolean;
}

export interface Motion extends Partial<Omit<GuidelineInputs, "leverage">> {
  readonly ground: MotionGround;
  readonly period: Period;
  readonly basis: string;
  /** Rule 11890(c)(1): there are so many trades that the ruling cannot be appealed. */
  readonly final?: boolean;
}

/** The start of market hours, `tradingDays` after the instant's day. */
function openAfter({ calendar }: Market, { day }: Instant, tradingDays: number): Instant {
  let at: Instant = { day, nanos: timeOfDay(23) };
  for (let count = 0; count < tradingDays; count++) at = calendar.nextBoundary(at, ["open"]);
  return at;
}

async function readMarket({ services, listing, now }: FilingContext): Promise<Market> {
  return restore(await readEngineState(services, listing.symbol, toListing(listing), now));
}

/** The complaints of this month and, during its first week, of the month before. */
async function readRecentComplaints({ services, now }: FilingContext): Promise<Complaint[]> {
  const months = [...new Set([monthOf(now.day - 7), monthOf(now.day)])];
  return (await Promise.all(months.map((month) => readComplaintsOfMonth(services, month)))).flat();
}

function initialFields({ listing, now, requestId }: FilingContext, mpid: string | null, text: string) {
  const lists = { appeals: [], acceptances: [], withdrawals: [], statements: [{ mpid, at: now, text }] };
  return { ...lists, complaintId: "", symbol: listing.symbol, filedAt: now, status: "pending", requestId } as const;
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
  const { services, listing, now, requestId } = context;
  const [{ symbol }, { mpid, tradeIds }] = [listing, filing];
  const [earlier, market, leverage] = await Promise.all([
    readRecentComplaints(context),
    readMarket(context),
    readLeverage(services, symbol),
  ]);
  const repeated = earlier.find((other) => requestId !== undefined && other.requestId === requestId);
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
  const draft = { ...uncounted, standard: { leverage, securities: countSecurities(uncounted, [...earlier, uncounted]) } };
  const kinds = trades.map((trade) => classifyFiling(trade, draft, filing));
  const ground = (["outlier", "routed"] as const).find((kind) => kinds.includes(kind)) ?? "timely";
  const complaint = await addComplaint(services, withNotices({ ...draft, ground }));
  await recountSecurities(services, [...earlier, complaint]);
  return complaint;
}

/**
 * The operator may act until the next trading day's open. For a multi-day event that counts from the last trade, and no
 * trade may have settled.
 */
async function deadlineOf(
  { services, now }: FilingContext,
  market: Market,
  ground: MotionGround,
  trades: readonly DisputedTrade[],
): Promise<Instant> {
  const [first, last] = [trades[0], trades.at(-1)] as [DisputedTrade, DisputedTrade];
  const isMultiDay = ground === "multiDay";
  const cycle = scheduleOn(await allAmendments(services), first.tradedAt.day).settlementDays[market.listing.rulebook];
  if (isMultiDay && openAfter(market, first.tradedAt, cycle).day <= now.day) {
    throw new ComplaintRefusal(
      "settled",
      MOTION_RULES[ground],
      `Trade ${first.tradeId} has reached its settlement date`,
    );
  }
  const deadline = openAfter(market, (isMultiDay ? last : first).tradedAt, 1);
  if (!isBefore(deadline, now) || (isMultiDay && market.state.halt !== null)) return deadline;
  throw new ComplaintRefusal(
    "tooLateToAct",
    MOTION_RULES[ground],
    `The time to act ended at ${formatInstant(deadline)}`,
  );
}

/** Rule 11890(b) and (g) to (i): the operator opens a review and rules in one step. */
export async function moveToBreak(context: FilingContext, motion: Motion): Promise<Complaint> {
  const { services, listing, now, requestId } = context;
  const { ground, period, basis, final, securities = 1, referencePrice, guidelinePercent } = motion;
  const [earlier, market, leverage] = await Promise.all([
    readRecentComplaints(context),
    readMarket(context),
    readLeverage(services, listing.symbol),
  ]);
  const repeated = earlier.find((other) => requestId !== undefined && other.requestId === requestId);
  if (repeated) return repeated;
  const terms = { ground, complainant: null, standard: { leverage, securities, referencePrice, guidelinePercent } };
  const { brokenTrades } = market.state;
  const trades: DisputedTrade[] = [];
  for await (const trade of readDisputedTrades(services, listing.symbol, period, brokenTrades)) {
    if (isBroken(brokenTrades, trade.tradeId) || !(period.tradeIds || isBreakable(trade, terms))) continue;
    if (trades.push(trade) <= MAX_TRADES) continue;
    const message = `A motion breaks ${MAX_TRADES} trades at most. End this one before ${formatInstant(trade.tradedAt)}, or name its trades`;
    throw new ComplaintRefusal("tooManyTrades", null, message);
  }
  if (trades.length === 0)
    throw new ComplaintRefusal(
      "nothingToBreak",
      MOTION_RULES[ground],
      "No trade there stands and can be broken on this ground",
    );
  const pending = {
    ...initialFields(context, null, basis),
    ...terms,
    trades,
    ruleBy: await deadlineOf(context, market, ground, trades),
  };
  const ruled = applyRuling(pending, { ruling: "break", tradeIds: trades.map(({ tradeId }) => tradeId) }, now);
  return addComplaint(services, final && !isClosed(ruled) ? closeComplaint(ruled, "final", now) : ruled);
}
