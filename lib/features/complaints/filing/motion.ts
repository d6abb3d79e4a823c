// The operator's own motion to break trades.

import type { Market } from "../../../engine/market.ts";
import { type Instant, isBefore } from "../../../engine/time.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import { allAmendments, scheduleOn } from "../../clearing/fee-schedule.ts";
import {
  type Complaint,
  ComplaintRefusal,
  type DisputedTrade,
  type GuidelineInputs,
  isClosed,
  MOTION_RULES,
  type MotionGround,
} from "../complaint.ts";
import { addComplaint } from "../records.ts";
import { applyRuling, closeComplaint, isBreakable } from "../review/rulings.ts";
import { type FilingContext, initialFields, openAfter, readFilingInputs } from "./context.ts";
import { isBroken, MAX_TRADES, type Period, readDisputedTrades } from "./evidence.ts";

export interface Motion extends Partial<Omit<GuidelineInputs, "leverage">> {
  readonly ground: MotionGround;
  readonly period: Period;
  readonly basis: string;
  /** Rule 11890(c)(1): there are so many trades that the ruling cannot be appealed. */
  readonly final?: boolean;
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
  const { services, listing, now } = context;
  const { ground, period, basis, final, securities = 1, referencePrice, guidelinePercent } = motion;
  const { market, leverage, repeated } = await readFilingInputs(context);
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
