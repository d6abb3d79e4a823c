import type { Price } from "../units.ts";
import type { Candidate, Executable } from "./curves.ts";

/** A tie-break. It keeps the candidates with the highest score. */
export interface TieBreak {
  readonly name: string;
  score(candidate: Candidate, target: Price | null): number;
}

export const mostSharesExecuted: TieBreak = {
  name: "mostSharesExecuted",
  score: ({ executed }) => executed,
};

export const leastImbalance: TieBreak = {
  name: "leastImbalance",
  score: ({ imbalance }) => -Math.abs(imbalance),
};

/** Orders at the price itself rank last, so they are the ones left with shares. If no price is such, all tie. */
export const enteredPriceWithSharesLeft: TieBreak = {
  name: "enteredPriceWithSharesLeft",
  score({ buy, sell, executed }) {
    const isLeft = (side: Executable): boolean => side.atPrice > 0 && side.total > executed;
    return isLeft(buy) || isLeft(sell) ? 1 : 0;
  },
};

export const nearestToTarget: TieBreak = {
  name: "nearestToTarget",
  score: ({ price }, target) => (target === null ? 0 : -Math.abs(price - target)),
};
