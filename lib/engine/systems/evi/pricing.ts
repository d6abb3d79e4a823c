import { type Candidate, type Curves, curvesOf } from "../../crosses/curves.ts";
import { type Interest, interestOf } from "../../crosses/interest.ts";
import { choosePrice, imbalanceSide, type PriceSearch } from "../../crosses/price-search.ts";
import { mostSharesExecuted, type TieBreak } from "../../crosses/tie-breaks.ts";
import type { Imbalance } from "../../events.ts";
import type { Market } from "../../market.ts";

const highestPrice: TieBreak = { name: "highestPrice", score: ({ price }) => price };

/** Rule 6300(b)(3). */
const tieBreaks: readonly TieBreak[] = [mostSharesExecuted, highestPrice];

/** The cross as it stands at one instant. */
export interface EviAuction {
  readonly interest: Interest;
  readonly curves: Curves;
  readonly search: PriceSearch;
  /** Undefined if nothing can be paired. */
  readonly chosen: Candidate | undefined;
}

export function auctionOf(market: Market): EviAuction {
  const interest = interestOf(market.books.held, "onCross");
  const curves = curvesOf(interest);
  const search = { tieBreaks, ticks: market.rules.ticks, target: null };
  const best = choosePrice(curves, search);
  return { interest, curves, search, chosen: best?.executed ? best : undefined };
}

/** Rule 6300(a)(2). Where nothing pairs there is no price, and the whole offering is the imbalance. */
export function indicatorOf(market: Market, { chosen }: EviAuction): Imbalance {
  const offered = market.books.held.asks.best?.shares ?? 0;
  return {
    referencePrice: chosen?.price ?? null,
    paired: chosen?.executed ?? 0,
    imbalance: chosen === undefined ? offered : Math.abs(chosen.imbalance),
    side: chosen === undefined ? "sell" : imbalanceSide(chosen),
    nearPrice: null,
    farPrice: null,
    market: null,
  };
}
