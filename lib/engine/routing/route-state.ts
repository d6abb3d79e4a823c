// What is kept about a routed order while its shares are at other markets.

import type { CancelCommand, ReplaceCommand, RouteInstruction } from "../commands.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";
import type { Instant } from "../time.ts";
import type { Price, Shares } from "../units.ts";
import type { Step, Strategy } from "./strategies.ts";

/** Shares that are at one other market. */
export interface Leg {
  readonly routeId: number;
  readonly venue: string;
  /** Whether the market answers through the router. If not, it is simulated. */
  readonly linked: boolean;
  readonly instruction: RouteInstruction;
  readonly price: Price | null;
  readonly iso: boolean;
  readonly quantity: Shares;
  /** How many of them a linked market's quote stood for, as they left. */
  readonly quoted: Shares;
  readonly executed: Shares;
  readonly isRecalled: boolean;
  /** Whether it ends of itself if it is not answered, as an ITS commitment does. */
  readonly expires?: boolean;
}

/** A routed order while it is away, stored as `notes.trip`. Its shares that are in no leg wait with it. */
export interface RouteState {
  readonly legs: readonly Leg[];
  /** The member's requests, which wait for its return. */
  readonly requests: readonly (CancelCommand | ReplaceCommand)[];
  /** Why it is to be cancelled on its return, if it is. */
  readonly ending: Cause | null;
}

/** A leg that timed out. What it still executes is an error position (Rule 4758(d)(2)). */
export interface LapsedLeg extends Pick<Leg, "routeId" | "venue" | "quantity"> {
  readonly mpid: string;
  readonly clientOrderId: string;
  readonly orderId: number;
  readonly side: Order["side"];
  executed: Shares;
}

export function strategyOf({ rules }: Market, { attributes: { route } }: Order): Strategy | undefined {
  return route === undefined ? undefined : rules.routing.strategies[route];
}

export function isRoutingHour({ now }: Market, { hours }: Strategy): boolean {
  return hours === undefined || (now.nanos >= hours[0] && now.nanos < hours[1]);
}

/** Whether the order goes to the market that it names without checking our book. */
export function goesStraightAway(market: Market, order: Order): boolean {
  return strategyOf(market, order)?.steps[0] === "directed";
}

export function stepsOf(strategy: Strategy, order: Order): readonly Step[] {
  return (order.attributes.bookFirst ? strategy.bookFirst : undefined) ?? strategy.steps;
}

export function isImmediate({ instruction }: Pick<Leg, "instruction">): boolean {
  return instruction === "immediate" || instruction === "midpoint";
}

export function isForAuction({ instruction }: Pick<Leg, "instruction">): boolean {
  return instruction === "open" || instruction === "reopen" || instruction === "close";
}

export function legsOf(order: Order): readonly Leg[] {
  return order.notes.trip?.legs ?? [];
}

export function updateRouteState(market: Market, order: Order, change: Partial<RouteState>): void {
  order.note({ trip: { legs: [], requests: [], ending: null, ...order.notes.trip, ...change } });
  market.orders.touch(order);
}

/** A `change` of null removes the leg. */
export function updateLeg(market: Market, order: Order, { routeId }: Leg, change: Partial<Leg> | null): void {
  const legs = legsOf(order).flatMap((leg) => (leg.routeId !== routeId ? leg : change ? { ...leg, ...change } : []));
  updateRouteState(market, order, { legs });
}

/** Starts, or ends, the wait for the other markets' answer. */
export function expectAnswer(market: Market, order: Order, answerBy: Instant | undefined): void {
  order.note({ answerBy });
  market.orders.touch(order);
  market.routeDeadlines.watch(order);
  if (answerBy !== undefined) market.wakeBy(answerBy);
}
