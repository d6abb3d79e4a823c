import type { NewOrder } from "../../../client/types.ts";
import type { OrderTypeName, TimeInForce } from "../../../engine/commands.ts";
import { formatInstant, fromEpochMillis } from "../../../protocol/eastern.ts";
import { Declined, declined } from "../faults.ts";
import { type Message, missing } from "../message.ts";
import { displayTerms, type Terms } from "./instructions.ts";
import { pricingTerms } from "./pricing.ts";
import { routingOf } from "./routes.ts";
import { chosen, sharesOf, sideOf, symbolOf } from "./values.ts";

export type OrderTerms = Omit<NewOrder, "clientOrderId">;

type Cross = "open" | "close";
type Kind = "market" | "limit" | "pegged";

/** 5 and B are how standard FIX 4.2 says market and limit on close. */
const ORD_TYPES: Readonly<Record<string, { kind: Kind; cross?: Cross }>> = {
  1: { kind: "market" },
  2: { kind: "limit" },
  5: { kind: "market", cross: "close" },
  B: { kind: "limit", cross: "close" },
  P: { kind: "pegged" },
};

const LIFETIMES: Readonly<Record<string, TimeInForce | Cross>> = {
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

/** The order that a New Order or a Cancel/Replace Request describes. Whether the rules allow it is the venue's to say. */
export function orderTermsOf(message: Message): OrderTerms {
  const side = sideOf(message);
  const quantity = sharesOf(message, "OrderQty") ?? missing("OrderQty");
  checkHandling(message);
  const { kind, cross } = chosen(message, "OrdType", ORD_TYPES, "invalidOrderType") ?? missing("OrdType");
  const routing = routingOf(message.text("ExecBroker"));
  const pricing = pricingTerms(message, side, kind === "market");
  const { peg, ...display } = displayTerms(message);
  const stated: Terms = { ...reserveTerms(message), ...display, ...pricing, ...routing, peg: pricing.peg ?? peg };
  if (display.orderType !== undefined && pricing.orderType !== undefined && display.orderType !== pricing.orderType) {
    throw declined("invalidDisplay", "DisplayInst", "contradicts ExecInst (18)");
  }
  if (kind === "pegged" && !isPegged(stated)) throw declined("invalidPeg", "OrdType", "P needs a peg in ExecInst (18)");
  const terms = withLifetime(message, stated, kind, cross);
  return withoutBlanks({ ...terms, symbol: symbolOf(message), side, quantity });
}

function checkHandling(message: Message): void {
  chosen(message, "HandlInst", { 1: true, 2: true }, "unsupported");
  if (message.flag("LocateReqd"))
    throw declined("locateRequired", "LocateReqd", "must be N: the member locates the shares");
  if (message.text("TimeInForce") === "4") {
    throw declined("unsupported", "TimeInForce", "cannot be fill or kill: send 3 with MinQty (110)");
  }
  if (message.text("TimeInForce") === "E" || message.text("CrossTradeFlag") === "A") {
    throw new Declined("unsupported", "This venue does not have the Extended Trading Close");
  }
}

function isPegged({ peg, discretionPeg, orderType = "limit" }: Terms): boolean {
  return (
    (peg ?? discretionPeg) !== undefined || ["marketMakerPeg", "midpointPegPostOnly", "MELOCB"].includes(orderType)
  );
}

/** A MaxFloor of 0 displays nothing. */
function reserveTerms(message: Message): Terms {
  const floor = sharesOf(message, "MaxFloor");
  const minQuantity = sharesOf(message, "MinQty") || undefined;
  if (floor === 0) return { orderType: "nonDisplayed", minQuantity };
  return { displayQuantity: floor, displayRange: sharesOf(message, "DisplayRange") || undefined, minQuantity };
}

function withLifetime(message: Message, terms: Terms, kind: Kind, typeCross: Cross | undefined): Terms {
  const lifetime = chosen(message, "TimeInForce", LIFETIMES, "timeInForceNotAllowed") ?? "MDAY";
  const flag = chosen(message, "CrossTradeFlag", CROSS_FLAGS, "invalidCross");
  const isImbalanceOnly = message.text("DisplayInst") === "I";
  const flagged = flag === "extendedLife" ? undefined : flag;
  if (lifetime === "open" || lifetime === "close" || typeCross !== undefined || isImbalanceOnly) {
    const crosses = new Set([lifetime, typeCross, flagged].filter((cross) => cross === "open" || cross === "close"));
    const [cross] = crosses;
    if (cross === undefined || crosses.size > 1) throw new Declined("invalidCross", "The order must name one cross");
    const orderType = ON_CROSS[cross][isImbalanceOnly ? "imbalance" : kind === "market" ? "market" : "limit"];
    // No order for a cross is displayed, so being hidden or attributed adds nothing.
    if ((terms.orderType ?? "nonDisplayed") === "nonDisplayed") return { ...terms, orderType, attributable: undefined };
    throw new Declined("invalidCross", "An order for a cross alone can be neither Post-Only nor pegged");
  }
  const expireAt = lifetime === "SHEX" ? expiryOf(message) : undefined;
  const lasting = { ...terms, timeInForce: lifetime, expireAt, cross: flagged };
  if (flag === "extendedLife" || terms.orderType === "MELOCB") return extendedLife(lasting);
  if (kind !== "market" || isPegged(terms)) return lasting;
  return terms.orderType === undefined && !terms.attributable
    ? { ...lasting, orderType: "market" }
    : { ...lasting, peg: "market" };
}

/** These orders are at the midpoint by their type. */
function extendedLife({ peg, ...terms }: Terms): Terms {
  const orderType = terms.orderType === "MELOCB" ? "MELOCB" : "MELO";
  return { ...terms, orderType, peg: peg === "midpoint" ? undefined : peg };
}

function expiryOf(message: Message): string {
  const time = message.time("ExpireTime");
  if (time !== undefined && time > 0) return formatInstant(fromEpochMillis(time));
  throw declined("invalidExpiry", "ExpireTime", "is required with TimeInForce (59) 6");
}

function withoutBlanks<T extends object>(terms: T): T {
  return Object.fromEntries(Object.entries(terms).filter(([, value]) => value !== undefined)) as T;
}
