// Exact arithmetic for fees and rebates.

import type { Shares } from "../../engine/units.ts";

/** A whole number of $0.0000000001, in which any rate times any trade is exact. A rebate is negative. */
export type Charge = bigint;

const DECIMALS = 10;
const PRICE_DECIMALS = 4;

/** Decimal text. A rebate is negative. */
export interface Rate {
  /** Dollars, with up to six decimals. */
  readonly perShare: string;
  /** What a trade below $1 pays instead: a percentage of its value, with up to four decimals. */
  readonly percentBelowDollar: string;
}

/** Parses decimal text into a whole number of units of 10^-`decimals`. */
function parseScaled(text: string, decimals: number): bigint {
  const [whole = "", fraction = ""] = text.split(".");
  return BigInt(whole + fraction.padEnd(decimals, "0"));
}

/** `value` is in $0.0001. */
export function chargeAt(rate: Rate, belowDollar: boolean, shares: Shares, value: bigint): Charge {
  return belowDollar
    ? parseScaled(rate.percentBelowDollar, DECIMALS - PRICE_DECIMALS - 2) * value
    : parseScaled(rate.perShare, DECIMALS) * BigInt(shares);
}

/** Converts an amount in $0.0001. */
export function chargeOf(amount: number): Charge {
  return BigInt(amount) * 10n ** BigInt(DECIMALS - PRICE_DECIMALS);
}

/** In dollars, with two decimals or as many more as it needs. */
export function formatCharge(charge: Charge): string {
  const digits = String(charge < 0n ? -charge : charge).padStart(DECIMALS + 1, "0");
  const fraction = digits.slice(-DECIMALS).replace(/0+$/, "").padEnd(2, "0");
  return `${charge < 0n ? "-" : ""}${digits.slice(0, -DECIMALS)}.${fraction}`;
}
