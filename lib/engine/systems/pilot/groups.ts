import { BUY, SELL } from "../../prices.ts";
import type { Rulebook } from "../../rulebooks/rulebook.ts";
import { PENNIES, Ticks } from "../../ticks.ts";
import { CENT, type Price } from "../../units.ts";
import type { PilotGroup } from "./types.ts";

class Nickels extends Ticks {
  /** At a low price the nearest nickel is the reference itself, which would leave the price no room to move. */
  override band(reference: Price, offset: number): Price {
    const nearest = super.band(reference, offset);
    if (offset > 0) return Math.max(nearest, this.behind(SELL, reference));
    return Math.max(this.up(1), Math.min(nearest, this.behind(BUY, reference)));
  }
}

const NICKELS = new Nickels("4770(d)(1)", 5 * CENT);

/** Rule 4770(c)(1) to (3): every test group quotes in nickels, even below $1, and the second and third trade in them. */
export function incrementsOf(group: PilotGroup): Pick<Rulebook, "ticks" | "midpointTicks" | "tradesOnTicks"> {
  return {
    ticks: group === "control" ? PENNIES : NICKELS,
    midpointTicks: PENNIES,
    tradesOnTicks: group === 2 || group === 3,
  };
}
