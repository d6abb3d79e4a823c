// Which events and fields the public, a member and the operator may see.

import type { BuyOrSell, EngineEvent, TradeBrokenEvent, TradeEvent } from "../../engine/events.ts";
import type { Instant } from "../../engine/time.ts";
import { attributeFields } from "../../protocol/commands.ts";
import { formatInstant } from "../../protocol/eastern.ts";
import {
  formatEventFields,
  formatUnits,
  type MarketEvent,
  type MarketEventOf,
  toMarketEvent,
} from "../../protocol/events.ts";
import { SYSTEMS } from "../../protocol/systems/index.ts";

export type Audience =
  { readonly kind: "operator" } | { readonly kind: "member"; readonly mpid: string } | { readonly kind: "public" };

/** An event with only the fields that its audience may see. */
export type VisibleEvent = Pick<MarketEvent, "type" | "symbol" | "time"> & Readonly<Record<string, unknown>>;

type AllowList = { readonly [Type in MarketEvent["type"]]?: readonly (keyof MarketEventOf<Type>)[] };

// Rule 4760. Only the operator sees a type or a field that no list names. No list names `seq` or `orderId`: they count
// hidden orders too, so a gap in either would reveal one.

const ORDER = ["mpid", "clientOrderId"] as const;
const CAUSE = ["reason", "rule", "message"] as const;
const BREAK = ["tradeId", "tradedAt", "price", "quantity", "reason"] as const;
const ATTRIBUTES = Object.keys(attributeFields) as (keyof typeof attributeFields)[];

const FOR_PUBLIC: AllowList = {
  ...(SYSTEMS.forPublic as AllowList),
  listed: [
    "previousClose",
    "rulebook",
    "roundLot",
    "tier",
    "listingMarket",
    "securityType",
    "crosses",
    "luld",
    "limitOrderProtection",
    "singleStockPause",
    "calendar",
    ...(Object.keys(SYSTEMS.listing) as (keyof MarketEventOf<"listed">)[]),
  ],
  // Without `taker`, which would reveal the side of a hidden order.
  trade: ["tradeId", "price", "quantity", "cross", "modifier"],
  awayQuote: ["venue", "bid", "bidSize", "ask", "askSize"],
  awayTrade: ["venue", "price", "quantity"],
  awayMarket: ["venue", "selfHelp"],
  marketMaker: ["mpid", "standing", "mode"],
  tradeBroken: BREAK,
  cross: ["kind", "price", "quantity"],
  imbalance: [
    "kind",
    "referencePrice",
    "paired",
    "imbalance",
    "side",
    "nearPrice",
    "farPrice",
    "market",
    "auctionPrice",
    "lowerCollar",
    "upperCollar",
  ],
  status: ["phase", "halted", "reason", "code", "period", "resumesAt"],
  bands: ["referencePrice", "lower", "upper"],
  limitState: ["state"],
  circuitBreaker: ["level", "halts"],
  shortSaleTest: ["active", ...CAUSE],
  officialPrice: ["kind", "price", "source"],
  auxiliary: ["entryUntil", "changesUntil", "indicatorFrom", "indicatorEverySeconds", "thresholdPercent"],
  contingency: ["alternateExchange"],
  corporateAction: ["exDate", "cashDividend", "split", "splitFirst", "other"],
  closure: ["date", "marketClose", "lifted"],
};

const FOR_OWNER: AllowList = {
  ...(SYSTEMS.forOwner as AllowList),
  accepted: [...ORDER, "side", "quantity", "price", "orderType", "timeInForce", ...ATTRIBUTES],
  rejected: [...ORDER, "request", ...CAUSE],
  replaced: [...ORDER, "side", "price", "quantity", "openQuantity", "priorityKept"],
  repriced: [...ORDER, "price", "displayPrice", ...CAUSE],
  expectedPrice: ["mpid", "price"],
  suspended: [...ORDER, "request", ...CAUSE],
  cancelled: [...ORDER, "quantity", "openQuantity", ...CAUSE],
  trade: ["tradeId", "price", "quantity", "taker", "cross", "modifier"],
  awayFill: [...ORDER, "side", "venue", "price", "quantity", "openQuantity"],
  routed: [...ORDER, "venue", "side", "instruction", "price", "quantity", "iso"],
  recalled: [...ORDER, "venue"],
  returned: [...ORDER, "venue", "quantity"],
  tradeBroken: BREAK,
};

