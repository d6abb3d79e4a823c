// Rule 4120(c)(8) and (9): the underwriter, or a direct listing's financial advisor, ends the pre-launch period.

import { because } from "../cause.ts";
import type { IpoCommand } from "../commands.ts";
import { haltCrossOf } from "../crosses/halt-cross.ts";
import { clearingPrice, marketSide } from "../crosses/price-search.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { announceStatus } from "../schedule/status.ts";

import { CENT, formatPrice, type Price } from "../units.ts";
import type { Halt, Offering } from "./halt.ts";
import { endHalt, MARKET_HALTED, marketWideEnd } from "./resuming.ts";

const RULE = "4120(c)(8)(A)";
const MAX_BAND: Price = 50 * CENT;
const NO_OFFERING = because("noOffering", RULE, "the symbol is not waiting for its first pricing");
const NOT_UNDERWRITER = because("roleNotAllowed", RULE, "only the offering's underwriter or advisor can do this");
const TOO_EARLY = because("notPreLaunch", RULE, "the pre-launch period has not begun");
const NOT_READY = because(
  "noExpectedPrice",
  `${RULE}(i)`,
  "the underwriter must first say that it is ready, and see the expected price",
);
const MARKET_ORDERS = because("marketOrderImbalance", `${RULE}(ii)`, "not all market orders would be executed");
const NO_PRICE = because("noCrossPrice", `${RULE}(i)`, "no shares would trade, so there is no price");
const WIDE_BAND = because("invalidPriceBand", "4120(c)(8)(B)", "a price band is from $0 to $0.50, in whole cents");

function priceNow(market: Market, halt: Halt): Price | Cause {
  const { curves, chosen } = haltCrossOf(market, halt);
  return clearingPrice(curves, chosen) ?? (marketSide(curves, chosen) === null ? NO_PRICE : MARKET_ORDERS);
}

function ready(market: Market, halt: Halt, offering: Offering): Cause | undefined {
  offering.expectedPrice = null;
  const price = priceNow(market, halt);
  if (typeof price !== "number") return price;
  offering.expectedPrice = price;
  market.announce({ type: "expectedPrice", mpid: offering.underwriter, price });
  return undefined;
}

/** A failed check leaves the pre-launch period running, and the process begins again with a new expected price. */
function approve(
  market: Market,
  halt: Halt,
  offering: Offering,
  { lowerBand = 0, upperBand = 0 }: IpoCommand,
): Cause | undefined {
  const expected = offering.expectedPrice;
  if (expected === null) return NOT_READY;
  if ([lowerBand, upperBand].some((band) => band < 0 || band > MAX_BAND || band % CENT !== 0)) return WIDE_BAND;
  if (marketWideEnd(market) !== null) return MARKET_HALTED;
  offering.expectedPrice = null;
  const price = priceNow(market, halt);
  if (typeof price !== "number") return price;
  if (price < expected - lowerBand || price > expected + upperBand) {
    const bands = `${formatPrice(expected - lowerBand)} to ${formatPrice(expected + upperBand)}`;
    return because(
      "priceValidation",
      "4120(c)(8)(B)",
      `the cross would be at ${formatPrice(price)}, outside the bands of ${bands}`,
    );
  }
  endHalt(market, halt);
  return undefined;
}

/** The orders stay, and `resume` begins a new display-only period. */
export function postpone(market: Market, halt: Halt): void {
  if (halt.offering !== null) halt.offering.expectedPrice = null;
  Object.assign(halt, {
    code: "IPO1",
    period: null,
    resumesAt: null,
    extensions: 0,
    isReleasing: false,
    references: [],
  });
  market.reschedule();
  announceStatus(market);
}

function applyIpoAction(market: Market, command: IpoCommand): Cause | undefined {
  const { halt } = market.state;
  if (!halt?.offering) return NO_OFFERING;
  if (command.mpid !== undefined && command.mpid !== halt.offering.underwriter) return NOT_UNDERWRITER;
  if (command.action === "postpone") return void postpone(market, halt);
  if (halt.period !== "preLaunch") return TOO_EARLY;
  return command.action === "ready"
    ? ready(market, halt, halt.offering)
    : approve(market, halt, halt.offering, command);
}

export function handleIpoAction(market: Market, command: IpoCommand): void {
  const refusal = applyIpoAction(market, command);
  if (refusal !== undefined) market.reject(command, refusal);
}
