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
  type Standard,
  sidesOf,
} from "./complaint.ts";
import { isBroken, MAX_TRADES, type Period, periodOf, tradesIn, unknownTrade } from "./evidence.ts";
import { isOutlier, securitiesWith } from "./guidelines.ts";
import { addComplaint, changeComplaint, complaintsOf, leverageOf, monthOf } from "./register.ts";
import { closed, isBreakable, rule, withNotices } from "./rulings.ts";

const FILING_PERIOD = 30 * MINUTE;
const MAX_FILING_PERIOD = 60 * MINUTE;

export interface Occasion {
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

export interface Motion extends Partial<Omit<Standard, "leverage">> {
  readonly ground: MotionGround;
  readonly period: Period;
  readonly basis: string;
  /** Rule 11890(c)(1): there are so many trades that the ruling cannot be appealed. */
  readonly final?: boolean;
}

/** The start of market hours, so many trading days after an instant's day. */
function openAfter({ calendar }: Market, { day }: Instant, tradingDays: number): Instant {
  let at: Instant = { day, nanos: timeOfDay(23) };
  for (let count = 0; count < tradingDays; count++) at = calendar.nextBoundary(at, ["open"]);
  return at;
}

async function marketOf({ services, listing, now }: Occasion): Promise<Market> {
  return restore(await readEngineState(services, listing.symbol, toListing(listing), now));
}

/** Those of this month and, early in one, of the last. */
async function recentComplaints({ services, now }: Occasion): Promise<Complaint[]> {
  const months = [...new Set([monthOf(now.day - 7), monthOf(now.day)])];
  return (await Promise.all(months.map((month) => complaintsOf(services, month)))).flat();
}

function blank({ listing, now, requestId }: Occasion, mpid: string | null, text: string) {
  const lists = { appeals: [], acceptances: [], withdrawals: [], statements: [{ mpid, at: now, text }] };
  return { ...lists, complaintId: "", symbol: listing.symbol, filedAt: now, status: "pending", requestId } as const;
}

/** Rule 11890(a)(2)(A). */
function filingOf(trade: DisputedTrade, complaint: Complaint, filing: MemberFiling): Filing {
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

function mustBeOpenToReview(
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

/** A new filing can turn the others of its five minutes into a multi-stock event. */
async function recount(services: Services, all: readonly Complaint[]): Promise<void> {
  for (const other of all.filter(({ status, complainant }) => status === "pending" && complainant !== null)) {
    const securities = securitiesWith(other, all);
    if (securities <= other.standard.securities) continue;
    await changeComplaint(services, other.complaintId, (current) =>
      current.status === "pending"
        ? withNotices({ ...current, standard: { ...current.standard, securities } })
        : current,
    );
  }
}

/** Rule 11890(a)(2). */
export async function fileComplaint(occasion: Occasion, filing: MemberFiling): Promise<Complaint> {
  const { services, listing, now, requestId } = occasion;
  const [{ symbol }, { mpid, tradeIds }] = [listing, filing];
  const [earlier, market, leverage] = await Promise.all([
    recentComplaints(occasion),
    marketOf(occasion),
    leverageOf(services, symbol),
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
  for await (const trade of tradesIn(services, symbol, period, market.state.brokenTrades)) trades.push(trade);
  for (const trade of trades) mustBeOpenToReview(trade, mpid, symbol, market, earlier);
  const alone: Complaint = {
    ...blank(occasion, mpid, filing.basis),
    ground: "timely",
    complainant: { mpid, firm: (await findMember(services, mpid))?.firm ?? mpid },
    ruleBy: openAfter(market, period.from, 1),
    standard: { leverage, securities: 1 },
    trades,
  };
  const draft = { ...alone, standard: { leverage, securities: securitiesWith(alone, [...earlier, alone]) } };
  const kinds = trades.map((trade) => filingOf(trade, draft, filing));
  const ground = (["outlier", "routed"] as const).find((kind) => kinds.includes(kind)) ?? "timely";
  const complaint = await addComplaint(services, withNotices({ ...draft, ground }));
  await recount(services, [...earlier, complaint]);
  return complaint;
}

/** Until the next trading day's open. A multi-day event counts from its last trade, and spares what has settled. */
async function deadlineOf(
  { services, now }: Occasion,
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
export async function moveToBreak(occasion: Occasion, motion: Motion): Promise<Complaint> {
  const { services, listing, now, requestId } = occasion;
  const { ground, period, basis, final, securities = 1, referencePrice, guidelinePercent } = motion;
  const [earlier, market, leverage] = await Promise.all([
    recentComplaints(occasion),
    marketOf(occasion),
    leverageOf(services, listing.symbol),
  ]);
  const repeated = earlier.find((other) => requestId !== undefined && other.requestId === requestId);
  if (repeated) return repeated;
  const terms = { ground, complainant: null, standard: { leverage, securities, referencePrice, guidelinePercent } };
  const { brokenTrades } = market.state;
  const trades: DisputedTrade[] = [];
  for await (const trade of tradesIn(services, listing.symbol, period, brokenTrades)) {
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
    ...blank(occasion, null, basis),
    ...terms,
    trades,
    ruleBy: await deadlineOf(occasion, market, ground, trades),
  };
  const ruled = rule(pending, { ruling: "break", tradeIds: trades.map(({ tradeId }) => tradeId) }, now);
  return addComplaint(services, final && !isClosed(ruled) ? closed(ruled, "final", now) : ruled);
}
