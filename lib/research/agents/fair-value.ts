import type { Price } from "../../engine/units.ts";
import type { Random } from "./random.ts";

const SECONDS_PER_SESSION = 23_400;
const TREND_SECONDS = 120;

/** What a share is worth: a random walk, which slowly reverts to the day's starting price. */
export class FairValue {
  price: Price;
  private average: Price;
  private readonly anchor: Price;
  private readonly volatility: number;
  private readonly random: Random;

  constructor(anchor: Price, volatility: number, random: Random) {
    this.price = this.average = this.anchor = anchor;
    this.volatility = volatility;
    this.random = random;
  }

  /** How far the price is above its recent average, in standard deviations. */
  get trend(): number {
    return Math.log(this.price / this.average) / this.deviationOver(TREND_SECONDS / 2);
  }

  walk(seconds: number): void {
    const reversion = (Math.log(this.anchor / this.price) * seconds) / SECONDS_PER_SESSION;
    this.price *= Math.exp(reversion + this.deviationOver(seconds) * this.random.normal());
    this.average += (this.price - this.average) * (1 - Math.exp(-seconds / TREND_SECONDS));
  }

  /** Moves halfway to the price of a cross, or of a trade that the bots did not cause. */
  moveToward(sale: Price): void {
    this.price += (sale - this.price) / 2;
  }

  private deviationOver(seconds: number): number {
    return this.volatility * Math.sqrt(seconds / SECONDS_PER_SESSION);
  }
}
