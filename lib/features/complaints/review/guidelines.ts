import { after, type Instant, isBefore, MINUTE } from "../../../engine/time.ts";
import { DOLLAR, type Price } from "../../../engine/units.ts";
import { type Complaint, type DisputedTrade, type GuidelineInputs, sidesOf } from "../complaint.ts";

/** Rule 11890(a)(2)(C)(1), in percent, by the reference price. */
const BY_PRICE = [
  { upTo: 25 * DOLLAR, marketHours: 10, otherHours: 20 },
  { upTo: 50 * DOLLAR, marketHours: 5, otherHours: 10 },
] as const;
const ABOVE_50_DOLLARS = { marketHours: 3, otherHours: 6 };

const MULTI_STOCK = { securities: 5, percent: 10 };
export const WIDE_MULTI_STOCK = { securities: 20, percent: 30 };
const MULTI_STOCK_PERIOD = 5 * MINUTE;

type Terms = Pick<Complaint, "standard" | "complainant">;

export function referenceOf(trade: DisputedTrade, standard: GuidelineInputs): Price | null {
  return standard.referencePrice ?? trade.lastSale;
}

/** Null without a reference price. */
export function guidelineOf(trade: DisputedTrade, standard: GuidelineInputs): number | null {
  const reference = referenceOf(trade, standard);
  if (reference === null) return null;
  const { securities, leverage, guidelinePercent = Infinity } = standard;
  const row = BY_PRICE.find(({ upTo }) => reference <= upTo) ?? ABOVE_50_DOLLARS;
  const event = [WIDE_MULTI_STOCK, MULTI_STOCK].find((size) => securities >= size.securities);
  const usual = leverage > 1 || trade.inMarketHours ? row.marketHours * leverage : row.otherHours;
  return Math.min(guidelinePercent, event?.percent ?? Math.round(usual * 100) / 100);
}

/**
 * Positive if the price is beyond `times` the guideline, and zero if exactly at it. Only the sign has meaning. For a
 * member's complaint, the price must have moved against that member.
 */
function excessOverGuideline(trade: DisputedTrade, { standard, complainant }: Terms, times: number): number {
  const [reference, percent] = [referenceOf(trade, standard), guidelineOf(trade, standard)];
  if (reference === null || percent === null) return -1;
  const sides = complainant === null ? ["buy", "sell"] : sidesOf(trade, complainant.mpid);
  const loss = Math.max(...sides.map((side) => (side === "buy" ? trade.price - reference : reference - trade.price)));
  return loss * 10_000 - reference * Math.round(percent * 100) * times;
}

export function meetsGuideline(trade: DisputedTrade, terms: Terms): boolean {
  return excessOverGuideline(trade, terms, 1) >= 0;
}

/** Rule 11890(a)(2)(A)(iii)(A). */
export function isOutlier(trade: DisputedTrade, terms: Terms): boolean {
  return excessOverGuideline(trade, terms, 3) > 0;
}

/** The largest number of securities with complaints in any five minutes that include one of this one's executions. */
export function countSecurities(complaint: Complaint, all: readonly Complaint[]): number {
  const own = complaint.trades.map(({ tradedAt }) => tradedAt);
  const [from, to] = [after(own[0] as Instant, -MULTI_STOCK_PERIOD), after(own.at(-1) as Instant, MULTI_STOCK_PERIOD)];
  const within = (start: Instant, end: Instant) => (at: Instant) => !isBefore(at, start) && !isBefore(end, at);
  const near = all
    .filter(({ status, complainant }) => status !== "withdrawn" && complainant !== null)
    .map(({ symbol, trades }) => ({ symbol, times: trades.map(({ tradedAt }) => tradedAt).filter(within(from, to)) }))
    .filter(({ times }) => times.length > 0);
  let max = 1;
  for (const start of near.flatMap(({ times }) => times)) {
    const isInPeriod = within(start, after(start, MULTI_STOCK_PERIOD));
    if (!own.some(isInPeriod)) continue;
    const symbols = near.filter(({ times }) => times.some(isInPeriod)).map(({ symbol }) => symbol);
    max = Math.max(max, new Set(symbols).size);
  }
  return max;
}
