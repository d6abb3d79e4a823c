import type uPlot from "uplot";
import { axis } from "../components/chart.tsx";
import { formatPrice } from "../format.ts";

const PRICE_STEPS = [0.0001, 0.001, 0.01, 0.1, 1, 10, 100, 1000, 10_000].flatMap((step) => [step, 2 * step, 5 * step]);

export function priceAxis(): uPlot.Axis {
  return axis({ side: 1, size: 58, space: 28, incrs: PRICE_STEPS, values: (_plot, splits) => splits.map(formatPrice) });
}

/** The prices with a margin, and a few ticks high even if they are all the same. */
export function priceRange(low: number, high: number): [number, number] {
  const margin = Math.max((high - low) * 0.12, high < 1 ? 0.0003 : 0.03);
  return [low - margin, high + margin];
}
