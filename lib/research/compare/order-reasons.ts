// Explains why an order's outcome differs between two editions, at the instant when it first does.

import type { Edition } from "../../engine/index.ts";
import { RULEBOOKS } from "../../engine/rulebooks/editions.ts";
import { addReasons, differ, type Reason, reasonOf } from "./differences.ts";
import type { EditionRun } from "./edition-run.ts";
import {
  discretion,
  outOfHours,
  priority,
  quoteRenewal,
  routing,
  tradingHalt,
  unprotectedQuotes,
} from "./implicit-rules.ts";
import type { TrackedOrder } from "./tracked-order.ts";

export type RunPair = readonly [EditionRun, EditionRun];

/** These cancel what did not trade, and do not say why it did not. */
const UNINFORMATIVE_REASONS = new Set(["immediateOrCancel", "crossOver", "unknownOrder"]);
/** These depend on the other markets' quotes. */
const AWAY_QUOTE_REASONS = new Set(["protectedQuote", "pegged", "noPegPrice"]);

function divergesNow(order: TrackedOrder, [a, b]: RunPair): boolean {
  const changes = [a, b].map(({ rulebook }) => ({ ...order.changes(rulebook), causes: undefined }));
  return order.hadSameOpenShares(a.rulebook, b.rulebook) && differ(changes);
}

function causesOf(order: TrackedOrder, rulebook: Edition, other: Edition): Reason[] {
  const { causes, routedTo, open } = order.changes(rulebook);
  const theirs = order.changes(other);
  const routes = routedTo.filter((venue) => !theirs.routedTo.includes(venue));
  const dependsOnAwayQuotes =
    causes.some(({ reason }) => AWAY_QUOTE_REASONS.has(reason)) && RULEBOOKS[rulebook].protectsQuotes;
  const isRenewed = order.isQuote && open > order.outcome(rulebook).open && theirs.open === order.outcome(other).open;
  return [
    ...(isRenewed && theirs.rejected.length === 0 ? quoteRenewal(rulebook) : []),
    ...causes.map((cause) => reasonOf(rulebook, cause)),
    ...routes.flatMap((venue) => routing(rulebook, venue)),
    ...(dependsOnAwayQuotes ? unprotectedQuotes(other) : []),
  ];
}

/** Why it could not trade under this edition, while it did under the other. */
function noTradeReasons(order: TrackedOrder, { rulebook, statuses }: EditionRun, other: Edition): Reason[] {
  const [status, accepted] = [statuses.get(order.symbol), order.accepted.get(rulebook)];
  const tradesThere = order.changes(other).fills.some(({ cross }) => cross === undefined);
  if (status === undefined || accepted === undefined || !tradesThere || order.changes(rulebook).fills.length > 0)
    return [];
  return status.halted ? tradingHalt(rulebook, status) : outOfHours(rulebook, accepted.timeInForce, status);
}

function ownReasons(order: TrackedOrder, [a, b]: RunPair): Reason[] {
  return [
    ...causesOf(order, a.rulebook, b.rulebook),
    ...causesOf(order, b.rulebook, a.rulebook),
    ...noTradeReasons(order, a, b.rulebook),
    ...noTradeReasons(order, b, a.rulebook),
  ];
}

/** The orders were the same under both editions, so the matching itself differs. */
function matchingReasons(orders: readonly TrackedOrder[], editions: readonly Edition[]): Reason[] {
  const hasDiscretion = orders.some(({ terms }) => terms?.discretionPrice ?? terms?.discretionPeg);
  return editions.flatMap(hasDiscretion ? discretion : priority);
}

/** What else sets two editions apart at one instant. */
export interface InstantContext {
  readonly crossReasons: readonly Reason[];
  /** Why one of them rejects a command that names no order. */
  readonly rejection: Reason | undefined;
}

function directReasons(order: TrackedOrder, pair: RunPair, { crossReasons, rejection }: InstantContext): Reason[] {
  const changes = pair.map(({ rulebook }) => order.changes(rulebook));
  const fills = changes.map((change) => change.fills);
  const own = ownReasons(order, pair).filter(({ reason }) => !UNINFORMATIVE_REASONS.has(reason));
  if (rejection !== undefined && order.isQuote) return [rejection];
  const rejecting = pair.filter((_, index) => changes[index]?.rejected.length).map(({ rulebook }) => rulebook);
  if (rejecting.length === 1) return own.filter(({ rulebook }) => rulebook === rejecting[0]);
  return differ(fills) && fills.flat().some(({ cross }) => cross) ? [...crossReasons, ...own] : own;
}

/**
 * Adds reasons to each order that diverges at this instant. It uses the first of these that applies: an event's own
 * cause, the hours or the cross; the reasons of the orders that it met or would have met; the rules of matching.
 */
export function explainOrders(orders: readonly TrackedOrder[], pair: RunPair, context: InstantContext): void {
  const [a, b] = [pair[0].rulebook, pair[1].rulebook];
  const unexplained = new Set<TrackedOrder>();
  const sources = new Set(orders.filter((order) => order.hadDiverged(a, b)));
  for (const order of orders.filter((each) => divergesNow(each, pair))) {
    const reasons = directReasons(order, pair, context);
    addReasons(order.reasons, reasons);
    (reasons.length > 0 ? sources : unexplained).add(order);
  }
  if (unexplained.size === 0) return;
  const trades = (order: TrackedOrder) => order.changes(a).fills.length + order.changes(b).fills.length > 0;
  const traders = [...sources].filter(trades);
  const inherited = context.rejection ? [context.rejection] : [];
  for (const source of traders.length > 0 ? traders : sources) addReasons(inherited, source.inheritedReasons(a, b));
  for (const order of unexplained) {
    const fallback = trades(order) ? matchingReasons(orders, [a, b]) : ownReasons(order, pair);
    addReasons(order.reasons, inherited.length > 0 ? inherited : fallback);
  }
}
