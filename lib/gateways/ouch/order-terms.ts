// Validates the fields of an OUCH order, and maps them to the terms of an order at the venue.

import type { OrderTypeName, Side } from "../../engine/commands.ts";
import { after, type Instant, SECOND } from "../../engine/time.ts";
import { formatPrice, HIGHEST_PRICE, MAX_SHARES } from "../../engine/units.ts";
import { formatInstant } from "../../protocol/eastern.ts";
import { symbolField } from "../../protocol/fields.ts";
import type { PortSettings } from "../accounts/accounts.ts";
import { ON_CROSS_TYPES, type OrderTerms } from "../order-entry/index.ts";
import type { EnteredOrder } from "./messages.ts";

export const MARKET_PRICE = 0x7fff_ffff;
export const IMMEDIATE = 0;
const MARKET_HOURS = 99_998;
const SYSTEM_HOURS = 99_999;

export const SIDES: Readonly<Record<string, Side>> = { B: "buy", S: "sell", T: "sellShort", E: "sellShortExempt" };

type TypeTerms = Partial<OrderTerms> & { readonly orderType: OrderTypeName };

/** The retail values O, T and Q are left out: the venue has no retail program. */
const DISPLAYS: Readonly<Record<string, TypeTerms>> = {
  Y: { orderType: "priceToComply" },
  A: { orderType: "priceToDisplay", attributable: true },
  N: { orderType: "nonDisplayed" },
  n: { orderType: "nonDisplayed", midpointTradeNow: true },
  M: { orderType: "nonDisplayed", peg: "midpoint" },
  m: { orderType: "nonDisplayed", peg: "midpoint", midpointTradeNow: true },
  W: { orderType: "midpointPegPostOnly" },
  P: { orderType: "postOnly" },
  L: { orderType: "postOnly", attributable: true },
};

const CROSSES = {
  O: { cross: "open", market: "MOO", limit: "LOO", imbalance: "OIO" },
  C: { cross: "close", market: "MOC", limit: "LOC", imbalance: "IO" },
} as const;

const NEVER_REPRICED: readonly OrderTypeName[] = ["MOO", "LOO", "OIO", "MOC", "IO", "market", "supplemental", "MELO"];
const MAY_TRADE_NOW: readonly OrderTypeName[] = ["priceToComply", "nonDisplayed", "postOnly", "midpointPegPostOnly"];

/** Fills in the defaults for blank and out-of-range fields. */
export function normalize(entry: EnteredOrder, mpid: string): EnteredOrder {
  return {
    ...entry,
    firm: entry.firm || mpid.slice(0, 4),
    capacity: ["A", "P", "R"].includes(entry.capacity) ? entry.capacity : "O",
    timeInForce: Math.min(entry.timeInForce, SYSTEM_HOURS),
  };
}

/** The reject reason for an order with invalid fields, or undefined if it can be sent to the venue. */
export function rejectReasonOf(entry: EnteredOrder, mpid: string): string | undefined {
  const { side, shares, stock, price, firm, display, iso, minimum, crossType } = entry;
  const isForCross = crossType === "O" || crossType === "C";
  if (SIDES[side] === undefined || shares === 0 || !["Y", "N", "y"].includes(iso)) return "O";
  if (shares > MAX_SHARES) return "Z";
  if (!symbolField.safeParse(stock).success) return "S";
  if (firm !== mpid.slice(0, 4)) return "L";
  if (!["N", "O", "C", "H", "S", "E"].includes(crossType)) return "R";
  if (display === "I" ? !isForCross : DISPLAYS[display] === undefined) return "D";
  if (minimum > shares) return "N";
  if (price === MARKET_PRICE) return crossType === "H" || (isForCross && display !== "I") ? undefined : "X";
  return price === 0 || price > HIGHEST_PRICE || crossType === "H" ? "X" : undefined;
}

export function sideCode(side: Side): string {
  return Object.keys(SIDES).find((code) => SIDES[code] === side) as string;
}

export function isTimed({ timeInForce }: Pick<EnteredOrder, "timeInForce">): boolean {
  return timeInForce > IMMEDIATE && timeInForce < MARKET_HOURS;
}

/** The venue's terms for an order that has no reject reason. */
export function termsOf(entry: EnteredOrder, settings: PortSettings, now: Instant): OrderTerms {
  const typeTerms = typeTermsOf(entry);
  return {
    symbol: entry.stock,
    side: SIDES[entry.side] as Side,
    quantity: entry.shares,
    ...(entry.price !== MARKET_PRICE && { price: formatPrice(entry.price) }),
    ...typeTerms,
    ...(!ON_CROSS_TYPES.includes(typeTerms.orderType) && timeInForceTerms(entry, now)),
    // A Trade-at ISO has swept every quote that a plain one has.
    ...(entry.iso !== "N" && { iso: true }),
    ...(entry.minimum > 0 && { minQuantity: entry.minimum }),
    ...portTerms(typeTerms.orderType, settings),
  };
}

function typeTermsOf({ display, crossType, price, timeInForce }: EnteredOrder): TypeTerms {
  if (crossType === "H") return { orderType: "market" };
  if (crossType === "S") return { orderType: "supplemental" };
  if (crossType === "E") return { orderType: "MELO" };
  const typeTerms = DISPLAYS[display] as TypeTerms;
  if (crossType !== "O" && crossType !== "C") return typeTerms;
  const { cross, market, limit, imbalance } = CROSSES[crossType];
  if (display === "I") return { orderType: imbalance };
  if (price === MARKET_PRICE) return { orderType: market };
  const endsWithCross = timeInForce === IMMEDIATE || (cross === "close" && timeInForce === MARKET_HOURS);
  return endsWithCross && typeTerms.peg === undefined ? { orderType: limit } : { ...typeTerms, cross };
}

function timeInForceTerms({ timeInForce, crossType }: EnteredOrder, now: Instant): Partial<OrderTerms> {
  if (timeInForce === IMMEDIATE || crossType === "H") return { timeInForce: "SIOC" };
  if (timeInForce === MARKET_HOURS) return { timeInForce: "GTMC" };
  const end = after(now, timeInForce * SECOND);
  return end.day === now.day ? { timeInForce: "SHEX", expireAt: formatInstant(end) } : { timeInForce: "SDAY" };
}

/** Each setting goes on the types that take it (Rules 4702(b) and 4757(a)(4)). */
function portTerms(type: OrderTypeName, settings: PortSettings): Partial<OrderTerms> {
  const { onReprice = "keep", cancelOnLock, selfTrade, selfTradeGroup, tradeNow } = settings;
  return {
    ...(!NEVER_REPRICED.includes(type) && { onReprice }),
    ...(cancelOnLock && type === "postOnly" && { cancelOnLock }),
    ...(tradeNow && MAY_TRADE_NOW.includes(type) && { tradeNow }),
    ...(selfTrade && !ON_CROSS_TYPES.includes(type) && { selfTrade, ...(selfTradeGroup && { selfTradeGroup }) }),
  };
}
