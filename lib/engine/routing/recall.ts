import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";
import { after, type Instant, MILLISECOND, type Nanos } from "../time.ts";
import { expectAnswer, isImmediate, type Leg, legsOf, updateLeg, updateRouteState } from "./route-state.ts";

export function answerDeadline({ now, rules }: Market, wait: Nanos = rules.routeTimeoutMillis * MILLISECOND): Instant {
  return after(now, wait);
}

/** The leg is over, and what it has not executed is the order's again. */
export function endLeg(market: Market, order: Order, leg: Leg): void {
  updateLeg(market, order, leg, null);
  const { routeId, venue, quantity, executed } = leg;
  if (executed < quantity)
    market.announce({ type: "returned", ...order.names, routeId, venue, quantity: quantity - executed });
}

/** Asks for an order's shares back. A simulated market gives them at once. True if a linked one has yet to answer. */
export function recall(market: Market, order: Order): boolean {
  for (const leg of legsOf(order)) {
    // What a request leaves of an order that rested elsewhere goes through its steps again.
    if (leg.instruction === "resting") order.note({ routeStep: undefined });
    if (!leg.linked) endLeg(market, order, leg);
    else if (!leg.isRecalled && !isImmediate(leg)) {
      updateLeg(market, order, leg, { isRecalled: true });
      market.announce({ type: "recalled", ...order.names, routeId: leg.routeId, venue: leg.venue });
      expectAnswer(market, order, answerDeadline(market));
    }
  }
  return legsOf(order).length > 0;
}

/** Shares that are away may be executing, so they cannot be cancelled until they are back. True if so. */
export function defersCancel(market: Market, order: Order, cause: Cause): boolean {
  if (!recall(market, order)) return false;
  updateRouteState(market, order, { ending: order.notes.trip?.ending ?? cause });
  return true;
}
