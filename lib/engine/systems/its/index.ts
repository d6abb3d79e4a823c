import type { Citations } from "../../cause.ts";
import type { AttributeName, Listing } from "../../commands.ts";
import { type Lifetime, type TimesInForce, timesInForce } from "../../orders/time-in-force.ts";
import { orderType } from "../../orders/types/order-type.ts";
import type { OrderTypes } from "../../orders/types/table.ts";
import type { Rulebook } from "../../rulebooks/rulebook.ts";
import { type Nanos, SECOND } from "../../time.ts";
import { CENT } from "../../units.ts";
import { montageUnlocked } from "../montage/index.ts";
import { superMontageWith } from "../supermontage/index.ts";
import type { ProcessingRules } from "../supermontage/processing-rules.ts";
import { caes } from "./caes.ts";
import { commitments } from "./commitments.ts";
import { ITS_PROCESSING } from "./processing-rules.ts";

/** Rule 4756(c)(3)(D) of 2006. */
const DE_MINIMIS = 3 * CENT;

/** The causes cite the paragraphs of 2003. */
const IN_2006: Citations = [
  ["4708(b)(1)", "4759(b)(1)"],
  ["4708(b)(2)", "4759(b)(2)"],
  ["4708(b)(3)", "4759(b)(3)"],
  ["4701(qq)", "4759(c)"],
  ["4706(d)(2)", "4759(c)(4)"],
];

/** Keeps these paragraphs from being taken for 2020's of the same numbers. */
const IN_2003: Citations = [
  ["4701(qq)", "4701(qq)"],
  ["4701(o)", "4701(o)"],
];

function allowing({ orderTypes }: Rulebook, ...more: AttributeName[]): OrderTypes {
  const types = Object.entries(orderTypes).map(([name, type]) => [
    name,
    type.onCross === null ? orderType({ ...type, attributes: [...type.attributes, ...more] }) : type,
  ]);
  return Object.fromEntries(types);
}

/** The commitments are sent before the route's one step, so what is left checks our book and is posted. */
function withCommitments(rules: Rulebook, rule: string, citations: Citations): Rulebook {
  return {
    ...rules,
    systems: [commitments, ...rules.systems],
    orderTypes: allowing(rules, "route", "commitTo", "atBlockPrice"),
    citations: [...citations, ...(rules.citations ?? [])],
    routing: { ...rules.routing, strategies: { ...rules.routing.strategies, ITS: { rule, steps: ["book"] } } },
  };
}

/** Rule 4706(a)(1)(B)(11) to (13): Total Day, GTX and IOX are Day, GTC and IOC orders that go on until 18:30. */
function withTotalOrders(usual: TimesInForce): TimesInForce {
  const total = (regular: Lifetime | undefined, paragraph: number): Lifetime => {
    const { enteredIn, inForceIn, expires, ...rest } = regular as Lifetime;
    return {
      ...rest,
      rule: `4706(a)(1)(B)(${paragraph})`,
      enteredIn: { ...enteredIn, postMarket: true },
      inForceIn: { ...inForceIn, postMarket: true },
      expires: expires === "atClose" ? "atEnd" : expires,
    };
  };
  const { MDAY, MGTC, MIOC } = usual;
  return timesInForce({ MDAY, MGTC, MIOC, SDAY: total(MDAY, 11), SGTC: total(MGTC, 12), SIOC: total(MIOC, 13) });
}

const NOT_FOR_ITS_SECURITIES: readonly AttributeName[] = ["peg", "discretionPeg", "directTo", "autoEx"];

/** Rule 4704 of 2004 is for Nasdaq's own listings: nothing else trades from 9:25. */
function withoutPreMarket(rules: Rulebook): Rulebook {
  return { ...rules, hours: { ...rules.hours, trading: rules.hours.open } };
}

/** The book is unlocked `lead` before the open: at 9:29:55 in 2003, and at 9:30 in 2004. */
function underCaes(edition: Rulebook, lead: Nanos, processingRules: ProcessingRules): Rulebook {
  const systems = [superMontageWith(processingRules), montageUnlocked(lead, processingRules)];
  const rules = withCommitments({ ...edition, systems }, "4701(qq)", IN_2003);
  return {
    ...rules,
    systems: [caes, ...rules.systems],
    orderTypes: allowing(rules, "fillOrReturn", "sweep"),
    missingAttributes: [...rules.missingAttributes.filter((name) => name !== "route"), ...NOT_FOR_ITS_SECURITIES],
    timesInForce: withTotalOrders(rules.timesInForce),
    quotes: { ...rules.quotes, timeInForce: "MDAY" },
    routing: { ...rules.routing, strategies: { ITS: rules.routing.strategies.ITS } },
  };
}

/** An ITS Security is one that is listed elsewhere, under an edition from before Regulation NMS ended the linkage. */
export function underIts(rules: Rulebook, { rulebook, listingMarket, deMinimis }: Listing): Rulebook {
  if (listingMarket === "NASDAQ") return rules;
  if (rulebook === "2003") return underCaes(rules, 5 * SECOND, ITS_PROCESSING);
  if (rulebook === "2004")
    return underCaes(withoutPreMarket(rules), 0, { ...ITS_PROCESSING, keepsSummaryForEcns: true });
  if (rulebook !== "2006") return rules;
  return { ...withCommitments(rules, "4759(c)", IN_2006), ...(deMinimis && { deMinimis: DE_MINIMIS }) };
}
