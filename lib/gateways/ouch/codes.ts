// OUCH's codes for reject reasons, cancel reasons, broken trades and liquidity.

import type { OrderEventOf } from "../order-entry/index.ts";
import type { OuchAttachment } from "./attachment.ts";
import type { EnteredOrder } from "./messages.ts";
import { IMMEDIATE } from "./order-terms.ts";

/** Inverts a table of each code's reasons at the venue, so that a reason finds its code. */
function byReason(table: Readonly<Record<string, readonly string[]>>): ReadonlyMap<string, string> {
  return new Map(Object.entries(table).flatMap(([code, reasons]) => reasons.map((reason) => [reason, code] as const)));
}

const REJECT_CODES = byReason({
  H: ["halted"],
  Z: ["invalidSize"],
  S: ["unknownSymbol"],
  D: ["roleNotAllowed", "notInEdition", "attributeNotAllowed"],
  C: ["marketClosed", "outsideHours"],
  L: ["memberSuspended"],
  R: ["noCross", "tooLateForCross", "frozenForCross", "contingency"],
  X: ["invalidPrice", "invalidIncrement", "priceRequired", "priceNotAllowed", "limitOrderProtection"],
  N: ["invalidMinimum"],
  o: ["noReferencePrice"],
  q: ["noPegPrice"],
  u: ["lateOrderPrice"],
  a: ["killSwitch"],
  d: ["isoControl"],
  m: ["shareSizeControl"],
  n: ["notionalControl"],
});

export function rejectCode(reason: string, { display, crossType }: EnteredOrder): string {
  if (reason === "invalidPrice" && display === "W") return "W";
  if (reason === "lateOrderPrice" && crossType !== "C") return "X";
  if (reason === "outsideHours" && crossType === "C") return "R";
  return REJECT_CODES.get(reason) ?? "O";
}

const CANCEL_CODES = byReason({
  U: ["requested"],
  I: ["immediateOrCancel"],
  T: ["expired"],
  S: ["killSwitch", "memberSuspended", "notMarketMaker"],
  D: ["protectedQuote", "shortSaleTest", "priceBand"],
  Q: ["selfTrade"],
  C: ["crossOver", "noClosingCross", "contingency"],
  K: ["collar"],
  H: ["halted"],
  X: ["openingPriceTest"],
});

export function cancelCode(
  { reason, message }: { reason: string; message: string },
  { timeInForce }: EnteredOrder,
): string {
  if (reason === "wouldLock") return message.includes("protected") ? "F" : "G";
  if (reason === "minimumQuantity" && timeInForce === IMMEDIATE) return "I";
  return CANCEL_CODES.get(reason) ?? "Z";
}

export const BREAK_CODES = { erroneous: "E", consent: "C", supervisory: "S" } as const;

const CROSS_FLAGS = { open: "O", close: "C", ipo: "H", evi: "H", halt: "K" } as const;

export function liquidityFlag({ liquidity, report, order }: OrderEventOf<OuchAttachment, "executed">): string {
  const { orderType, peg } = order.terms;
  const cross = report.type === "trade" ? report.cross : null;
  if (cross === "open" && orderType === "OIO") return "M";
  if (cross === "close" && orderType === "IO") return "L";
  if (cross !== null) return CROSS_FLAGS[cross];
  if (orderType === "MELO") return "n";
  if (orderType === "supplemental") return "0";
  const isMidpoint = peg === "midpoint" || orderType === "midpointPegPostOnly";
  if (liquidity !== "added") return isMidpoint ? "m" : "R";
  if (isMidpoint) return "k";
  return orderType === "nonDisplayed" ? "J" : "A";
}
