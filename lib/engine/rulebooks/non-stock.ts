import type { EngineCommand } from "../commands.ts";
import { notInEdition } from "../orders/checks.ts";
import type { System } from "../systems/system.ts";
import { rules2020 } from "./2020.ts";
import type { Rulebook } from "./rulebook.ts";

const FOR_STOCKS: readonly EngineCommand["type"][] = [
  "quote",
  "tradeNow",
  "awayQuote",
  "awayTrade",
  "awayMarket",
  "routeReport",
  "ipo",
  "bands",
  "shortSaleTest",
  "auxiliary",
  "contingency",
  "corporateAction",
];

/** Refuses what only a stock has. A circuit breaker is sent to every symbol, so it is ignored and not rejected. */
export const nonStock: System = {
  handleCommand(market, command) {
    if (!FOR_STOCKS.includes(command.type)) return command.type === "circuitBreaker";
    market.reject(command, notInEdition(market, `the command ${command.type}`));
    return true;
  },
};

/** The 2020 rules without the protections of stocks: what the bond and EVI editions start from. */
export const nonStockRules: Rulebook = {
  ...rules2020,
  // Every size is quoted and reported, and no listing can ask for a stock's crosses or pauses.
  fixedListing: { roundLot: 1, crosses: false, luld: false, limitOrderProtection: false, singleStockPause: false },
  protectsQuotes: false,
  limitOrderProtection: null,
  hasPriceBands: false,
  hasShortSaleTest: false,
  cutOffs: {},
  closing: { ...rules2020.closing, hasTimeWeightedClose: false },
};
