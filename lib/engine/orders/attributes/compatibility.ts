// Rejects attributes that do not go with the order's type, or with each other.

import { because } from "../../cause.ts";
import type { AttributeName, OrderAttributes } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { routeRefusal, volumeRefusal } from "../../routing/checks.ts";
import { attributeNotAllowed, notInEdition } from "../checks.ts";
import type { Order } from "../order.ts";
import { crossFlagRefusal } from "./cross-flag.ts";
import { discretionRefusal } from "./discretion.ts";
import { minimumRefusal } from "./minimum-quantity.ts";

/** An attribute that means nothing without another, and the paragraph that has both. */
const NEEDS: readonly (readonly [AttributeName, AttributeName, rule: string])[] = [
  ["displayRange", "displayQuantity", "4703(h)"],
  ["pegOffset", "peg", "4703(d)"],
  ["minQuantityEach", "minQuantity", "4703(e)"],
  ["discretionOffset", "discretionPeg", "4703(g)"],
  ["selfTradeGroup", "selfTrade", "4757(a)(4)"],
  ["destination", "route", "4703(f)"],
  ["bookFirst", "route", "4703(f)"],
  ["activateAt", "route", "4703(a)(7)"],
];

/** Attributes that contradict each other (Rule 4701(e)). */
const CONFLICTS: readonly (readonly [AttributeName, AttributeName, rule: string])[] = [
  ["iso", "peg", "4703(j)"],
  ["iso", "cross", "4703(j)"],
  ["minQuantity", "cross", "4703(e)"],
];

/** Those that only RASH, FIX and QIX offer, and so cannot go with an OUCH port's choice. */
const NOT_THROUGH_OUCH: readonly AttributeName[] = [
  "displayQuantity",
  "discretionPrice",
  "discretionPeg",
  "route",
  "tradeNow",
];

function has(attributes: OrderAttributes, name: AttributeName): boolean {
  return attributes[name] !== undefined && attributes[name] !== false;
}

function contradiction(rule: string, sentence: string): Cause {
  return because("contradictoryAttributes", rule, sentence);
}

function typeRefusal(market: Market, order: Order, names: readonly AttributeName[]): Cause | undefined {
  const missing = names.find((name) => market.rules.missingAttributes.includes(name));
  if (missing !== undefined) return notInEdition(market, missing);
  const foreign = names.find((name) => !order.type.attributes.includes(name));
  if (foreign !== undefined) return attributeNotAllowed(order, foreign);
  const { peg, discretionPeg } = order.attributes;
  const unknown = [peg, discretionPeg].find((kind) => kind !== undefined && !market.rules.pegs.kinds.includes(kind));
  if (unknown !== undefined) return notInEdition(market, `a ${unknown} peg`);
  return peg === undefined || order.type.pegs.includes(peg) ? undefined : attributeNotAllowed(order, `a ${peg} peg`);
}

function pairRefusal({ attributes, hasPortChoice, type }: Order): Cause | undefined {
  const lacking = NEEDS.find(([name, needed]) => has(attributes, name) && !has(attributes, needed));
  if (lacking !== undefined) return contradiction(lacking[2], `${lacking[0]} needs ${lacking[1]}`);
  const conflict = CONFLICTS.find(([one, other]) => has(attributes, one) && has(attributes, other));
  if (conflict !== undefined) return contradiction(conflict[2], `${conflict[0]} cannot go with ${conflict[1]}`);
  const { peg, pegOffset, discretionPeg, discretionOffset, displayRange = 0, displayQuantity = 1 } = attributes;
  if ((peg === "midpoint" && pegOffset) || (discretionPeg === "midpoint" && discretionOffset)) {
    return contradiction("4703(d)", "a midpoint peg takes no offset");
  }
  if (displayRange > 0 && displayRange >= displayQuantity)
    return contradiction("4703(h)", "displayRange must be below displayQuantity");
  if (!hasPortChoice) return undefined;
  const name =
    peg !== undefined && peg !== "midpoint" ? `a ${peg} peg` : NOT_THROUGH_OUCH.find((each) => has(attributes, each));
  return name === undefined
    ? undefined
    : contradiction(type.rule, `${name} cannot go with an OUCH port's onReprice choice`);
}

export function attributeRefusal(market: Market, order: Order): Cause | undefined {
  const names = (Object.keys(order.attributes) as AttributeName[]).filter((name) => has(order.attributes, name));
  return (
    typeRefusal(market, order, names) ??
    pairRefusal(order) ??
    (order.attributes.route === undefined
      ? undefined
      : (routeRefusal(market, order) ?? volumeRefusal(market, order, order.open, order.open))) ??
    minimumRefusal(market, order) ??
    discretionRefusal(market, order) ??
    crossFlagRefusal(order)
  );
}
