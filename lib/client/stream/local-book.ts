import type { LevelMessage } from "../../protocol/stream-messages.ts";

export interface BookLevel {
  readonly price: string;
  readonly quantity: number;
}

/** The displayed book by price, kept from the `depth` channel. */
export class LocalBook {
  /** False until the first snapshot. */
  isReady = false;
  private readonly sides = { buy: new Map<string, number>(), sell: new Map<string, number>() };

  /** Best first. */
  get bids(): BookLevel[] {
    return this.levels("buy").reverse();
  }

  get asks(): BookLevel[] {
    return this.levels("sell");
  }

  reset(levels: readonly LevelMessage[]): void {
    this.sides.buy.clear();
    this.sides.sell.clear();
    for (const level of levels) this.apply(level);
    this.isReady = true;
  }

  apply({ side, price, quantity }: LevelMessage): void {
    if (quantity > 0) this.sides[side].set(price, quantity);
    else this.sides[side].delete(price);
  }

  private levels(side: "buy" | "sell"): BookLevel[] {
    const levels = Array.from(this.sides[side], ([price, quantity]) => ({ price, quantity }));
    return levels.sort((a, b) => Number(a.price) - Number(b.price));
  }
}
