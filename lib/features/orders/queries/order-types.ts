import {
  type AttributeName,
  type OrderTypeName,
  type Peg,
  type Role,
  type RouteName,
  TIMES_IN_FORCE,
  type TimeInForce,
} from "../../../engine/commands.ts";
import { Engine, type EngineState } from "../../../engine/index.ts";
import type { Market } from "../../../engine/market.ts";
import type { OrderType } from "../../../engine/orders/types/order-type.ts";
import { isListedOnNyse } from "../../../engine/routing/auctions.ts";
import type { Strategy } from "../../../engine/routing/strategies.ts";

import { restore } from "../../../engine/state/restoring.ts";
import { after, type Nanos, SECOND } from "../../../engine/time.ts";
import { DOLLAR } from "../../../engine/units.ts";
import { formatInstant } from "../../../protocol/eastern.ts";

/** A routing strategy, and the attributes that go with it alone. */
interface RouteView {
  readonly name: RouteName;
  readonly rule: string;
  readonly attributes: readonly AttributeName[];
}

export interface OrderTypeView {
  readonly name: OrderTypeName;
  readonly title: string;
  readonly rule: string;
  readonly price: OrderType["limit"];
  readonly attributes: readonly AttributeName[];
  readonly pegs: readonly Peg[];
  readonly routes: readonly RouteView[];
  readonly timesInForce: readonly TimeInForce[];
  readonly refusal: string | null;
}

export interface OrderTypesView {
  readonly hours: Readonly<Record<"systemOpen" | "marketOpen" | "marketClose" | "systemClose", string>> | null;
  readonly orderTypes: readonly OrderTypeView[];
}

/** The time-in-force that the engine gives a trial order, or the message with which it rejects it. */
type TrialResult =
  | { readonly timeInForce: TimeInForce; readonly refusal?: never }
  | { readonly timeInForce?: never; readonly refusal: string };

/** These rejections depend on the order's price or on the book, so they say nothing about the order type. */
const PRICE_REASONS: readonly string[] = [
  "noPegPrice",
  "limitOrderProtection",
  "lateOrderPrice",
  "limitTooFar",
  "invalidPrice",
];

function isPriceRejection({ pricing }: OrderType, reason: string): boolean {
  return PRICE_REASONS.includes(reason) || (pricing !== null && reason === "noReferencePrice");
}

/**
 * What a role may enter now. It is found by sending a trial order of each kind to a copy of the engine with an empty
 * book.
 */
export function orderTypesIn(state: EngineState, role: Role): OrderTypesView {
  const market = restore(state);
  const { rules, calendar, now } = market;
  const hours = calendar.hoursOn(now.day);
  const time = (nanos: Nanos): string => formatInstant({ day: now.day, nanos });
  return {
    hours: hours && {
      systemOpen: time(hours.entry),
      marketOpen: time(hours.open),
      marketClose: time(hours.close),
      systemClose: time(hours.end),
    },
    orderTypes: Object.values(rules.orderTypes).map((type) => orderTypeView(state, market, role, type)),
  };
}

function attributesOf({ steps, bookFirst, activatesLate, atMidpoint }: Strategy): AttributeName[] {
  const isDirected = steps.includes("directed");
  const takes = {
    destination: isDirected,
    iso: isDirected,
    bookFirst,
    activateAt: activatesLate,
    minQuantity: atMidpoint,
  };
  return (Object.keys(takes) as (keyof typeof takes)[]).filter((name) => takes[name]);
}

/** Rule 4758(a)(1)(A): the edition's strategies that suit the type and the symbol. */
function routeViews(market: Market, type: OrderType): RouteView[] {
  const { routing, missingAttributes } = market.rules;
  if (!type.attributes.includes("route") || missingAttributes.includes("route")) return [];
  return (Object.entries(routing.strategies) as [RouteName, Strategy][])
    .filter(([, { forNyse }]) => forNyse !== "only" || isListedOnNyse(market))
    .filter(([, { auctions }]) => type.onCross === null || auctions !== undefined)
    .filter(([, { atMidpoint }]) => !atMidpoint || type.pegs.includes("midpoint"))
    .map(([name, strategy]) => ({ name, rule: strategy.rule, attributes: attributesOf(strategy) }));
}

function orderTypeView(state: EngineState, market: Market, role: Role, type: OrderType): OrderTypeView {
  const { rules } = market;
  const known = TIMES_IN_FORCE.filter((name) => name in rules.timesInForce);
  const trials = known.map((timeInForce) => tryOrder(state, role, type, timeInForce));
  const timesInForce = [...new Set(trials.flatMap(({ timeInForce }) => timeInForce ?? []))];
  const pegs = type.pegs.filter((peg) => timesInForce.some((name) => !tryOrder(state, role, type, name, peg).refusal));
  return {
    name: type.name,
    title: type.title,
    rule: type.rule,
    price: type.limit,
    attributes: type.attributes.filter((name) => !rules.missingAttributes.includes(name)),
    pegs,
    routes: routeViews(market, type),
    timesInForce,
    refusal: timesInForce.length > 0 ? null : (trials[known.indexOf("SDAY")]?.refusal ?? trials[0]?.refusal ?? null),
  };
}

function tryOrder(state: EngineState, role: Role, type: OrderType, timeInForce: TimeInForce, peg?: Peg): TrialResult {
  const expires = (timeInForce === "SHEX" || timeInForce === "GTT") && type.onCross === null;
  const events = Engine.restore(state).apply({
    type: "order",
    at: state.now,
    mpid: "TRIAL",
    clientOrderId: "trial",
    role,
    side: "buy",
    quantity: state.market.listing.roundLot,
    price: type.limit === "none" ? undefined : 10 * DOLLAR,
    orderType: type.name,
    timeInForce,
    attributes: {
      ...(peg && { peg }),
      ...(timeInForce === "EFT" && { effectiveAt: state.now.nanos }),
      ...(expires && { expireAt: after(state.now, SECOND) }),
    },
  });
  const answer = events.find((event) => event.type === "accepted" || event.type === "rejected");
  if (answer?.type === "rejected" && !isPriceRejection(type, answer.reason)) return { refusal: answer.message };
  return { timeInForce: answer?.type === "accepted" ? answer.timeInForce : timeInForce };
}
