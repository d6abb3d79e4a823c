// Which order attributes the ticket offers, and the input for each.

import type { OrderTypeTerms } from "../../client/index.ts";
import { type AttributeName, PEGS, REPRICE_CHOICES, ROUTES, SELF_TRADE_MODES } from "../../engine/commands.ts";
import type { InputFormat } from "../components/fields.tsx";

/** The attributes as typed. Empty text means unset. */
export type AttributeValues = Readonly<Partial<Record<AttributeName, string | boolean>>>;

interface Attribute {
  readonly title: string;
  readonly input: InputFormat | "flag" | readonly string[];
  /** The attribute that it refines. */
  readonly needs?: AttributeName;
}

/** Rule 4703, in the order of the ticket. `expireAt` stands beside the time-in-force instead. */
export const ATTRIBUTES: Readonly<Record<Exclude<AttributeName, "expireAt">, Attribute>> = {
  displayQuantity: { title: "Display size", input: "shares" },
  displayRange: { title: "Vary display by", input: "shares", needs: "displayQuantity" },
  peg: { title: "Peg", input: PEGS },
  pegOffset: { title: "Peg offset", input: "offset", needs: "peg" },
  discretionPrice: { title: "Discretion to", input: "price" },
  discretionPeg: { title: "Discretion peg", input: PEGS },
  discretionOffset: { title: "Discretion offset", input: "offset", needs: "discretionPeg" },
  minQuantity: { title: "Minimum size", input: "shares" },
  route: { title: "Route", input: ROUTES },
  destination: { title: "Destination", input: "market", needs: "route" },
  activateAt: { title: "Activate at", input: ["07:00", "08:00"], needs: "route" },
  effectiveAt: { title: "Effective at (EFT)", input: "text" },
  expireDate: { title: "Last day (GTCO)", input: "text" },
  expireAfterSeconds: { title: "Seconds to live (GTT)", input: "shares" },
  bookFirst: { title: "Check this book first", input: "flag", needs: "route" },
  cross: { title: "Wait for cross", input: ["open", "close"] },
  onReprice: { title: "After repricing", input: REPRICE_CHOICES },
  selfTrade: { title: "Self-trade", input: SELF_TRADE_MODES },
  selfTradeGroup: { title: "Self-trade group", input: "text", needs: "selfTrade" },
  minQuantityEach: { title: "Minimum for each contra order", input: "flag", needs: "minQuantity" },
  attributable: { title: "Show my MPID", input: "flag" },
  aiq: { title: "Anti-internalization", input: ["Y", "I"] },
  preferenceTo: { title: "Preference to", input: "market" },
  directTo: { title: "Direct to", input: "market" },
  allOrNone: { title: "All or none", input: "flag", needs: "directTo" },
  minAcceptable: { title: "Minimum acceptable", input: "shares", needs: "directTo" },
  autoEx: { title: "Auto-Ex", input: "flag" },
  summary: { title: "Summary", input: "flag" },
  commitTo: { title: "ITS commitment to", input: "market" },
  atBlockPrice: { title: "At the block's price", input: "flag", needs: "commitTo" },
  fillOrReturn: { title: "Fill or Return", input: "flag" },
  sweep: { title: "Sweep Order", input: "flag" },
  iso: { title: "Intermarket sweep", input: "flag" },
  tradeAtIso: { title: "Trade-at sweep", input: "flag", needs: "iso" },
  tradeNow: { title: "Trade Now", input: "flag" },
  midpointTradeNow: { title: "Midpoint Trade Now", input: "flag" },
  cancelOnLock: { title: "Cancel instead of repricing", input: "flag" },
  adjustForCorporateActions: { title: "Adjust for corporate actions", input: "flag" },
  doNotReduce: { title: "Do not reduce", input: "flag" },
  doNotIncrease: { title: "Do not increase", input: "flag" },
};
export type TicketAttribute = keyof typeof ATTRIBUTES;

/** Rule 4703(e) and (j). */
const CONFLICTS: readonly (readonly [TicketAttribute, TicketAttribute])[] = [
  ["iso", "peg"],
  ["iso", "cross"],
  ["minQuantity", "cross"],
];

/** A routed order can have one of these only if its routing strategy lists it. */
const ROUTE_DEPENDENT_ATTRIBUTES: readonly AttributeName[] = ["iso", "minQuantity"];

export function offeredRoutes(type: OrderTypeTerms, values: AttributeValues): OrderTypeTerms["routes"] {
  const needed = values.route ? [] : ROUTE_DEPENDENT_ATTRIBUTES.filter((name) => values[name]);
  return type.routes.filter(({ attributes }) => needed.every((name) => attributes.includes(name)));
}

/** The order type's attributes, except those that refine an unset attribute or conflict with a set one. */
export function offeredAttributes(type: OrderTypeTerms, values: AttributeValues): TicketAttribute[] {
  const isSet = (name: AttributeName) => type.attributes.includes(name) && Boolean(values[name]);
  const routeAllows = (name: AttributeName) =>
    type.routes.find((route) => route.name === values.route)?.attributes.includes(name) === true;
  const hasConflict = (name: TicketAttribute) =>
    !isSet(name) && CONFLICTS.some((pair) => pair.includes(name) && pair.some(isSet));
  return (Object.keys(ATTRIBUTES) as TicketAttribute[]).filter((name) => {
    const { needs } = ATTRIBUTES[name];
    if (!type.attributes.includes(name) || hasConflict(name)) return false;
    if (name === "route") return offeredRoutes(type, values).length > 0;
    if (needs === "route" || (isSet("route") && ROUTE_DEPENDENT_ATTRIBUTES.includes(name))) return routeAllows(name);
    if (needs === undefined) return true;
    // A midpoint peg takes no offset (4703(d)).
    return isSet(needs) && values[needs] !== "midpoint";
  });
}
