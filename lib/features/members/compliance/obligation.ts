import type { Listing } from "../../../engine/commands.ts";
import { DEFINED_LIMIT_MARGIN, designatedPercentage } from "../../../engine/orders/types/market-maker-peg.ts";
import type { Sign } from "../../../engine/prices.ts";
import type { Price } from "../../../engine/units.ts";

export const BREACH_KINDS = ["missing", "tooFar"] as const;
/** What is wrong with a side: no attributable round lot (Rule 4613(a)(1)), or its price (Rule 4613(a)(2)). */
export type BreachKind = (typeof BREACH_KINDS)[number];

export interface PriceReference {
  readonly listing: Listing;
  readonly isMidday: boolean;
  /** The national best price or else the last sale. Null while the pricing obligation does not apply. */
  readonly reference: Price | null;
}

/**
 * Rule 4613(a)(2)(A), (B): the prices of one side that meet the obligation. A price qualifies within the Designated
 * Percentage, and then stays qualified until it is beyond the Defined Limit.
 */
export function qualifyingPrices(
  sign: Sign,
  prices: readonly Price[],
  alreadyQualified: readonly Price[],
  { listing, isMidday, reference }: PriceReference,
): readonly Price[] {
  if (reference === null) return prices;
  const designated = designatedPercentage(listing, reference, isMidday);
  return prices.filter((price) => {
    const percent = alreadyQualified.includes(price) ? designated + DEFINED_LIMIT_MARGIN : designated;
    return 100 * sign * (reference - price) <= percent * reference;
  });
}
