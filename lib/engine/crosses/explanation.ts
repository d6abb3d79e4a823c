import type { CrossKind, ExplainedStep } from "../events.ts";
import type { Market } from "../market.ts";
import type { Price } from "../units.ts";
import type { Candidate, Curves } from "./curves.ts";
import { applyTieBreak, candidatesOf, type PriceSearch } from "./price-search.ts";

/** Neighbouring candidates make one range, as every tick between them ties with them. */
function rangesOf(kept: readonly Candidate[], all: readonly Candidate[]): ExplainedStep["kept"] {
  const ranges: { low: Price; high: Price }[] = [];
  const isKept = new Set(kept);
  for (const [index, candidate] of all.entries()) {
    if (!isKept.has(candidate)) continue;
    const last = isKept.has(all[index - 1] as Candidate) ? ranges.at(-1) : undefined;
    if (last === undefined) ranges.push({ low: candidate.price, high: candidate.price });
    else last.high = candidate.price;
  }
  return ranges;
}

/** Tells the operator the supply and demand at each entered price, and the prices that each step kept. */
export function explainCross(
  market: Market,
  kind: CrossKind,
  curves: Curves,
  search: PriceSearch,
  preview = false,
): void {
  const { within } = search;
  const all = candidatesOf(curves, { ...search, within: undefined });
  const allowed = within === undefined ? all : candidatesOf(curves, search);
  const steps: ExplainedStep[] =
    within === undefined ? [] : [{ name: "withinThreshold", kept: rangesOf(allowed, allowed) }];
  let tied = allowed;
  for (const tieBreak of search.tieBreaks) {
    tied = applyTieBreak(tied, tieBreak, search.target);
    steps.push({ name: tieBreak.name, kept: rangesOf(tied, allowed) });
  }
  const last = tied.at(-1);
  const chosen = last?.executed ? last : undefined;
  const entered = new Set([...curves.demand.prices, ...curves.supply.prices]);
  const shown = [
    ...all.filter(({ price }) => entered.has(price) && price !== chosen?.price),
    ...(chosen ? [chosen] : []),
  ];
  const levels = shown
    .sort((a, b) => b.price - a.price)
    .map(({ price, buy, sell, executed, imbalance }) => ({
      price,
      demand: buy.total,
      supply: sell.total,
      executed,
      imbalance,
    }));
  market.announce({
    type: "explanation",
    preview,
    kind,
    price: chosen?.price ?? null,
    target: search.target,
    levels,
    steps,
  });
}
