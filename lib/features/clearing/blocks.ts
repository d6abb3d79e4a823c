// The categories of block trade in the monthly M-ELO statistics.

import { DOLLAR, type Shares } from "../../engine/units.ts";

type Test = (shares: Shares, value: number) => boolean;

const largeShares: Test = (shares) => shares >= 10_000;
const largeValue: Test = (_, value) => value >= 200_000 * DOLLAR;
const mediumShares: Test = (shares) => shares >= 2_000 && shares < 10_000;
const mediumValue: Test = (_, value) => value >= 100_000 * DOLLAR && value < 200_000 * DOLLAR;

/** Rule 4702(b)(14): the six kinds of block. One trade can count in several of them. */
const BLOCKS = {
  largeShares: [largeShares],
  largeValue: [largeValue],
  largeBoth: [largeShares, largeValue],
  mediumShares: [mediumShares],
  mediumValue: [mediumValue],
  mediumBoth: [mediumShares, mediumValue],
} as const;

export type BlockCategory = keyof typeof BLOCKS;
export const BLOCK_CATEGORIES = Object.keys(BLOCKS) as BlockCategory[];

export function blockCategoriesOf(shares: Shares, value: number): BlockCategory[] {
  return BLOCK_CATEGORIES.filter((category) => BLOCKS[category].every((meets) => meets(shares, value)));
}
