// The checks of size, price, hours and time-in-force that entry and replacement share.

import { because } from "../cause.ts";
import type { CancelCommand, ReplaceCommand } from "../commands.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { isValidPrice } from "../prices.ts";
import { hoursToday } from "../schedule/hours.ts";
import type { Ticks } from "../ticks.ts";
import { formatTimeOfDay, isBefore } from "../time.ts";
import { formatPrice, MAX_SHARES, type Price, type Shares } from "../units.ts";
import type { Order } from "./order.ts";

export const UNKNOWN_ORDER = because("unknownOrder", "4756(a)(3)", "no open order has this clientOrderId");

export function sizeRefusal(shares: Shares): Cause | undefined {
  if (Number.isInteger(shares) && shares >= 1 && shares <= MAX_SHARES) return undefined;
  return because("invalidSize", "4703(b)", `the size must be from 1 to 999,999 whole shares, not ${shares}`);
}

export function priceRefusal(ticks: Ticks, price: Price): Cause | undefined {
  if (!isValidPrice(price)) {
    return because("invalidPrice", "4703(c)", `the price must be from 0.0001 to 199999.99, not ${formatPrice(price)}`);
  }
  if (ticks.has(price)) return undefined;
  const increment = formatPrice(ticks.incrementAt(price));
  return because(
    "invalidIncrement",
    ticks.rule,
    `${formatPrice(price)} is not a multiple of the increment, ${increment}`,
  );
}

function isForMidpoint({ name, peg }: Order["type"], attributes: Order["attributes"]): boolean {
  return (attributes.peg ?? peg) === "midpoint" || name === "MELO" || name === "MELOCB";
}

export function limitRefusal({ rules }: Market, { type, attributes }: Order, limit: Price | null): Cause | undefined {
  if (limit === null) {
    const isNeeded = type.limit === "required" && (attributes.peg === undefined || type.peg !== null);
    return isNeeded ? because("priceRequired", "4703(c)", `${type.title} must have a price`) : undefined;
  }
  return type.limit !== "none"
    ? priceRefusal(rules.midpointTicks && isForMidpoint(type, attributes) ? rules.midpointTicks : rules.ticks, limit)
    : because("priceNotAllowed", type.rule, `${type.title} takes no price`);
}

export function closedRefusal(market: Market): Cause | undefined {
  if (market.state.phase !== "closed") return undefined;
  const { entry, end } = hoursToday(market);
  const hours = `${formatTimeOfDay(entry)} to ${formatTimeOfDay(end)}`;
  return because("marketClosed", "4756(a)(3)", `the system is closed: it takes orders from ${hours} on trading days`);
}

export function timeInForceRefusal(market: Market, order: Order): Cause | undefined {
  const { timeInForce, lifetime } = order;
  const { expireAt } = order.attributes;
  if (!lifetime.enteredIn[market.state.phase]) {
    return because("outsideHours", lifetime.rule, `${timeInForce} orders are not taken at this hour`);
  }
  const wasMadeImmediate = order.immediate && order.attributes.minQuantity !== undefined;
  if ((timeInForce === "SHEX") !== (expireAt !== undefined) && !wasMadeImmediate && !lifetime.takesExpireAt) {
    return because("invalidExpiry", "4703(a)(4)", "SHEX and expireAt go together, and neither goes alone");
  }
  if (expireAt === undefined || isBefore(market.now, expireAt)) return undefined;
  return because("invalidExpiry", "4703(a)(4)", "the order's expireAt has already passed");
}

/** Whether the request would remove all of the order's open shares. */
export function isFullCancel(order: Order, command: CancelCommand | ReplaceCommand): boolean {
  return command.type === "cancel" && (command.quantity ?? order.open) >= order.open;
}

export function notInEdition(market: Market, what: string): Cause {
  return because("notInEdition", "4702(a)", `the ${market.listing.rulebook} rules do not have ${what}`);
}

export function attributeNotAllowed({ type }: Order, what: string): Cause {
  return because("attributeNotAllowed", type.rule, `${type.title} cannot have ${what}`);
}
