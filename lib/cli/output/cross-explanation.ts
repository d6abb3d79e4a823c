import { groupDigits } from "../../formats/text/counts.ts";
import type { MarketEventOf } from "../../protocol/events.ts";

const STEP_NAMES: Readonly<Record<string, string>> = {
  withinThreshold: "Within the threshold",
  mostSharesExecuted: "Most shares executed",
  leastImbalance: "Least imbalance",
  enteredPriceWithSharesLeft: "Entered price with shares left",
  nearestToTarget: "Nearest to",
  highestPrice: "Highest price",
};

function columns(cells: readonly string[]): string {
  return `  ${cells.map((cell) => cell.padStart(14)).join("")}`;
}

/** A cross's demand and supply at each price as a table, and then the prices that each step kept. */
export function explanationLines({
  symbol,
  kind,
  price,
  target,
  levels,
  steps,
}: MarketEventOf<"explanation">): string[] {
  const rows = levels.map((level) => {
    const imbalance =
      level.imbalance === 0 ? "0" : `${groupDigits(Math.abs(level.imbalance))} ${level.imbalance > 0 ? "buy" : "sell"}`;
    const cells = columns([level.price, ...[level.demand, level.supply, level.executed].map(groupDigits), imbalance]);
    return level.price === price ? `${cells}  <- the cross` : cells;
  });
  const stepLines = steps.map(({ name, kept }) => {
    const title = `${STEP_NAMES[name] ?? name}${name === "nearestToTarget" ? ` ${target ?? "nothing"}` : ""}:`;
    return `    ${title.padEnd(33)}${kept.map(({ low, high }) => (low === high ? low : `${low} to ${high}`)).join(", ")}`;
  });
  const heading = `  How ${symbol}'s ${kind} cross ${price === null ? "finds no price" : `finds ${price}`}`;
  return ["", heading, columns(["PRICE", "DEMAND", "SUPPLY", "EXECUTED", "IMBALANCE"]), ...rows, ...stepLines, ""];
}
