// Supplemental and M-ELO orders alike wait in round lots, off the continuous book, until the close.

import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { cancel } from "../cancellation.ts";
import type { Order } from "../order.ts";

export function supplementalOrMeloRefusal(market: Market, { type, immediate, open, id }: Order): Cause | undefined {
  const rule = `${type.rule}(B)`;
  if (immediate) return because("timeInForceNotAllowed", rule, `${type.title} cannot be IOC`);
  if (market.state.phase === "postMarket")
    return because("outsideHours", rule, `${type.title} is not taken after the close`);
  if (id > 0 || open >= market.listing.roundLot) return undefined;
  return because("invalidSize", rule, `${type.title} must be for a round lot or more`);
}

export function cancelIfOddLot(market: Market, order: Order): void {
  if (order.type.restsIn === null || order.open === 0 || order.open >= market.listing.roundLot) return;
  cancel(market, order, because("oddLot", `${order.type.rule}(B)`, "cancelled, as less than a round lot is left"));
}
