import { type CrossKind, type Edition, MILLISECOND } from "../../engine/index.ts";
import { RULEBOOKS } from "../../engine/rulebooks/editions.ts";
import type { MarketEventOf } from "../../protocol/events.ts";
import { addReasons, type CrossDifference, differ, type Reason } from "./differences.ts";
import { allocation, haltLength, lateOrders, noCross, tieBreak, tradingHalt } from "./implicit-rules.ts";
import type { RunPair } from "./order-reasons.ts";
import type { TrackedOrder } from "./tracked-order.ts";

/** Every edition begins with these steps, so a difference in them means that the crosses had different orders. */
const COMMON_STEPS = new Set(["mostSharesExecuted", "leastImbalance"]);

function reaches({ terms }: TrackedOrder, price: string): boolean {
  if (terms === undefined) return false;
  return terms.price === null || (+terms.price - +price) * (terms.side === "buy" ? 1 : -1) >= 0;
}

function isLate({ terms }: TrackedOrder, rulebook: Edition, open: string): boolean {
  if (terms === undefined || RULEBOOKS[rulebook].timesInForce[terms.timeInForce]?.inForceIn.preMarket) return false;
  return (Date.parse(open) - Date.parse(terms.time)) * MILLISECOND <= RULEBOOKS[rulebook].opening.lateBefore;
}

/** Why the two editions bring different orders to the cross, or count them differently. */
function interestReasons(cross: CrossDifference, a: Edition, b: Edition, orders: readonly TrackedOrder[]): Reason[] {
  const held = [cross.results[a], cross.results[b]].filter((result) => !!result);
  const isOnOtherCross = ({ terms }: TrackedOrder) =>
    (/^(MOO|LOO|OIO)$/.test(terms?.orderType ?? "") && cross.kind !== "open") ||
    (/^(MOC|LOC|IO)$/.test(terms?.orderType ?? "") && cross.kind !== "close");
  const eligible = orders.filter((order) => !isOnOtherCross(order) && held.some(({ price }) => reaches(order, price)));
  const reasons: Reason[] = [];
  for (const order of eligible) if (order.hadDiverged(a, b)) addReasons(reasons, order.inheritedReasons(a, b));
  const treatsLateOrdersDifferently =
    cross.kind === "open" && RULEBOOKS[a].opening.lateOrders !== RULEBOOKS[b].opening.lateOrders;
  const hasLate =
    treatsLateOrdersDifferently && eligible.some((order) => held.some(({ time }) => isLate(order, a, time)));
  return hasLate ? [...lateOrders(a), ...lateOrders(b), ...reasons] : reasons;
}

function tieBreaks({ symbol, results }: CrossDifference, pair: RunPair): Reason[] {
  return pair.flatMap(({ rulebook, explanations }, index) => {
    const [own, found] = [results[rulebook], explanations.get(symbol)];
    const other = results[pair[1 - index]?.rulebook as Edition];
    return own && other && found?.time === own.time && own.price !== other.price
      ? tieBreak(rulebook, found, other.price)
      : [];
  });
}

/** Why one edition holds no cross at this instant, while the other does. */
function timingReasons({ symbol, kind, results }: CrossDifference, pair: RunPair): Reason[] {
  if (!differ(pair.map(({ rulebook }) => results[rulebook]?.time))) return [];
  const lacking = pair.flatMap(({ rulebook }) => (results[rulebook] ? [] : noCross(rulebook, kind)));
  if (lacking.length > 0) return lacking;
  const isHeld = pair.map(({ rulebook, statuses }) => results[rulebook] || statuses.get(symbol)?.halted);
  if (kind === "halt" || kind === "ipo")
    return isHeld.every(Boolean) ? pair.flatMap(({ rulebook }) => haltLength(rulebook, kind)) : [];
  return pair.flatMap(({ rulebook, statuses }) => {
    const status = statuses.get(symbol);
    return status?.halted ? tradingHalt(rulebook, status) : [];
  });
}

/** The crosses of all editions, matched by symbol, day, kind and order within the day. */
export class Crosses {
  private readonly rulebooks: readonly Edition[];
  private readonly byDay = new Map<string, CrossDifference[]>();

  constructor(rulebooks: readonly Edition[]) {
    this.rulebooks = rulebooks;
  }

  add(rulebook: Edition, { symbol, kind, time, quantity, price }: MarketEventOf<"cross">): CrossDifference {
    const date = time.slice(0, 10);
    const key = `${date} ${symbol} ${kind}`;
    const ofDay = this.byDay.get(key) ?? [];
    const cross = ofDay.find(({ results }) => !results[rulebook]) ?? this.createCross(symbol, kind, date);
    if (!ofDay.includes(cross)) this.byDay.set(key, [...ofDay, cross]);
    cross.results[rulebook] = { time, quantity, price };
    return cross;
  }

  /** Why the cross differs between two editions or, if it does not, why it might fill different orders. */
  explain(cross: CrossDifference, pair: RunPair, orders: readonly TrackedOrder[]): Reason[] {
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
    return [...this.byDay.values()].flat().filter(({ results }) => differ(Object.values(results)));
  }

  private createCross(symbol: string, kind: CrossKind, date: string): CrossDifference {
    const results = Object.fromEntries(this.rulebooks.map((rulebook) => [rulebook, null]));
    return { symbol, kind, date, results, reasons: [] };
  }
}
