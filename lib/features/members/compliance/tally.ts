import { type Day, MILLISECOND, type Nanos } from "../../../engine/time.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import type { Fault } from "./obligation.ts";

export interface Faults {
  readonly bid: Fault | null;
  readonly ask: Fault | null;
}

interface Spell extends Faults {
  readonly from: Nanos;
  until: Nanos;
}

/** One market maker's day in one symbol. */
export interface Tally {
  readonly mpid: string;
  obliged: Nanos;
  twoSided: Nanos;
  compliant: Nanos;
  /** Counts every spell of breach. The first few are kept, and the latest, which may still grow. */
  breaches: number;
  readonly spells: Spell[];
}

export interface ComplianceView {
  readonly mpid: string;
  readonly obligedSeconds: number;
  readonly twoSidedSeconds: number;
  readonly compliantSeconds: number;
  readonly compliantPercent: number;
  readonly breaches: number;
  readonly spells: readonly (Faults & { readonly from: string; readonly until: string; readonly seconds: number })[];
}

const MAX_SPELLS = 100;

export function newTally(mpid: string): Tally {
  return { mpid, obliged: 0, twoSided: 0, compliant: 0, breaches: 0, spells: [] };
}

export function count(tally: Tally, from: Nanos, until: Nanos, { bid, ask }: Faults): void {
  tally.obliged += until - from;
  if (bid !== "missing" && ask !== "missing") tally.twoSided += until - from;
  if (bid === null && ask === null) {
    tally.compliant += until - from;
    return;
  }
  const latest = tally.spells.at(-1);
  if (latest?.until === from && latest.bid === bid && latest.ask === ask) latest.until = until;
  else tally.spells[Math.min(tally.breaches++, MAX_SPELLS - 1)] = { from, until, bid, ask };
}

function seconds(length: Nanos): number {
  return Math.round(length / MILLISECOND) / 1000;
}

export function complianceView(day: Day, tally: Tally): ComplianceView {
  const { mpid, obliged, twoSided, compliant, breaches } = tally;
  return {
    mpid,
    obligedSeconds: seconds(obliged),
    twoSidedSeconds: seconds(twoSided),
    compliantSeconds: seconds(compliant),
    // Rounded down, so that 100 means no breach at all.
    compliantPercent: Number((10_000n * BigInt(compliant)) / BigInt(obliged)) / 100,
    breaches,
    spells: tally.spells.map(({ from, until, bid, ask }) => ({
      from: formatInstant({ day, nanos: from }),
      until: formatInstant({ day, nanos: until }),
      seconds: seconds(until - from),
      bid,
      ask,
    })),
  };
}
