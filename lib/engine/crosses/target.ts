// The price from which the last tie-break measures.

import { midpointOf, nationalInside } from "../book/inside.ts";
import type { Market } from "../market.ts";
import type { Price } from "../units.ts";

/** A cross may trade at its target. So where trades keep to the ticks, the target does too (Rule 4770(c)(2)(B)). */
export function permittedTarget(market: Market, target: Price | null): Price | null {
  const { tradesOnTicks, ticks } = market.rules;
  if (!tradesOnTicks || target === null) return target;
  return market.state.halt === null && target === midpointOf(nationalInside(market)) ? target : ticks.nearest(target);
}
