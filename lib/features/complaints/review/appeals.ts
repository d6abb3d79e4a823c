import { type Instant, isBefore } from "../../../engine/time.ts";
import type { Price } from "../../../engine/units.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import {
  type Appeal,
  type AppealDecision,
  type Complaint,
  ComplaintRefusal,
  type DisputedTrade,
  partiesTo,
} from "../complaint.ts";
import {
  chooseTradesToBreak,
  requireStatus,
  requireTradesAmong,
  tradesRuledAgainst,
  withMpid,
  withVerdicts,
} from "./rulings.ts";

const RULE = "11890(c)(1)";

export interface CouncilDecision {
  readonly decision: AppealDecision;
  /** Whose appeal. Without it, the oldest that is open. */
  readonly mpid?: string;
  /** For `modify`: the trades whose verdict changes. */
  readonly tradeIds?: readonly number[];
  readonly referencePrice?: Price;
}

function openAppeals({ appeals }: Complaint): Appeal[] {
  return appeals.filter(({ outcome }) => outcome === undefined);
}

export function appealedTrades({ trades }: Complaint, { tradeIds }: Appeal): DisputedTrade[] {
  return trades.filter(({ tradeId }) => tradeIds.includes(tradeId));
}

function withAppeal(complaint: Complaint, old: Appeal, change: Partial<Appeal>): Complaint {
  const changed = {
    ...complaint,
    appeals: complaint.appeals.map((each) => (each === old ? { ...old, ...change } : each)),
  };
  return { ...changed, status: openAppeals(changed).length > 0 ? "appealed" : "ruled" };
}

/** Why the member cannot appeal now, or undefined if it can. */
export function appealRefusal(complaint: Complaint, mpid: string, now: Instant): ComplaintRefusal | undefined {
  const { appealBy, status, acceptances } = complaint;
  if (appealBy !== undefined && !isBefore(now, appealBy)) {
    return new ComplaintRefusal("tooLateToAppeal", RULE, `The time to appeal ended at ${formatInstant(appealBy)}`);
  }
  if (status !== "ruled" && status !== "appealed") {
    return new ComplaintRefusal("wrongStatus", RULE, `A complaint that is ${status} cannot be appealed`);
  }
  if (acceptances.includes(mpid))
    return new ComplaintRefusal("appealSpent", RULE, "You have accepted or appealed this ruling");
  if (tradesRuledAgainst(complaint, mpid).length > 0) return undefined;
  return new ComplaintRefusal("notAggrieved", RULE, "The ruling went your way on all your trades");
}

export function fileAppeal(complaint: Complaint, mpid: string, at: Instant): Complaint {
  const refusal = appealRefusal(complaint, mpid, at);
  if (refusal !== undefined) throw refusal;
  const tradeIds = tradesRuledAgainst(complaint, mpid).map(({ tradeId }) => tradeId);
  return {
    ...complaint,
    status: "appealed",
    trades: complaint.trades.map((trade) => (tradeIds.includes(trade.tradeId) ? { ...trade, notified: true } : trade)),
    appeals: [...complaint.appeals, { mpid, at, tradeIds, withdrawals: [] }],
    acceptances: withMpid(complaint.acceptances, mpid),
  };
}

/**
 * The contra parties have notice of an appeal at once, so they must agree to its withdrawal. One call covers every open
 * appeal that the member filed or is asked to agree to.
 */
export function withdrawAppeals(appealed: Complaint, mpid: string, now: Instant): Complaint {
  const partiesOf = (each: Appeal) => partiesTo(appealedTrades(appealed, each));
  const asked = openAppeals(appealed).filter(
    (each) => each.mpid === mpid || (each.withdrawals.length > 0 && partiesOf(each).includes(mpid)),
  );
  if (asked.length === 0) throw new ComplaintRefusal("notAsked", RULE, "The appellant has not asked to withdraw");
  return asked.reduce((complaint, each) => {
    const withdrawals = withMpid(each.withdrawals, mpid);
    const isAgreed = partiesOf(each).every((party) => withdrawals.includes(party));
    return withAppeal(
      complaint,
      each,
      isAgreed ? { withdrawals, outcome: "withdrawn", endedAt: now } : { withdrawals },
    );
  }, appealed);
}

/** Sends the complaint back for a new ruling, which ends every appeal of the old one. */
function remand(complaint: Complaint, endedAt: Instant): Complaint {
  const appeals = complaint.appeals.map(
    (each): Appeal => (each.outcome ? each : { ...each, outcome: "remand", endedAt }),
  );
  return {
    ...withVerdicts(complaint, () => undefined),
    status: "pending",
    appeals,
    appealBy: undefined,
    acceptances: [],
    withdrawals: [],
  };
}

export function decideAppeal(
  appealed: Complaint,
  { decision, mpid, tradeIds, referencePrice }: CouncilDecision,
  now: Instant,
): Complaint {
  requireStatus(appealed, "appealed");
  const appeal = openAppeals(appealed).find((each) => mpid === undefined || each.mpid === mpid);
  if (appeal === undefined)
    throw new ComplaintRefusal("unknownAppeal", null, `${mpid} has no open appeal of this ruling`);
  if (decision === "remand") return remand(appealed, now);
  const ended = withAppeal(appealed, appeal, { outcome: decision, endedAt: now });
  if (decision === "affirm") return ended;
  const complaint = referencePrice ? { ...ended, standard: { ...ended.standard, referencePrice } } : ended;
  const trades = appealedTrades(complaint, appeal);
  requireTradesAmong(tradeIds, trades, "appeal");
  const verdict = appeal.mpid === complaint.complainant?.mpid ? "break" : "stand";
  const changed =
    verdict === "break" ? chooseTradesToBreak(complaint, trades, tradeIds) : (tradeIds ?? appeal.tradeIds);
  const decided = withVerdicts(complaint, (trade) => (changed.includes(trade.tradeId) ? verdict : trade.verdict));
  // Rule 11890(c)(3): whoever loses before the Council has no further appeal, unless it has one about other trades.
  const losers = partiesTo(trades).filter((party) => tradesRuledAgainst(appealed, party).length === 0);
  return { ...decided, acceptances: losers.reduce(withMpid, decided.acceptances) };
}
