import { type Day, MILLISECOND, type Nanos } from "../../../engine/time.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import type { BreachKind } from "./obligation.ts";

export interface SideBreaches {
  readonly bid: BreachKind | null;
  readonly ask: BreachKind | null;
}

interface BreachPeriod extends SideBreaches {
  readonly from: Nanos;
  until: Nanos;
}

/** One market maker's day in one symbol. */
export interface ComplianceTotals {
  readonly mpid: string;
  obliged: Nanos;
  twoSided: Nanos;
  compliant: Nanos;
  /** The number of periods of breach. */
  breaches: number;
  /** The first periods of breach and the latest, which may still grow: `MAX_BREACH_PERIODS` in all. */
  readonly spells: BreachPeriod[];
}

export interface ComplianceView {
  readonly mpid: string;
  readonly obligedSeconds: number;
  readonly twoSidedSeconds: number;
  readonly compliantSeconds: number;
  readonly compliantPercent: number;
  readonly breaches: number;
  readonly spells: readonly (SideBreaches & {
    readonly from: string;
    readonly until: string;
    readonly seconds: number;
  })[];
}

const MAX_BREACH_PERIODS = 100;

export function newTotals(mpid: string): ComplianceTotals {
  return { mpid, obliged: 0, twoSided: 0, compliant: 0, breaches: 0, spells: [] };
}

export function addSpan(totals: ComplianceTotals, from: Nanos, until: Nanos, { bid, ask }: SideBreaches): void {
  totals.obliged += until - from;
  if (bid !== "missing" && ask !== "missing") totals.twoSided += until - from;
  if (bid === null && ask === null) {
    totals.compliant += until - from;
    return;
  }
  const latest = totals.spells.at(-1);
  if (latest?.until === from && latest.bid === bid && latest.ask === ask) latest.until = until;
  else totals.spells[Math.min(totals.breaches++, MAX_BREACH_PERIODS - 1)] = { from, until, bid, ask };
}

function seconds(length: Nanos): number {
  return Math.round(length / MILLISECOND) / 1000;
}

export function complianceView(day: Day, totals: ComplianceTotals): ComplianceView {
  const { mpid, obliged, twoSided, compliant, breaches } = totals;
  return {
    mpid,
    obligedSeconds: seconds(obliged),
    twoSidedSeconds: seconds(twoSided),
    compliantSeconds: seconds(compliant),
    // Rounded down, so that 100 means no breach at all.
    compliantPercent: Number((10_000n * BigInt(compliant)) / BigInt(obliged)) / 100,
    breaches,
    spells: totals.spells.map(({ from, until, bid, ask }) => ({
      from: formatInstant({ day, nanos: from }),
      until: formatInstant({ day, nanos: until }),
      seconds: seconds(until - from),
      bid,
      ask,
    })),
  };
}
