import type { BookName } from "../../book/book.ts";
import type { Piece } from "../../book/level.ts";
import type { AttributeName, OrderTypeName, Peg } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Protection } from "../../protections/protected-quotes.ts";
import type { Reference } from "../../repricing/watchers.ts";
import type { Price } from "../../units.ts";
import type { Order, Placement } from "../order.ts";

/** A placement away from the order's own price, and why. */
export interface Adjustment extends Placement {
  readonly cause: Cause;
}

/** What is to become of a resting order: it stays, it is processed again, or it is cancelled for this cause. */
export type Verdict = "stay" | "reprocess" | Cause;

/** For a type that the system prices by a rule of its own. */
export interface Pricing {
  /** Its price now, or why it has none. */
  price(market: Market, order: Order): Price | Cause;
  explain(market: Market, order: Order, price: Price): Cause;
  /** Whether it must leave the price at which it rests. */
  isStale(market: Market, order: Order, resting: Price): boolean;
  references(order: Order): readonly Reference[];
}

type Hook<Result, More extends unknown[] = []> = ((market: Market, order: Order, ...more: More) => Result) | null;

/** One paragraph of Rule 4702(b). */
export interface OrderType {
  readonly name: OrderTypeName;
  /** As a sentence names it: "an MOO order". */
  readonly title: string;
  readonly rule: string;
  readonly limit: "required" | "optional" | "none";
  readonly displayed: boolean;
  /** Whether it always shows its MPID (Rule 4703(i)). */
  readonly attributed: boolean;
  readonly forMarketMakers: boolean;
  /** The attributes that it may have, and the pegs among them. */
  readonly attributes: readonly AttributeName[];
  readonly pegs: readonly Peg[];
  /** The peg that it has without being given one. */
  readonly peg: Peg | null;
  readonly pricing: Pricing | null;
  /** For a type that executes in one cross alone: the cross, and where it waits. */
  readonly onCross: { readonly kind: "open" | "close"; readonly book: BookName } | null;
  /** Rule 4703(l). A type that joins none is also cancelled at the close. */
  readonly joinsCrosses: boolean;
  /** For a type that never enters the continuous book: where it rests. */
  readonly restsIn: ((order: Order) => BookName) | null;
  /** Whether a resting order of it, with no attribute, is just shares at a price. */
  readonly isPlain: boolean;
  /** Why it cannot be entered now at this limit, beyond the checks that all orders pass. */
  readonly refusal: Hook<Cause | undefined, [limit: Price | null]>;
  /** For an on-cross type: runs once it is accepted or given a new limit, before it is processed. */
  readonly onAccepted: Hook<void>;
  /** How far it takes, where that is less than its price and the protected quote allow. */
  readonly reach: Hook<Price, [price: Price, protection: Protection | null]>;
  /** Where it is posted, if not at its own price. */
  readonly adjust: Hook<Adjustment | null, [price: Price, protection: Protection | null]>;
  readonly onPosted: Hook<void>;
  /** Whether a resting piece of it refuses this taker. */
  readonly declines: ((market: Market, piece: Piece, taker: Order) => boolean) | null;
}

/** What every order may say, unless it is for a cross alone. */
export const COMMON_ATTRIBUTES = ["expireAt", "selfTrade", "selfTradeGroup", "adjustForCorporateActions"] as const;
export const RESERVE = ["displayQuantity", "displayRange"] as const;
export const MINIMUM = ["minQuantity", "minQuantityEach"] as const;
export const DISCRETION = ["discretionPrice", "discretionPeg", "discretionOffset"] as const;
export const PEGGING = ["peg", "pegOffset"] as const;
export const ROUTING = ["route", "destination", "bookFirst", "activateAt"] as const;
export const TRADE_NOW = ["tradeNow", "midpointTradeNow"] as const;

/** Every type gets every field, in one order, so that the engine's reads of them stay fast. */
export function orderType(
  fields: Pick<OrderType, "name" | "title" | "rule" | "attributes"> & Partial<OrderType>,
): OrderType {
  return {
    name: fields.name,
    title: fields.title,
    rule: fields.rule,
    limit: fields.limit ?? "required",
    displayed: fields.displayed ?? false,
    attributed: fields.attributed ?? false,
    forMarketMakers: fields.forMarketMakers ?? false,
    attributes: fields.attributes,
    pegs: fields.pegs ?? [],
    peg: fields.peg ?? null,
    pricing: fields.pricing ?? null,
    onCross: fields.onCross ?? null,
    joinsCrosses: fields.joinsCrosses ?? true,
    restsIn: fields.restsIn ?? null,
    isPlain: fields.isPlain ?? false,
    refusal: fields.refusal ?? null,
    onAccepted: fields.onAccepted ?? null,
    reach: fields.reach ?? null,
    adjust: fields.adjust ?? null,
    onPosted: fields.onPosted ?? null,
    declines: fields.declines ?? null,
  };
}
