import { DOLLAR, formatPrice, type Price, type Shares } from "../engine/units.ts";

/** A whole number of $0.0001 of any size. Past 2^53 it is kept as digits, which JSON carries exactly. */
export type Amount = number | string;

export function sumOf(a: Amount, b: Amount): Amount {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return String(BigInt(a) + BigInt(b));
}

/** To the nearest $0.0001, with a half rounded up. */
export function averagePrice(value: Amount, shares: Shares): Price {
  return Number((2n * BigInt(value) + BigInt(shares)) / (2n * BigInt(shares)));
}

/** In dollars, with as many decimals as a price would have. */
export function formatAmount(amount: Amount): string {
  const signed = BigInt(amount);
  const size = signed < 0n ? -signed : signed;
  const decimals = formatPrice(Number(size % BigInt(DOLLAR))).slice(1);
  return `${signed < 0n ? "-" : ""}${size / BigInt(DOLLAR)}${decimals}`;
}
