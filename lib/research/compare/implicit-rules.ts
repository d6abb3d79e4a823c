// Rules that differ between editions but that no event cites, because they reject or change no order.

import { because } from "../../engine/cause.ts";
import { type CrossKind, type Edition, formatTimeOfDay, MINUTE, SECOND, type TimeInForce } from "../../engine/index.ts";
import { RULEBOOKS } from "../../engine/rulebooks/editions.ts";
import type { MarketEventOf } from "../../protocol/events.ts";
import { type ByEdition, type Reason, reasonOf } from "./differences.ts";

type RuleSummary = readonly [rule: string, sentence: string];

const OWN_FIRST =
  "at one price, the taker's own orders execute first, then displayed shares, reserve, and other exchanges' own interest";

const PRIORITY: Readonly<Record<Edition, RuleSummary>> = {
  2020: ["4757(a)(1)", "at one price, displayed shares execute first and then hidden ones, each by time"],
  2006: ["4757", "at one price, displayed shares execute first, then hidden ones, then discretion, each by time"],
  2004: ["4710(b)(1)(B)", OWN_FIRST],
  2003: ["4710(b)(1)(B)", OWN_FIRST],
  brut: [
    "2005 description, XII.F",
    "at one price, displayed shares execute first, then reserve, discretion and Hunters",
  ],
  bonds: ["4000B(g)(1)", "at one price, orders execute by time"],
  evi: ["6300", "orders execute in the one cross alone, by price and time"],
};

const REFILLED = "an execution comes out of the displayed shares, which the reserve then refills";

const RESERVE: ByEdition<RuleSummary> = {
  2020: ["4703(h)", REFILLED],
  2006: ["4751(f)(2)", REFILLED],
  2004: ["4710(b)(2)", REFILLED],
  2003: ["4710(b)(2)", REFILLED],
  brut: [
    "2005 description, XII.F",
    "an execution comes out of the reserve first, so the displayed shares keep their place",
  ],
};

const WAITS = "discretion waits for an incoming order";

const DISCRETION: ByEdition<RuleSummary> = {
  2020: ["4703(g)", "discretion is used on any shares in its range"],
  2006: ["4751(f)(1)", "discretion is used on displayed shares, or after a trade in its range"],
  2004: ["4706(a)(1)(B)", WAITS],
  2003: ["4706(a)(1)(B)(8)", WAITS],
  brut: ["2005 description, XII.F", "discretion executes after the displayed and reserve shares at its price"],
};

const ROUTING: ByEdition<string> = { 2020: "4758", 2006: "4758", brut: "2005 description, XII.E" };

function reasonsFor(rulebook: Edition, reason: string, rule: string | null, sentence: string): Reason[] {
  return [reasonOf(rulebook, because(reason, rule, sentence))];
}

function reasonsFromTable(rulebook: Edition, reason: string, table: ByEdition<RuleSummary>): Reason[] {
  const own = table[rulebook];
  return own ? reasonsFor(rulebook, reason, ...own) : [];
}

export function priority(rulebook: Edition): Reason[] {
  return reasonsFromTable(rulebook, "priority", PRIORITY);
}

export function reserve(rulebook: Edition): Reason[] {
  return reasonsFromTable(rulebook, "reserve", RESERVE);
}

export function discretion(rulebook: Edition): Reason[] {
  return reasonsFromTable(rulebook, "discretion", DISCRETION);
}

export function routing(rulebook: Edition, venue: string): Reason[] {
  return reasonsFor(rulebook, "routed", ROUTING[rulebook] ?? null, `the order's terms send it to ${venue}`);
}

/** Why a side of a quote may appear with no command. */
export function quoteRenewal(rulebook: Edition): Reason[] {
  const { refresh, closeDaily } = RULEBOOKS[rulebook].quotes;
  const sentence = `the system renews a quote that has traded away${closeDaily ? ", and opens quotes anew each day" : ""}`;
  return refresh ? reasonsFor(rulebook, "quoteRenewed", rulebook === "2006" ? "4751(d)(2)" : "4710(b)", sentence) : [];
}

export function unprotectedQuotes(rulebook: Edition): Reason[] {
  if (RULEBOOKS[rulebook].protectsQuotes) return [];
  return reasonsFor(
    rulebook,
    "quotesUnprotected",
    null,
    "other markets' quotes are not protected: Regulation NMS does not apply",
  );
}