/** The messages derived from the displayed book. Only `execute` has a price that was not displayed: the trade's. */
const DISPLAY_FIELDS = {
  level1: ["bid", "bidSize", "ask", "askSize", "nbbo", "lastSale"],
  level: ["side", "price", "quantity"],
  add: ["displayId", "side", "price", "quantity", "attribution"],
  execute: ["displayId", "quantity", "price", "tradeId"],
  remove: ["displayId", "quantity"],
  montage: ["mpid", "side", "price", "quantity", "mode"],
} as const;

export type DisplayType = keyof typeof DISPLAY_FIELDS;

const [PUBLIC_FIELDS, OWNER_FIELDS] = [setsOf(FOR_PUBLIC), setsOf(FOR_OWNER)];

function setsOf(list: AllowList): ReadonlyMap<string, ReadonlySet<string>> {
  return new Map(Object.entries(list).map(([type, fields]) => [type, new Set<string>(fields)]));
}

const OWN_PARTY = [...ORDER, "side", "openQuantity"];

export const PUBLIC: Audience = { kind: "public" };

/** A caller's audience. A caller without an MPID is the operator, and a request without a key is the public. */
export function audienceOf(caller: { readonly mpid: string | null } | undefined): Audience {
  if (caller === undefined) return PUBLIC;
  return caller.mpid === null ? { kind: "operator" } : { kind: "member", mpid: caller.mpid };
}

/** The members whose orders the event is about, each once. */
export function ownersOf(event: EngineEvent): string[] {
  if (event.type === "trade" || event.type === "tradeBroken")
    return event.buy.mpid === event.sell.mpid ? [event.buy.mpid] : [event.buy.mpid, event.sell.mpid];
  return OWNER_FIELDS.has(event.type) && "mpid" in event && event.mpid !== null ? [event.mpid] : [];
}

export function isOwnedBy(mpid: string, event: EngineEvent): boolean {
  if (event.type === "trade" || event.type === "tradeBroken")
    return event.buy.mpid === mpid || event.sell.mpid === mpid;
  return OWNER_FIELDS.has(event.type) && "mpid" in event && event.mpid === mpid;
}

/** Undefined if the audience may not see the event. A member sees another member's event as the public does. */
export function visibleEvent(audience: Audience, event: EngineEvent): VisibleEvent | undefined {
  if (audience.kind === "operator") return toMarketEvent(event) as VisibleEvent;
  const isOwn = audience.kind === "member" && isOwnedBy(audience.mpid, event);
  const fields = (isOwn ? OWNER_FIELDS : PUBLIC_FIELDS).get(event.type);
  if (fields === undefined) return undefined;
  const visible = formatEventFields(event, fields);
  if (isOwn && (event.type === "trade" || event.type === "tradeBroken")) {
    for (const side of sidesOf(event, audience.mpid)) visible[side] = pick(event[side], OWN_PARTY);
  }
  return visible as VisibleEvent;
}

export function visibleEvents(audience: Audience, events: readonly EngineEvent[]): VisibleEvent[] {
  return events.map((event) => visibleEvent(audience, event)).filter((event) => event !== undefined);
}

export function visibleDisplay(type: DisplayType, symbol: string, at: Instant, content: object): object {
  return Object.assign({ type, symbol, time: formatInstant(at) }, formatUnits(pick(content, DISPLAY_FIELDS[type])));
}

/** The member's sides of a trade. It has both if it traded with itself, which Rule 4760(b)(4) lets it know. */
function sidesOf(trade: TradeEvent | TradeBrokenEvent, mpid: string): BuyOrSell[] {
  return (["buy", "sell"] as const).filter((side) => trade[side].mpid === mpid);
}

function pick(source: object, fields: readonly string[]): Record<string, unknown> {
  const picked: Record<string, unknown> = {};
  for (const field of fields) if (field in source) picked[field] = source[field as keyof object];
  return picked;
}
