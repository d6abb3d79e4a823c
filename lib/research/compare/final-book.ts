import type { Edition } from "../../engine/index.ts";
import type { MarketEventOf } from "../../protocol/events.ts";
import { addReasons, differ, type LevelDifference, type Piece, pairsOf, type Reason } from "./differences.ts";
import type { EditionRun } from "./edition-run.ts";
import { outOfHours, priority, reserve } from "./implicit-rules.ts";
import { stableOrderId, type TrackedOrder } from "./tracked-order.ts";

type FindOrder = (piece: Piece) => TrackedOrder | undefined;

/** Why an order rests differently in two editions' books, although its price and open shares are the same. */
function restingReasons(order: TrackedOrder, runs: readonly EditionRun[]): Reason[] {
  return pairsOf(runs).flatMap((pair) => {
    const resting = pair.map(({ rulebook }) => order.outcome(rulebook).resting);
    if (order.hadDiverged(pair[0].rulebook, pair[1].rulebook) || !differ(resting)) return [];
    if (resting.every((pieces) => pieces.length > 0)) {
      const isAtOnePrice = !differ(resting.flat().map(({ price }) => price));
      const hasReserve = order.isQuote || order.terms?.displayQuantity !== undefined;
      return isAtOnePrice && hasReserve ? pair.flatMap(({ rulebook }) => reserve(rulebook)) : [];
    }
    return pair.flatMap(({ rulebook, statuses }) => {
      if (rulebook === "evi") return priority(rulebook);
      const [status, accepted] = [statuses.get(order.symbol), order.accepted.get(rulebook)];
      return status && accepted ? outOfHours(rulebook, accepted.timeInForce, status) : [];
    });
  });
}

function levelsOf(symbol: string, side: "buy" | "sell", queues: ReadonlyMap<Edition, readonly Piece[]>) {
  const levels = new Map<string, LevelDifference>();
  for (const [rulebook, pieces] of queues) {
    for (const piece of pieces) {
      const { price } = piece;
      const empty = () => Object.fromEntries([...queues.keys()].map((each) => [each, []]));
      const level: LevelDifference = levels.get(price) ?? { symbol, side, price, results: empty(), reasons: [] };
      levels.set(price, level);
      level.results[rulebook]?.push({ ...piece, clientOrderId: stableOrderId(piece.clientOrderId) });
    }
  }
  return [...levels.values()].sort((a, b) => (+a.price - +b.price) * (side === "buy" ? -1 : 1));
}

function explainLevel(level: LevelDifference, rulebooks: readonly Edition[], find: FindOrder): void {
  const orders = new Set(Object.values(level.results).flat().map(find));
  for (const order of orders) {
    if (order === undefined || !differ(rulebooks.map((rulebook) => order.outcome(rulebook).resting))) continue;
    for (const [a, b] of pairsOf(rulebooks)) addReasons(level.reasons, order.inheritedReasons(a, b));
  }
  if (level.reasons.length === 0) addReasons(level.reasons, rulebooks.flatMap(priority));
}

/** The prices at which a symbol's final books differ. Also records in each open order where it rests. */
export function compareBooks(symbol: string, runs: readonly EditionRun[], find: FindOrder): LevelDifference[] {
  const books = runs.map((run) => ({
    rulebook: run.rulebook,
    ...(run.apply({ type: "book", symbol }).findLast(({ type }) => type === "book") as MarketEventOf<"book">),
  }));
  const resting = new Set<TrackedOrder>();
  for (const { rulebook, bids, asks } of books) {
    for (const piece of [...bids, ...asks]) {
      const order = find(piece);
      if (order === undefined) continue;
      const { quantity, price, displayPrice } = piece;
      order.outcome(rulebook).resting.push({ quantity, price, displayPrice });
      resting.add(order);
    }
  }
  for (const order of resting) addReasons(order.reasons, restingReasons(order, runs));
  const levels = [
    ...levelsOf(symbol, "buy", new Map(books.map(({ rulebook, bids }) => [rulebook, bids]))),
    ...levelsOf(symbol, "sell", new Map(books.map(({ rulebook, asks }) => [rulebook, asks]))),
  ].filter(({ results }) => differ(Object.values(results)));
  const rulebooks = runs.map(({ rulebook }) => rulebook);
  for (const level of levels) explainLevel(level, rulebooks, find);
  return levels;
}
