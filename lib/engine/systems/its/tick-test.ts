// SEC Rule 10a-1: a short sale must be above the last sale, or at it if that was itself a rise.

import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { BUY } from "../../prices.ts";
import type { Price } from "../../units.ts";
import { linkageOf } from "./linkage.ts";

export const MINUS_TICK = because(
  "tickTest",
  "4706(a)(1)(C)",
  "cancelled, as a short sale cannot execute on a minus or zero-minus tick",
);

/** The previous close stands for the last sale until there is one. */
function lastTick({ state }: Market): { price: Price; isPlus: boolean } | null {
  return state.its?.tick ?? (state.previousClose === null ? null : { price: state.previousClose, isPlus: false });
}

export function noteTick(market: Market, price: Price): void {
  const last = lastTick(market);
  if (price !== last?.price) linkageOf(market).tick = { price, isPlus: last !== null && price > last.price };
}

export function passesTickTest(market: Market, price: Price): boolean {
  const last = lastTick(market);
  return last === null || price > last.price || (price === last.price && last.isPlus);
}

export function tickTestRefusal(market: Market, { side }: Order, price: Price): Cause | undefined {
  return side === "sellShort" && !passesTickTest(market, price) ? MINUS_TICK : undefined;
}

/** The lowest price that a short sale may take. That is the best bid at most, as a second price would be a fall. */
export function shortSaleFloor(market: Market): Price | null {
  const bid = market.continuous.side(BUY).best?.price;
  return bid === undefined ? null : passesTickTest(market, bid) ? bid : bid + 1;
}
