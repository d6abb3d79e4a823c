import type { Level, Piece } from "../../book/level.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { isUtpPrincipal, participantOf } from "./participants.ts";

/**
 * Rule 4710(b)(1)(B)(i): displayed shares, reserves, and last the UTP Exchanges' principal interest, each by time.
 * By (ii)(a) the taker's own interest goes before them all, unless it has an AIQ flag.
 */
export function queueAt(market: Market, level: Level, taker: Order, isUnlocking: boolean): Piece[] {
  const isOwnFirst = matchesOwnFirst(market, taker, isUnlocking);
  const [own, others, utp]: [Piece[], Piece[], Piece[]] = [[], [], []];
  for (let piece = level.first; piece !== null; piece = piece.next) {
    if (piece.order.mpid === taker.mpid && isOwnFirst) own.push(piece);
    else (isUtpPrincipal(market, piece.order) ? utp : others).push(piece);
  }
  return [...own, ...others, ...utp];
}

/** Rule 4710(b)(3)(B)(i), and 4704(b)(6) of 2004: before the open, an order entry firm's own interest waits its turn. */
function matchesOwnFirst({ state: { phase } }: Market, { attributes, notes }: Order, isUnlocking: boolean): boolean {
  const isEarly = isUnlocking || phase === "entryOnly" || phase === "preMarket";
  return attributes.aiq === undefined && !(isEarly && notes.isOfOrderEntryFirm);
}

/** Rule 4710(b)(1)(B)(ii)(a): a Y on either of a member's two orders keeps them apart. */
export function avoidsOwn(taker: Order, resting: Order): boolean {
  return taker.mpid === resting.mpid && (taker.attributes.aiq === "Y" || resting.attributes.aiq === "Y");
}

/** Rule 4710(b)(1)(B)(ii)(a), (b) and (d). */
export function mayMatch(market: Market, taker: Order, resting: Order): boolean {
  const { preferenceTo, autoEx } = taker.attributes;
  if (avoidsOwn(taker, resting)) return false;
  if (preferenceTo !== undefined && (resting.mpid !== preferenceTo || !resting.attributable)) return false;
  if (!autoEx) return true;
  const { participation, accessFee } = participantOf(market, resting.mpid);
  return participation !== "orderDelivery" && !accessFee;
}
