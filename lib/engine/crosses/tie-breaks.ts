// The tie-breaks that choose the price of the opening, closing and halt crosses, and their order.

import type { Price } from "../units.ts";
import type { Candidate, Executable } from "./curves.ts";

/** Keeps the candidate prices with the highest score. The `explanation` event gives its name. */
export interface TieBreak {
  readonly name: string;
  score(candidate: Candidate, target: Price | null): number;
}

export const mostSharesExecuted: TieBreak = {
  name: "mostSharesExecuted",
  score: ({ executed }) => executed,
};

const leastImbalance: TieBreak = {
  name: "leastImbalance",
  score: ({ imbalance }) => -Math.abs(imbalance),
};

/** Orders at the price itself rank last, so they are the ones left with shares. If no price is such, all tie. */
const enteredPriceWithSharesLeft: TieBreak = {
  name: "enteredPriceWithSharesLeft",
  score({ buy, sell, executed }) {
    const isLeft = (side: Executable): boolean => side.atPrice > 0 && side.total > executed;
    return isLeft(buy) || isLeft(sell) ? 1 : 0;
  },
};

/**
 * The opening and closing crosses aim at the midpoint of our inside. A halt cross aims at the offering price, the last
 * sale or the previous close.
 */
const nearestToTarget: TieBreak = {
  name: "nearestToTarget",
  score: ({ price }, target) => (target === null ? 0 : -Math.abs(price - target)),
};

/**
 * Rules 4752(d)(2) for the opening cross, 4753(b)(2) for a halt cross and 4754(b)(2) for the closing cross. Each keeps
 * the prices that tie under the one before. If several are left at the end, `choosePrice` takes the highest.
 */
export const TIE_BREAKS_2020: readonly TieBreak[] = [
  mostSharesExecuted,
  leastImbalance,
  enteredPriceWithSharesLeft,
  nearestToTarget,
];

/** The opening and closing crosses of the 2004 edition. The opening's target is the previous close. */
export const TIE_BREAKS_2004: readonly TieBreak[] = [mostSharesExecuted, leastImbalance, nearestToTarget];
