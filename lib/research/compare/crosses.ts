import { type CrossKind, type Edition, MILLISECOND } from "../../engine/index.ts";
import { RULEBOOKS } from "../../engine/rulebooks/editions.ts";
import type { MarketEventOf } from "../../protocol/events.ts";
import { addReasons, type CrossDifference, differ, type Reason } from "./differences.ts";
import type { FollowedOrder } from "./followed-order.ts";
import type { Pair } from "./order-reasons.ts";
import { allocation, haltLength, lateOrders, noCross, paused, tieBreak } from "./principles.ts";

/** Every edition begins with these steps, so a price that loses there was searched for among other orders. */
const COMMON_STEPS = new Set(["mostSharesExecuted", "leastImbalance"]);

function reaches({ terms }: FollowedOrder, price: string): boolean {
  if (terms === undefined) return false;
  return terms.price === null || (+terms.price - +price) * (terms.side === "buy" ? 1 : -1) >= 0;
}

function isLate({ terms }: FollowedOrder, rulebook: Edition, open: string): boolean {
  if (terms === undefined || RULEBOOKS[rulebook].timesInForce[terms.timeInForce]?.inForceIn.preMarket) return false;
  return (Date.parse(open) - Date.parse(terms.time)) * MILLISECOND <= RULEBOOKS[rulebook].opening.lateBefore;
}

/** Why the two editions bring other orders to the cross, or count them otherwise. */
function interestReasons(cross: CrossDifference, a: Edition, b: Edition, orders: readonly FollowedOrder[]): Reason[] {
  const held = [cross.results[a], cross.results[b]].filter((result) => !!result);
  const isOnOtherCross = ({ terms }: FollowedOrder) =>
    (/^(MOO|LOO|OIO)$/.test(terms?.orderType ?? "") && cross.kind !== "open") ||
    (/^(MOC|LOC|IO)$/.test(terms?.orderType ?? "") && cross.kind !== "close");
  const eligible = orders.filter((order) => !isOnOtherCross(order) && held.some(({ price }) => reaches(order, price)));
  const reasons: Reason[] = [];
  for (const order of eligible) if (order.wasParted(a, b)) addReasons(reasons, order.handedDown(a, b));
  const countsOtherwise = cross.kind === "open" && RULEBOOKS[a].opening.lateOrders !== RULEBOOKS[b].opening.lateOrders;
  const hasLate = countsOtherwise && eligible.some((order) => held.some(({ time }) => isLate(order, a, time)));
  return hasLate ? [...lateOrders(a), ...lateOrders(b), ...reasons] : reasons;
}

function tieBreaks({ symbol, results }: CrossDifference, pair: Pair): Reason[] {
  return pair.flatMap(({ rulebook, explanations }, index) => {
    const [own, found] = [results[rulebook], explanations.get(symbol)];
    const other = results[pair[1 - index]?.rulebook as Edition];
    return own && other && found?.time === own.time && own.price !== other.price
      ? tieBreak(rulebook, found, other.price)
      : [];
  });
}

/** Why one edition holds no cross at this instant, while the other does. */
function timingReasons({ symbol, kind, results }: CrossDifference, pair: Pair): Reason[] {
  if (!differ(pair.map(({ rulebook }) => results[rulebook]?.time))) return [];
  const lacking = pair.flatMap(({ rulebook }) => (results[rulebook] ? [] : noCross(rulebook, kind)));
  if (lacking.length > 0) return lacking;
  const isHeld = pair.map(({ rulebook, statuses }) => results[rulebook] || statuses.get(symbol)?.halted);
  if (kind === "halt" || kind === "ipo")
    return isHeld.every(Boolean) ? pair.flatMap(({ rulebook }) => haltLength(rulebook, kind)) : [];
  return pair.flatMap(({ rulebook, statuses }) => {
    const status = statuses.get(symbol);
    return status?.halted ? paused(rulebook, status) : [];
  });
}

/** The crosses of all editions, matched by symbol, day, kind and turn. */
export class Crosses {
  private readonly rulebooks: readonly Edition[];
  private readonly held = new Map<string, CrossDifference[]>();

  constructor(rulebooks: readonly Edition[]) {
    this.rulebooks = rulebooks;
  }

  add(rulebook: Edition, { symbol, kind, time, quantity, price }: MarketEventOf<"cross">): CrossDifference {
    const date = time.slice(0, 10);
    const key = `${date} ${symbol} ${kind}`;
    const ofDay = this.held.get(key) ?? [];
    const cross = ofDay.find(({ results }) => !results[rulebook]) ?? this.begin(symbol, kind, date);
    if (!ofDay.includes(cross)) this.held.set(key, [...ofDay, cross]);
    cross.results[rulebook] = { time, quantity, price };
    return cross;
  }

  /** Why the cross differs between two editions or, if it does not, why it might fill other orders. */
  explain(cross: CrossDifference, pair: Pair, orders: readonly FollowedOrder[]): Reason[] {
    const [a, b] = [pair[0].rulebook, pair[1].rulebook];
    const interest = interestReasons(cross, a, b, orders);
    if (!differ([cross.results[a], cross.results[b]]))
      return interest.length > 0 ? interest : [...allocation(a, cross.kind), ...allocation(b, cross.kind)];
    const [steps, timing] = [tieBreaks(cross, pair), timingReasons(cross, pair)];
    const isDelayed = timing.some(({ reason }) => reason === "haltLength");
    const deciding = [...timing, ...steps.filter(({ reason }) => !COMMON_STEPS.has(reason))];
    const found = isDelayed ? deciding : [...deciding, ...interest];
    const reasons = found.length > 0 ? found : steps;
    addReasons(cross.reasons, reasons);
    return reasons;
  }

  differences(): CrossDifference[] {
    return [...this.held.values()].flat().filter(({ results }) => differ(Object.values(results)));
  }

  private begin(symbol: string, kind: CrossKind, date: string): CrossDifference {
    const results = Object.fromEntries(this.rulebooks.map((rulebook) => [rulebook, null]));
    return { symbol, kind, date, results, reasons: [] };
  }
}
