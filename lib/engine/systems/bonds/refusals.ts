import { because } from "../../cause.ts";
import type { CancelCommand, ReplaceCommand } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { isFullCancel, notInEdition } from "../../orders/checks.ts";
import type { Order } from "../../orders/order.ts";
import { hoursToday } from "../../schedule/hours.ts";
import { formatTimeOfDay } from "../../time.ts";
import { fillOrKill } from "./order-types.ts";

const HALTED = because("halted", "4000B(i)(2)(B)", "no order is taken during a Bond Halt");
const NO_DECREMENT = because(
  "attributeNotAllowed",
  "4000B(g)(1)(C)",
  "a bond order's selfTrade must be cancelOldest or cancelNewest",
);
const UNMODIFIABLE = because(
  "modificationNotAllowed",
  "4000B(g)(2)",
  "a bond order cannot be modified: cancel all of it, and enter another",
);

function sessionRefusal(market: Market): Cause | undefined {
  if (market.state.phase === "marketHours") return market.state.halt === null ? undefined : HALTED;
  const { open, close } = hoursToday(market);
  const hours = `${formatTimeOfDay(open)} to ${formatTimeOfDay(close)}`;
  return because("marketClosed", "4000B(f)", `bond orders are taken from ${hours} on trading days`);
}

/** With every order in whole units, no trade and no remainder is less than one. */
function unitRefusal({ listing: { minimumUnit = 1 } }: Market, { open }: Order): Cause | undefined {
  if (open % minimumUnit === 0) return undefined;
  return because("invalidSize", "4000B(c)", `${open} is not a multiple of the unit of trading, ${minimumUnit}`);
}

export function orderRefusal(market: Market, order: Order): Cause | undefined {
  if (order.immediate && order.type.name !== fillOrKill.name) return notInEdition(market, "IOC limit orders");
  if (order.attributes.selfTrade === "decrement") return NO_DECREMENT;
  return sessionRefusal(market) ?? unitRefusal(market, order);
}

export function changeRefusal(
  _market: Market,
  order: Order,
  command: CancelCommand | ReplaceCommand,
): Cause | undefined {
  return isFullCancel(order, command) ? undefined : UNMODIFIABLE;
}
