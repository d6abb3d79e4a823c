import { locksBook } from "../../book/inside.ts";
import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { orderType, PEGGING } from "../../orders/types/order-type.ts";
import { byName } from "../../orders/types/table.ts";
import { isTrading } from "../../schedule/hours.ts";
import type { Price } from "../../units.ts";
import { TYPES } from "./citations.ts";
import { insideReach, stayInside } from "./inside-only.ts";
import { behindOtherMarkets, postOnlyReach, postOnlyRefusal } from "./post-only.ts";
import { TIMING_ATTRIBUTES } from "./times-in-force.ts";

const COMMON = [...TIMING_ATTRIBUTES, "adjustForCorporateActions"] as const;
const SHOWN = [...COMMON, "displayQuantity"] as const;
const ROUTING = ["route", "destination"] as const;

const NASDAQ_ONLY = because("notInEdition", TYPES, "an Agency Away order is for symbols listed on Nasdaq");
const UNFILLED = because("immediateOrCancel", TYPES, "cancelled, as a market order does not rest");
const WOULD_TRADE_THROUGH = because(
  "protectedQuote",
  TYPES,
  "cancelled, as it reaches Brut's book only at a price worse than another market's",
);

/** A limit order. With a route it is one of the Cross orders, or a Thru Brut order. */
const toBrut = orderType({
  name: "priceToComply",
  title: "a To Brut order",
  rule: TYPES,
  displayed: true,
  attributes: [...SHOWN, ...ROUTING, ...PEGGING, "discretionPrice"],
  pegs: ["primary", "market"],
});

const marketOrder = orderType({
  name: "market",
  title: "a market order",
  rule: TYPES,
  limit: "optional",
  attributes: [...COMMON, ...ROUTING],
});

const hunter = orderType({ name: "hunter", title: "a Hunter order", rule: TYPES, attributes: [...COMMON, ...ROUTING] });

const postOnly = orderType({
  name: "postOnly",
  title: "a Post Only order",
  rule: TYPES,
  displayed: true,
  attributes: SHOWN,
  refusal: postOnlyRefusal,
  reach: postOnlyReach,
  adjust: behindOtherMarkets,
});

const agencyAway = orderType({
  name: "agencyAway",
  title: "an Agency Away order",
  rule: TYPES,
  displayed: true,
  attributes: SHOWN,
  refusal: ({ listing }) => (listing.listingMarket === "NASDAQ" ? undefined : NASDAQ_ONLY),
});

const principalInsideOnly = orderType({
  name: "principalInsideOnly",
  title: "a Principal Inside Only order",
  rule: TYPES,
  displayed: true,
  attributes: SHOWN,
  reach: insideReach,
  adjust: stayInside,
});

export const BRUT_ORDER_TYPES = byName(toBrut, marketOrder, hunter, postOnly, agencyAway, principalInsideOnly);

/** An Agency Away order takes as far as its limit, whatever the other markets show. */
export function furthestTaken({ type, limit }: Order, reach: Price): Price {
  return type.name === "agencyAway" ? (limit ?? reach) : reach;
}

/** An order may lock or cross another market, but never Brut's own book. */
export function restRefusal(market: Market, order: Order, price: Price): Cause | undefined {
  if (order.type.name === "market") return UNFILLED;
  const posted = order.type.adjust?.(market, order, price, null)?.price ?? price;
  return locksBook(market, order.sign, posted) && isTrading(market) ? WOULD_TRADE_THROUGH : undefined;
}
