// The auction collars of a trading pause or a market-wide halt.

import type { HaltCross } from "../crosses/halt-cross.ts";
import { clearingPrice, marketSide } from "../crosses/price-search.ts";
import type { BuyOrSell } from "../events.ts";
import type { Ticks } from "../ticks.ts";
import { CENT, DOLLAR, type Price } from "../units.ts";
import type { Collars } from "./halt.ts";

/** Rules 4120(c)(10)(A)(ii) and 4121(d)(1)(B): 5% of the reference price, or $0.15 up to $3. */
export function widened(ticks: Ticks, collars: Collars, side: BuyOrSell): Collars {
  const { reference, lower, upper } = collars;
  const step = reference <= 3 * DOLLAR ? 15 * CENT : Math.round((reference * 5) / 100 / CENT) * CENT;
  if (side === "buy") return { ...collars, upper: ticks.nearest(upper + step) };
  return { ...collars, lower: ticks.nearest(Math.max(ticks.up(1), lower - step)) };
}

export function collarsAround(ticks: Ticks, reference: Price): Collars {
  return widened(ticks, widened(ticks, { reference, lower: reference, upper: reference }, "buy"), "sell");
}

/** After a limit state at one band, the other band is the other collar. */
export function collarsAfterLimit(
  ticks: Ticks,
  { lower, upper }: { lower: Price; upper: Price },
  side: BuyOrSell,
): Collars {
  return widened(ticks, { reference: side === "buy" ? upper : lower, lower, upper }, side);
}

/** Rules 4120(c)(10)(E) and 4121(d)(4): the side with an order imbalance, if any. */
export function collarImbalanceSide(collars: Collars | null, { curves, chosen }: HaltCross): BuyOrSell | null {
  const price = clearingPrice(curves, chosen);
  if (price === null || collars === null) return marketSide(curves, chosen);
  return price > collars.upper ? "buy" : price < collars.lower ? "sell" : null;
}
