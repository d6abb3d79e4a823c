// The demand and supply of a cross at each price.

import { anyPrice, BUY, isBeyond, SELL, type Sign } from "../prices.ts";
import type { Price, Shares } from "../units.ts";
import { adjustedPrice, countedPrice, type Interest, type InterestKind, sourcesOf } from "./interest.ts";

/** One side's shares that are executable at a price. */
export interface Executable extends Record<InterestKind, Shares> {
  total: Shares;
  /** Those limited to exactly that price. */
  atPrice: Shares;
}

interface Step {
  readonly price: Price;
  readonly kind: InterestKind;
  readonly shares: Shares;
}

/** Demand or supply. It is made of the books' level totals, so its cost does not depend on the number of orders. */
class Curve {
  readonly unpriced: Shares;
  /** The prices at which it steps. */
  readonly prices: readonly Price[];
  private readonly sign: Sign;
  /** Most aggressive first. */
  private readonly steps: Step[] = [];

  constructor(interest: Interest, sign: Sign) {
    this.sign = sign;
    for (const source of sourcesOf(interest, sign)) {
      const { kind } = source;
      const moved = new Map<Price, Shares>();
      for (const piece of new Set([...(source.deemed?.keys() ?? []), ...(source.floor?.pieces ?? [])])) {
        const { level, shares } = piece;
        moved.set(level.price, (moved.get(level.price) ?? 0) + shares);
        this.steps.push({ price: countedPrice(source, piece), kind, shares });
      }
      for (const level of source.side.levels()) {
        const shares = level.shares - level.nonCrossShares - (moved.get(level.price) ?? 0);
        if (shares > 0) this.steps.push({ price: adjustedPrice(source, level.price), kind, shares });
      }
    }
    this.steps.sort((a, b) => (b.price - a.price) * sign);
    const isUnpriced = ({ price }: Step): boolean => price === anyPrice(sign);
    this.unpriced = this.steps.filter(isUnpriced).reduce((sum, { shares }) => sum + shares, 0);
    this.prices = this.steps.filter((step) => !isUnpriced(step)).map(({ price }) => price);
  }

  /** What is executable at each of the rising prices. */
  at(prices: readonly Price[]): Executable[] {
    const sum: Executable = { onCross: 0, imbalanceOnly: 0, continuous: 0, total: 0, atPrice: 0 };
    let next = 0;
    const depths = (this.sign === BUY ? prices.toReversed() : prices).map((price) => {
      sum.atPrice = 0;
      for (let step = this.steps[next]; step && !isBeyond(this.sign, price, step.price); step = this.steps[++next]) {
        sum[step.kind] += step.shares;
        sum.total += step.shares;
        if (step.price === price) sum.atPrice += step.shares;
      }
      return { ...sum };
    });
    return this.sign === BUY ? depths.reverse() : depths;
  }
}

export interface Curves {
  readonly demand: Curve;
  readonly supply: Curve;
}

export function curvesOf(interest: Interest): Curves {
  return { demand: new Curve(interest, BUY), supply: new Curve(interest, SELL) };
}

/** A price that the cross might take, and what would happen at it. */
export interface Candidate {
  readonly price: Price;
  readonly buy: Executable;
  readonly sell: Executable;
  readonly executed: Shares;
  /** The on-cross shares that nothing would meet: positive to buy, negative to sell. */
  readonly imbalance: Shares;
}

export function candidatesAt({ demand, supply }: Curves, prices: readonly Price[]): Candidate[] {
  const [buys, sells] = [demand.at(prices), supply.at(prices)];
  return prices.map((price, index) => {
    const [buy, sell] = [buys[index] as Executable, sells[index] as Executable];
    // Every trade has an on-cross order in it, or is between two continuous orders.
    const pairable = buy.onCross + sell.onCross + Math.min(buy.continuous, sell.continuous);
    const imbalance = Math.max(0, buy.onCross - sell.total) - Math.max(0, sell.onCross - buy.total);
    return { price, buy, sell, executed: Math.min(buy.total, sell.total, pairable), imbalance };
  });
}
