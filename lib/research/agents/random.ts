import { seedOf } from "../../engine/random.ts";

/** A seeded random generator. Each name has its own sequence, so one symbol's draws never affect another's. */
export class Random {
  private state: number;

  constructor(seed: number, name: string) {
    this.state = seedOf(`${seed} ${name}`);
  }

  /** Above 0 and below 1, by Marsaglia's xorshift. */
  fraction(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.fraction();
  }

  /** A standard normal, by Box and Muller. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.fraction())) * Math.cos(2 * Math.PI * this.fraction());
  }

  /** Whole round lots, mostly a little below `usual` shares and now and then far above. */
  lots(usual: number): number {
    return 100 * Math.min(1_000, Math.max(1, Math.round((usual / 100) * Math.exp(0.7 * this.normal() - 0.25))));
  }

  /** The sizes of about `expected` orders. Above `maxExpected` the sizes grow instead, so a fast clock adds no work. */
  arrivals(expected: number, usualShares: number, maxExpected = 3): number[] {
    const mean = Math.min(expected, maxExpected);
    const sizes: number[] = [];
    const gap = () => -Math.log(this.fraction());
    for (let wait = gap(); wait < mean; wait += gap()) {
      sizes.push(this.lots((usualShares * expected) / mean));
    }
    return sizes;
  }
}