/** Why an order with this time-in-force cannot trade in this status, if it cannot. */
export function outOfHours(rulebook: Edition, timeInForce: TimeInForce, status: MarketEventOf<"status">): Reason[] {
  const { hours, timesInForce } = RULEBOOKS[rulebook];
  const lifetime = timesInForce[timeInForce];
  if (lifetime === undefined || lifetime.inForceIn[status.phase]) return [];
  const { preMarket, postMarket } = lifetime.inForceIn;
  const [from, to] = [preMarket ? hours.trading : hours.open, postMarket ? hours.end : hours.close].map((time) =>
    formatTimeOfDay(time).slice(0, 5),
  );
  return reasonsFor(
    rulebook,
    "hours",
    lifetime.rule,
    `on a usual day, ${timeInForce} orders trade from ${from} to ${to}`,
  );
}

/** How long a halt lasts, by the edition's own figures. */
export function haltLength(rulebook: Edition, kind: "halt" | "ipo"): Reason[] {
  const { periods, maxRandomDelay } = RULEBOOKS[rulebook].halts;
  const { length, maxExtensions, hasPreLaunch } = kind === "ipo" ? periods.firstPricing : periods.regular;
  const times = Number.isFinite(maxExtensions) ? `at most ${maxExtensions}` : "any number of";
  const then = hasPreLaunch
    ? "until the underwriter launches"
    : `with ${times} extension${maxExtensions === 1 ? "" : "s"}`;
  const delay = maxRandomDelay > 0 ? `, and a random delay of up to ${maxRandomDelay / SECOND} seconds` : "";
  return reasonsFor(
    rulebook,
    "haltLength",
    "4120(c)",
    `orders are displayed for ${length / MINUTE} minutes, ${then}${delay}`,
  );
}

export function tradingHalt(rulebook: Edition, { reason }: MarketEventOf<"status">): Reason[] {
  return reasonsFor(
    rulebook,
    "halted",
    "4120",
    `trading is halted under this edition alone, for the reason "${reason}"`,
  );
}

function crossRule(rulebook: Edition, kind: CrossKind): string {
  const { opening, closing } = RULEBOOKS[rulebook];
  return kind === "open" ? opening.rule : kind === "close" ? closing.rule : "4753(b)";
}

/** Why the edition never holds a cross of this kind, if it does not. Every edition of stocks ends a halt with one. */
export function noCross(rulebook: Edition, kind: CrossKind): Reason[] {
  const lacks = (what: string): Reason[] => reasonsFor(rulebook, "noCross", null, `the edition has no ${what} cross`);
  if (kind === "evi") return rulebook === "evi" ? [] : lacks("EVI");
  if (kind === "open" || kind === "close")
    return RULEBOOKS[rulebook].orderTypes.MOO === undefined ? lacks("opening or closing") : [];
  return rulebook === "bonds" || rulebook === "evi" ? lacks("halt or IPO") : [];
}

export function lateOrders(rulebook: Edition): Reason[] {
  const { lateOrders: lateOrderMode, lateBefore, rule } = RULEBOOKS[rulebook].opening;
  const treatment = lateOrderMode === "leftovers" ? "takes only what the others leave" : "counts as imbalance-only";
  const sentence = `a market-hours order of the last ${lateBefore / MINUTE} minutes before the open ${treatment}`;
  return reasonsFor(rulebook, "lateOrder", rule, sentence);
}

export function allocation(rulebook: Edition, kind: CrossKind): Reason[] {
  const { opening, closing } = RULEBOOKS[rulebook];
  const last = [
    "hidden shares",
    ...(kind === "open" && opening.earlyReserveRanksLast ? ["an early order's reserve"] : []),
    ...(kind === "close" && closing.imbalanceOnlyRanksLast ? ["imbalance-only orders"] : []),
  ];
  const sentence = `the cross fills by price and time, with ${last.join(" and ")} last at its price`;
  return reasonsFor(rulebook, "crossPriority", crossRule(rulebook, kind), sentence);
}

/** The step of a cross's search that ruled out the price which another edition chose. */
export function tieBreak(rulebook: Edition, found: MarketEventOf<"explanation">, other: string): Reason[] {
  const { kind, price, target, steps } = found;
  const isOther = ({ low, high }: { low: string; high: string }) => +low <= +other && +other <= +high;
  const step = steps.find(({ kept }) => !kept.some(isOther))?.name;
  if (step === undefined) return [];
  const { opening } = RULEBOOKS[rulebook];
  const scheduled =
    kind === "open" && opening.target === "previousClose" ? "the previous close" : "the midpoint or last price";
  const targetName = kind === "open" || kind === "close" ? scheduled : "the last price";
  const grounds: Readonly<Record<string, string>> = {
    withinThreshold: `${other} is beyond the threshold`,
    mostSharesExecuted: "more shares execute there",
    leastImbalance: "it leaves less imbalance",
    enteredPriceWithSharesLeft: "it is an entered price at which shares are left",
    nearestToTarget: `it is nearer to ${targetName}, ${target}`,
  };
  return reasonsFor(rulebook, step, crossRule(rulebook, kind), `${price} beats ${other}, as ${grounds[step] ?? step}`);
}
