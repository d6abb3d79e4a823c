// Why an order fares otherwise under two editions, judged at the instant when it first does.
import type { Edition } from "../../engine/index.ts";
import { RULEBOOKS } from "../../engine/rulebooks/editions.ts";
import { addReasons, differ, type Reason, reasonOf } from "./differences.ts";
import type { EditionRun } from "./edition-run.ts";
import type { FollowedOrder } from "./followed-order.ts";
import { discretion, outOfHours, paused, priority, quoteUpkeep, routing, unprotectedQuotes } from "./principles.ts";

export type Pair = readonly [EditionRun, EditionRun];

/** These cancel what did not trade, and do not say why it did not. */
const LEFTOVERS = new Set(["immediateOrCancel", "crossOver", "unknownOrder"]);
/** These depend on the other markets' quotes. */
const OF_AWAY_QUOTES = new Set(["protectedQuote", "pegged", "noPegPrice"]);

function parts(order: FollowedOrder, [a, b]: Pair): boolean {
  const turns = [a, b].map(({ rulebook }) => ({ ...order.turn(rulebook), causes: undefined }));
  return order.wasLevel(a.rulebook, b.rulebook) && differ(turns);
}

function causesOf(order: FollowedOrder, rulebook: Edition, other: Edition): Reason[] {
  const { causes, routedTo, open } = order.turn(rulebook);
  const theirs = order.turn(other);
  const routes = routedTo.filter((venue) => !theirs.routedTo.includes(venue));
  const isOfAwayQuotes = causes.some(({ reason }) => OF_AWAY_QUOTES.has(reason)) && RULEBOOKS[rulebook].protectsQuotes;
  const isRenewed = order.isQuote && open > order.outcome(rulebook).open && theirs.open === order.outcome(other).open;
  return [
    ...(isRenewed && theirs.rejected.length === 0 ? quoteUpkeep(rulebook) : []),
    ...causes.map((cause) => reasonOf(rulebook, cause)),
    ...routes.flatMap((venue) => routing(rulebook, venue)),
    ...(isOfAwayQuotes ? unprotectedQuotes(other) : []),
  ];
}

/** Why it could not trade under this edition, while it did under the other. */
function standstill(order: FollowedOrder, { rulebook, statuses }: EditionRun, other: Edition): Reason[] {
  const [status, accepted] = [statuses.get(order.symbol), order.accepted.get(rulebook)];
  const tradesThere = order.turn(other).fills.some(({ cross }) => cross === undefined);
  if (status === undefined || accepted === undefined || !tradesThere || order.turn(rulebook).fills.length > 0)
    return [];
  return status.halted ? paused(rulebook, status) : outOfHours(rulebook, accepted.timeInForce, status);
}

function ownReasons(order: FollowedOrder, [a, b]: Pair): Reason[] {
  return [
    ...causesOf(order, a.rulebook, b.rulebook),
    ...causesOf(order, b.rulebook, a.rulebook),
    ...standstill(order, a, b.rulebook),
    ...standstill(order, b, a.rulebook),
  ];
}

/** The orders were alike under both editions, so the matching itself differs. */
function matchingReasons(orders: readonly FollowedOrder[], editions: readonly Edition[]): Reason[] {
  const hasDiscretion = orders.some(({ terms }) => terms?.discretionPrice ?? terms?.discretionPeg);
  return editions.flatMap(hasDiscretion ? discretion : priority);
}

/** What else sets two editions apart at one instant. */
export interface Circumstances {
  readonly ofCross: readonly Reason[];
  /** Why one of them rejects a command that names no order. */
  readonly refusal: Reason | undefined;
}

function directReasons(order: FollowedOrder, pair: Pair, { ofCross, refusal }: Circumstances): Reason[] {
  const turns = pair.map(({ rulebook }) => order.turn(rulebook));
  const fills = turns.map((turn) => turn.fills);
  const own = ownReasons(order, pair).filter(({ reason }) => !LEFTOVERS.has(reason));
  if (refusal !== undefined && order.isQuote) return [refusal];
  const rejecting = pair.filter((_, index) => turns[index]?.rejected.length).map(({ rulebook }) => rulebook);
  if (rejecting.length === 1) return own.filter(({ rulebook }) => rulebook === rejecting[0]);
  return differ(fills) && fills.flat().some(({ cross }) => cross) ? [...ofCross, ...own] : own;
}

/**
 * Gives reasons to those of one instant's orders that part here: an event's own cause, the hours or the cross; else the
 * reasons of the orders that it met, or would have; else the rules of matching.
 */
export function explainOrders(orders: readonly FollowedOrder[], pair: Pair, circumstances: Circumstances): void {
  const [a, b] = [pair[0].rulebook, pair[1].rulebook];
  const unexplained = new Set<FollowedOrder>();
  const sources = new Set(orders.filter((order) => order.wasParted(a, b)));
  for (const order of orders.filter((each) => parts(each, pair))) {
    const reasons = directReasons(order, pair, circumstances);
    addReasons(order.reasons, reasons);
    (reasons.length > 0 ? sources : unexplained).add(order);
  }
  if (unexplained.size === 0) return;
  const trades = (order: FollowedOrder) => order.turn(a).fills.length + order.turn(b).fills.length > 0;
  const traders = [...sources].filter(trades);
  const followed = circumstances.refusal ? [circumstances.refusal] : [];
  for (const source of traders.length > 0 ? traders : sources) addReasons(followed, source.handedDown(a, b));
  for (const order of unexplained) {
    const otherwise = trades(order) ? matchingReasons(orders, [a, b]) : ownReasons(order, pair);
    addReasons(order.reasons, followed.length > 0 ? followed : otherwise);
  }
}
