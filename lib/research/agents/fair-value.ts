import type { Price } from "../../engine/units.ts";
import type { Random } from "./random.ts";

const SECONDS_A_SESSION = 23_400;
const TREND_SECONDS = 120;

/** What a share is worth: a random walk, drawn gently back to where the day began. */
export class FairValue {
  price: Price;
  private average: Price;
  private readonly anchor: Price;
  private readonly volatility: number;
  private readonly dice: Random;

  constructor(anchor: Price, volatility: number, dice: Random) {
    this.price = this.average = this.anchor = anchor;
    this.volatility = volatility;
    this.dice = dice;
  }

  /** How far the price is above its recent average, in standard deviations. */
  get trend(): number {
    return Math.log(this.price / this.average) / this.deviationOver(TREND_SECONDS / 2);
  }

  walk(seconds: number): void {
    const pull = (Math.log(this.anchor / this.price) * seconds) / SECONDS_A_SESSION;
    this.price *= Math.exp(pull + this.deviationOver(seconds) * this.dice.normal());
    this.average += (this.price - this.average) * (1 - Math.exp(-seconds / TREND_SECONDS));
  }

  /** Someone else's trade, or a cross, is news. */
  heed(sale: Price): void {
    this.price += (sale - this.price) / 2;
  }

  private deviationOver(seconds: number): number {
    return this.volatility * Math.sqrt(seconds / SECONDS_A_SESSION);
  }
}
