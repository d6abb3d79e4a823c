import { bestQuoted } from "../book/inside.ts";
import { because } from "../cause.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { sweeps } from "../orders/attributes/pegging.ts";
import { notInEdition } from "../orders/checks.ts";
import type { Order } from "../orders/order.ts";
import { allowance, isBeyond, opposite, type Sign } from "../prices.ts";
import { timeUntil } from "../schedule/hours.ts";
import { MINUTE, type Nanos, SECOND, timeOfDay } from "../time.ts";
import type { Price, Shares } from "../units.ts";
import { auctionDue, isListedOnNyse, namedAuction, reachesListingMarket } from "./auctions.ts";
import { quotesWithin } from "./destinations.ts";
import { goesStraightAway, strategyOf } from "./route-state.ts";
import type { Strategy } from "./strategies.ts";

/** The shares that a member has entered for routing within one second of the day. */
export type RoutedVolume = [second: number, mpid: string, shares: Shares];

const VOLUME_SECONDS = 5;
const ACTIVATION_TIMES: readonly Nanos[] = [timeOfDay(7), timeOfDay(8)];
const NYSE_CLOSE_CUT_OFF = 15 * MINUTE;

const ISO = because("contradictoryAttributes", "4703(j)", "iso cannot go with route, unless it is DIRECTED");
const MINIMUM = because("contradictoryAttributes", "4703(e)", "minQuantity cannot go with route, unless it is MIDP");

/** IM-6200-1(f). */
export function collarOf({ rules }: Market, sign: Sign, quote: Price | null): Price | undefined {
  const { collar } = rules.routing;
  return collar === null || quote === null
    ? undefined
    : rules.ticks.back(sign, quote + sign * allowance(collar, quote));
}

/** Rule 4758(a)(1)(A)(xiv). */
export function shortfallRefusal(market: Market, order: Order, strategy: Strategy, price: Price): Cause | undefined {
  if (!strategy.takesAllOrNone) return undefined;
  const { sign } = order;
  const ours = bestQuoted(market, opposite(sign));
  let shares = quotesWithin(market, "protected", sign, price).reduce((sum, { quantity }) => sum + quantity, 0);
  for (const level of market.continuous.contra(sign).levels()) {
    if (ours === null || isBeyond(sign, ours, price) || isBeyond(sign, level.price, ours)) break;
    shares += level.displayedShares;
  }
  if (order.open >= shares) return undefined;
  return because(
    "tooSmallToSweep",
    strategy.rule,
    `cancelled, as the protected quotes within its price show ${shares} shares`,
  );
}

/** What the order says that its strategy cannot do. */
function contradiction(market: Market, order: Order, strategy: Strategy): string | undefined {
  const { route, destination, bookFirst, activateAt, cross } = order.attributes;
  const isDirected = strategy.steps.includes("directed");
  if (isDirected !== (destination !== undefined))
    return isDirected ? `${route} needs a destination` : `${route} takes no destination`;
  if (destination === market.rules.routing.home) return "an order is directed to a market other than this one";
  if (bookFirst && strategy.bookFirst === undefined) return `${route} has no choice of bookFirst`;
  if (activateAt !== undefined && !(strategy.activatesLate && ACTIVATION_TIMES.includes(activateAt)))
    return "activateAt is 07:00:00 or 08:00:00, for SCAN and RTFY";
  if (strategy.forNyse === "only" && !isListedOnNyse(market)) return `${route} is for symbols listed on NYSE or AMEX`;
  if (order.type.onCross !== null && strategy.auctions === undefined) return `${route} does not reach an auction`;
  if (cross !== undefined && (strategy.atMidpoint || strategy.neverRests))
    return `${route} cannot be flagged for a cross`;
  if (strategy.neverRests && order.lifetime.expires === "afterYear") return `${route} cannot be good till cancelled`;
  if (strategy.timesInForce?.includes(order.timeInForce) === false)
    return `${route} takes the times-in-force ${strategy.timesInForce.join(", ")}`;
  if (order.peg !== null && !sweeps(order) && (isDirected || strategy.steps.includes("listingMarket")))
    return `${route} sends an order at its limit, so it cannot be pegged, except as a market order`;
  return strategy.atMidpoint && order.peg !== "midpoint" ? `${route} needs a midpoint peg` : undefined;
}

export function routeRefusal(market: Market, order: Order): Cause | undefined {
  const strategy = strategyOf(market, order);
  if (strategy === undefined) return notInEdition(market, `the route ${order.attributes.route}`);
  const { iso, minQuantity, destination } = order.attributes;
  if (iso && destination === undefined) return ISO;
  if (minQuantity !== undefined && !strategy.atMidpoint) return MINIMUM;
  const sentence = contradiction(market, order, strategy);
  if (sentence !== undefined) return because("contradictoryAttributes", strategy.rule, sentence);
  const isForNyseClose =
    namedAuction(order) === "close" &&
    order.immediate &&
    isListedOnNyse(market) &&
    reachesListingMarket(market, strategy);
  if (!isForNyseClose || timeUntil(market, "close") > NYSE_CLOSE_CUT_OFF) return undefined;
  return because(
    "tooLateForCross",
    strategy.rule,
    "an order for NYSE's close alone is not taken in the last 15 minutes",
  );
}

/** Rule 4120(c)(4)(B): an order that goes straight to another market is taken during any halt. */
export function leavesOnEntry(market: Market, order: Order): boolean {
  return goesStraightAway(market, order) || auctionDue(market, order) !== undefined;
}

function recentVolume({ state, now }: Market): RoutedVolume[] {
  return state.today.routedVolume.filter(([second]) => (second + VOLUME_SECONDS) * SECOND > now.nanos);
}

/** IM-6200-1(g) and (i), for an order of `shares`, `more` of which are new. */
export function volumeRefusal(market: Market, order: Order, shares: Shares, more: Shares): Cause | undefined {
  const limits = market.rules.routing.volume;
  if (limits === null) return undefined;
  const maxShares = order.notes.mostRoutedShares ?? limits.ofOrder;
  if (shares > maxShares)
    return because("routedVolume", "IM-6200-1(g)", `a routable order can be for ${maxShares} shares at most`);
  const sent = recentVolume(market).reduce((sum, [, mpid, each]) => (mpid === order.mpid ? sum + each : sum), 0);
  if (more <= 0 || sent + more <= limits.inFiveSeconds) return undefined;
  return because(
    "routedVolume",
    "IM-6200-1(i)",
    `an MPID can route ${limits.inFiveSeconds} shares in five seconds at most`,
  );
}

export function countVolume(market: Market, { mpid }: Order, shares: Shares): void {
  const second = Math.floor(market.now.nanos / SECOND);
  const volume = recentVolume(market);
  const own = volume.find((each) => each[0] === second && each[1] === mpid);
  if (own === undefined) volume.push([second, mpid, shares]);
  else own[2] += shares;
  market.state.today.routedVolume = volume;
}
