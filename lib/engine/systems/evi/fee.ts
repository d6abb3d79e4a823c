import { CENT, formatPrice, type Price, type Shares } from "../../units.ts";

// Values are in cents and fees in thousandths of a cent, so that both are whole and far below 2^53.

const FIRST_TIER_CENTS = 10_000_000 * 100;
const PER_MILLE = { firstTier: 20, above: 15 };
const MILLICENTS_IN_DOLLAR = 100_000;
const MAX_FEE_MILLICENTS = 1_500_000 * MILLICENTS_IN_DOLLAR;

function formatMillicents(amount: number): string {
  const decimals = String(amount % MILLICENTS_IN_DOLLAR).padStart(5, "0");
  return `${Math.floor(amount / MILLICENTS_IN_DOLLAR)}.${decimals.replace(/0{1,3}$/, "")}`;
}

/** Rule 6300(d): 2% of the first $10,000,000 and 1.5% of the rest, up to $1,500,000. Nothing is rounded. */
export function issuerFee(price: Price, sold: Shares): { value: string; fee: string } {
  const cents = (price / CENT) * sold;
  const firstTier = Math.min(cents, FIRST_TIER_CENTS);
  const fee = firstTier * PER_MILLE.firstTier + (cents - firstTier) * PER_MILLE.above;
  return { value: formatPrice(price * sold), fee: formatMillicents(Math.min(fee, MAX_FEE_MILLICENTS)) };
}
