// The categories of block trade in the monthly M-ELO statistics.

import { DOLLAR, type Shares } from "../../engine/units.ts";

type Test = (shares: Shares, value: number) => boolean;

const manyShares: Test = (shares) => shares >= 10_000;
const highValue: Test = (_, value) => value >= 200_000 * DOLLAR;
const middleShares: Test = (shares) => shares >= 2_000 && shares < 10_000;
const middleValue: Test = (_, value) => value >= 100_000 * DOLLAR && value < 200_000 * DOLLAR;

/** Rule 4702(b)(14): the six kinds of block. A trade counts in each that it meets. */
const BLOCKS = {
  largeShares: [manyShares],
  largeValue: [highValue],
  largeBoth: [manyShares, highValue],
  mediumShares: [middleShares],
  mediumValue: [middleValue],
  mediumBoth: [middleShares, middleValue],
} as const;

export type BlockCategory = keyof typeof BLOCKS;
export const BLOCK_CATEGORIES = Object.keys(BLOCKS) as BlockCategory[];

export function blockCategoriesOf(shares: Shares, value: number): BlockCategory[] {
  return BLOCK_CATEGORIES.filter((category) => BLOCKS[category].every((meets) => meets(shares, value)));
}
