import { because } from "../../cause.ts";
import type { Market } from "../../market.ts";
import { cancel } from "../../orders/cancellation.ts";
import type { Order } from "../../orders/order.ts";
import { addToWaitingBook, waitingBookOf } from "../../orders/waiting-books.ts";
import { TYPES } from "./citations.ts";

// The description has no halts, so they end with the cross of the 2006 edition.

const CANNOT_WAIT = because(
  "immediateOrCancel",
  TYPES,
  "cancelled, as a Principal Inside Only order that is IOC cannot follow the NBBO through a halt",
);

/** Processes those of Brut's order types that need their own handling in a halt. False for any other order. */
export function processInHalt(market: Market, order: Order): boolean {
  if (market.state.halt === null) return false;
  const place = waitingBookOf(market, order);
  if (order.type.name === "market" && place === null) addToWaitingBook(market, order, "reopening");
  else if (order.type.name === "principalInsideOnly" && place === "reopening") cancel(market, order, CANNOT_WAIT);
  else return false;
  return true;
}
