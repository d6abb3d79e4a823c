// Maps the tags of a FIX order to the terms of an order at the venue.

import type { OrderTypeName, TimeInForce } from "../../../engine/commands.ts";
import { formatInstant, fromEpochMillis } from "../../../protocol/eastern.ts";
import type { PortSettings } from "../../accounts/accounts.ts";
import type { OrderTerms } from "../../order-entry/index.ts";
import { RequestRejected, rejected } from "../codec/errors.ts";
import { type Message, missing } from "../codec/message.ts";
import { displayTerms, type PartialTerms } from "./instructions.ts";
import { pricingTerms } from "./pricing.ts";
import { routingOf } from "./routes.ts";
import { lookUp, sharesOf, sideOf, symbolOf } from "./values.ts";

type Cross = "open" | "close";
type PriceType = "market" | "limit" | "pegged";

/** 5 and B are how standard FIX 4.2 says market and limit on close. */
const ORD_TYPES: Readonly<Record<string, { kind: PriceType; cross?: Cross }>> = {
  1: { kind: "market" },
  2: { kind: "limit" },
  5: { kind: "market", cross: "close" },
  B: { kind: "limit", cross: "close" },
  P: { kind: "pegged" },
};

const TIMES_IN_FORCE: Readonly<Record<string, TimeInForce | Cross>> = {
  0: "MDAY",
  1: "SDAY",
  2: "open",
  3: "SIOC",
  5: "SDAY",
  6: "SHEX",
  7: "close",
  A: "SDAY",
};

const CROSS_FLAGS = { O: "open", C: "close", E: "extendedLife", N: undefined } as const;

const ON_CROSS: Readonly<Record<Cross, Record<"market" | "limit" | "imbalance", OrderTypeName>>> = {
  open: { market: "MOO", limit: "LOO", imbalance: "OIO" },
  close: { market: "MOC", limit: "LOC", imbalance: "IO" },
};

/** The order that a New Order or a Cancel/Replace Request describes. The venue decides whether the rules allow it. */
export function orderTermsOf(message: Message): OrderTerms {
  const side = sideOf(message);
  const quantity = sharesOf(message, "OrderQty") ?? missing("OrderQty");
  checkHandling(message);
  const { kind, cross } = lookUp(message, "OrdType", ORD_TYPES, "invalidOrderType") ?? missing("OrdType");
  const routing = routingOf(message.text("ExecBroker"));
  const pricing = pricingTerms(message, side, kind === "market");
  const { peg, ...display } = displayTerms(message);
  const combined: PartialTerms = {
    ...reserveTerms(message),
    ...display,
    ...pricing,
    ...routing,
    peg: pricing.peg ?? peg,
  };
  if (display.orderType !== undefined && pricing.orderType !== undefined && display.orderType !== pricing.orderType) {
    throw rejected("invalidDisplay", "DisplayInst", "contradicts ExecInst (18)");
  }
  if (kind === "pegged" && !isPegged(combined))
    throw rejected("invalidPeg", "OrdType", "P needs a peg in ExecInst (18)");
  const terms = withTimeInForce(message, combined, kind, cross);
  return withoutUndefined({ ...terms, symbol: symbolOf(message), side, quantity });
}

/** The dialect has no tag for anti-internalization, which binds the continuous market alone (Rule 4757(a)(4)). */
export function withPortSettings(terms: OrderTerms, { selfTrade, selfTradeGroup }: PortSettings): OrderTerms {
  if (selfTrade === undefined || terms.timeInForce === undefined) return terms;
  return { ...terms, selfTrade, ...(selfTradeGroup !== undefined && { selfTradeGroup }) };
}

function checkHandling(message: Message): void {
  lookUp(message, "HandlInst", { 1: true, 2: true }, "unsupported");
  if (message.flag("LocateReqd"))
    throw rejected("locateRequired", "LocateReqd", "must be N: the member locates the shares");
  if (message.text("TimeInForce") === "4") {
    throw rejected("unsupported", "TimeInForce", "cannot be fill or kill: send 3 with MinQty (110)");
  }
  if (message.text("TimeInForce") === "E" || message.text("CrossTradeFlag") === "A") {
    throw new RequestRejected("unsupported", "This venue does not have the Extended Trading Close");
  }
}

function isPegged({ peg, discretionPeg, orderType = "limit" }: PartialTerms): boolean {
  return (
    (peg ?? discretionPeg) !== undefined || ["marketMakerPeg", "midpointPegPostOnly", "MELOCB"].includes(orderType)
  );
}

/** A MaxFloor of 0 displays nothing. */
function reserveTerms(message: Message): PartialTerms {
  const floor = sharesOf(message, "MaxFloor");
  const minQuantity = sharesOf(message, "MinQty") || undefined;
  if (floor === 0) return { orderType: "nonDisplayed", minQuantity };
  return { displayQuantity: floor, displayRange: sharesOf(message, "DisplayRange") || undefined, minQuantity };
}

function withTimeInForce(
  message: Message,
  terms: PartialTerms,
  kind: PriceType,
  typeCross: Cross | undefined,
): PartialTerms {
  const timeInForce = lookUp(message, "TimeInForce", TIMES_IN_FORCE, "timeInForceNotAllowed") ?? "MDAY";
  const flag = lookUp(message, "CrossTradeFlag", CROSS_FLAGS, "invalidCross");
  const isImbalanceOnly = message.text("DisplayInst") === "I";
  const flagged = flag === "extendedLife" ? undefined : flag;
  if (timeInForce === "open" || timeInForce === "close" || typeCross !== undefined || isImbalanceOnly) {
    const crosses = new Set([timeInForce, typeCross, flagged].filter((cross) => cross === "open" || cross === "close"));
    const [cross] = crosses;
    if (cross === undefined || crosses.size > 1)
      throw new RequestRejected("invalidCross", "The order must name one cross");
    const orderType = ON_CROSS[cross][isImbalanceOnly ? "imbalance" : kind === "market" ? "market" : "limit"];
    // No order for a cross is displayed, so being hidden or attributed adds nothing.
    if ((terms.orderType ?? "nonDisplayed") === "nonDisplayed") return { ...terms, orderType, attributable: undefined };
    throw new RequestRejected("invalidCross", "An order for a cross alone can be neither Post-Only nor pegged");
  }
  const expireAt = timeInForce === "SHEX" ? expiryOf(message) : undefined;
  const continuous = { ...terms, timeInForce, expireAt, cross: flagged };
  if (flag === "extendedLife" || terms.orderType === "MELOCB") return extendedLife(continuous);
  if (kind !== "market" || isPegged(terms)) return continuous;
  return terms.orderType === undefined && !terms.attributable
    ? { ...continuous, orderType: "market" }
    : { ...continuous, peg: "market" };
}

/** These orders are at the midpoint by their type. */
function extendedLife({ peg, ...terms }: PartialTerms): PartialTerms {
  const orderType = terms.orderType === "MELOCB" ? "MELOCB" : "MELO";
  return { ...terms, orderType, peg: peg === "midpoint" ? undefined : peg };
}

function expiryOf(message: Message): string {
  const time = message.time("ExpireTime");
  if (time !== undefined && time > 0) return formatInstant(fromEpochMillis(time));
  throw rejected("invalidExpiry", "ExpireTime", "is required with TimeInForce (59) 6");
}

function withoutUndefined<T extends object>(terms: T): T {
  return Object.fromEntries(Object.entries(terms).filter(([, value]) => value !== undefined)) as T;
}
