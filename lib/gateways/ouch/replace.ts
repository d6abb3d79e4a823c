// What happens to an OUCH Replace Order: it becomes a request here, which ../order-entry/replace.ts then carries out.
//
// inbound.ts ignores a replace whose order is not live or whose new token is used. outbound.ts writes the answer.

import type { Instant } from "../../engine/time.ts";
import type { Account } from "../accounts/accounts.ts";
import type { OrderChain, Request } from "../order-entry/index.ts";
import { entryOf, type OuchAttachment } from "./attachment.ts";
import type { EnteredOrder, InboundOf } from "./messages.ts";
import { isTimed, MARKET_PRICE, normalize, rejectReasonOf, termsOf } from "./order-terms.ts";

/**
 * A replace with invalid terms, or one that leaves no shares, cancels the order. Any other changes the order in place
 * if it can, and otherwise re-enters it. A Replace Order has no side, so `side` is the code that the order keeps.
 */
export function replaceRequest(
  { type: _type, existingToken: orderId, ...changes }: InboundOf<"U">,
  order: Readonly<OrderChain<OuchAttachment>>,
  side: string,
  { mpid, portSettings }: Account,
  now: Instant,
): Request<OuchAttachment> {
  const before = entryOf(order);
  const entry = normalize({ ...before, side, ...changes }, mpid);
  const quantity = entry.shares - order.prevented;
  if (rejectReasonOf(entry, mpid) !== undefined || quantity <= 0) return { type: "cancel", orderId, size: 0 };
  const terms = { ...termsOf(entry, portSettings, now), quantity };
  const change = { orderId, id: entry.token, note: { entry } };
  // An OUCH replace always loses time priority (OUCH 2.2). The venue's loses it only with a new price or more shares.
  const losesPriority = entry.price !== before.price || quantity > order.terms.quantity;
  if (order.id === orderId && losesPriority && differsOnlyInPriceOrSize(before, entry)) {
    return { type: "replace", ...change, quantity, price: terms.price };
  }
  return { type: "reenter", ...change, terms };
}

/** A time in force in seconds starts again with a replace, so it always counts as a difference. */
function differsOnlyInPriceOrSize(before: EnteredOrder, entry: EnteredOrder): boolean {
  const isUnchanged = (["display", "timeInForce", "iso", "minimum"] as const).every(
    (name) => before[name] === entry[name],
  );
  return isUnchanged && !isTimed(entry) && (before.price === MARKET_PRICE) === (entry.price === MARKET_PRICE);
}
