// Rule 4702(b)(8) to (12): an order of another type that is flagged for a cross waits for it as an on-cross order.

import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { timeUntil } from "../../schedule/hours.ts";
import type { Order } from "../order.ts";
import { limitOnClose, marketOnClose } from "../types/on-close.ts";
import { limitOnOpen, marketOnOpen } from "../types/on-open.ts";
import type { OrderType } from "../types/order-type.ts";

const PEGGED = because(
  "attributeNotAllowed",
  "4702(b)(12)(B)",
  "an order flagged for the closing cross cannot be pegged",
);

function isUnpriced({ limit, peg }: Order): boolean {
  return limit === null && peg === "market";
}

/** The on-cross type whose cut-offs and price checks bind the order, if any. */
export function onCrossTypeOf(order: Order): OrderType | null {
  if (order.type.onCross !== null) return order.type;
  const { awaits } = order.notes;
  if (awaits === "close") return isUnpriced(order) ? marketOnClose : limitOnClose;
  if (awaits === undefined || !order.immediate) return null;
  return isUnpriced(order) ? marketOnOpen : limitOnOpen;
}

/** Once the cross is past the flag is ignored, unless the order could have executed nowhere else. */
export function noteCrossFlag(market: Market, order: Order): void {
  const { cross } = order.attributes;
  if (cross === undefined) return;
  const isPast = timeUntil(market, cross) <= 0;
  if (!isPast || (order.immediate && !(cross === "open" && isUnpriced(order)))) order.note({ awaits: cross });
}

export function crossFlagRefusal(order: Order): Cause | undefined {
  if (order.notes.awaits !== "close") return undefined;
  const { type, immediate } = order;
  if (type.pricing !== null || (type.name === "postOnly" && !immediate)) {
    return because("attributeNotAllowed", "4702(b)(12)(B)", `${type.title} cannot be flagged for the closing cross`);
  }
  return order.isPegged && !(immediate && order.peg === "market") ? PEGGED : undefined;
}
