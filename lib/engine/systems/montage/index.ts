import type { EngineCommand } from "../../commands.ts";
import type { Market } from "../../market.ts";
import { type Nanos, SECOND } from "../../time.ts";
import { PROCESSING_2003, type ProcessingRules } from "../supermontage/processing-rules.ts";
import type { System } from "../system.ts";
import { announceMontage } from "./displayed-prices.ts";
import { endObligations, graceEnd, keepQuotesTwoSided, removeObligations } from "./obligations.ts";
import { adjustOnExDate, isNegligible } from "./open-orders.ts";
import { enterMontageQuote } from "./quote-entry.ts";
import { refreshFromReserve, reserveRefusal } from "./reserve-refresh.ts";
import { earlyDisplay, processBeforeOpen, unlocking, useEarlyDiscretion } from "./unlocking.ts";

function handleCommand(market: Market, command: EngineCommand): boolean {
  if (command.type === "cancelAll" || (command.type === "marketMaker" && command.standing !== "active")) {
    removeObligations(market, command.mpid);
  }
  if (command.type === "quote") enterMontageQuote(market, command);
  else if (command.type === "montage") announceMontage(market);
  else return false;
  return true;
}

/** How quotes are entered, shown, refreshed and adjusted (Rules 4707, 4710(b)(2) and (5), and 4715). */
export const montage2004: System = {
  handleCommand,
  orderRefusal: (market, { attributes }) => reserveRefusal(market, attributes.displayQuantity),
  replenish(market, order) {
    refreshFromReserve(market, order);
    return true;
  },
  followUp: keepQuotesTwoSided,
  onPhase(market, phase) {
    if (phase === "postMarket" || phase === "closed") endObligations(market);
  },
  ignoresAction: isNegligible,
  adjustOnExDate,
  timers: [graceEnd],
  isWaiting: (market) => graceEnd.due(market) !== null,
};

/** The same with orders displayed before the open, and unlocked `lead` ahead of it. */
export function montageUnlocked(lead: Nanos, processingRules: ProcessingRules): System {
  return {
    ...montage2004,
    processOrder: (market, order) => processBeforeOpen(market, order, lead),
    onPhase(market, phase) {
      montage2004.onPhase?.(market, phase);
      useEarlyDiscretion(market);
    },
    timers: [earlyDisplay, unlocking(lead, processingRules), graceEnd],
  };
}

/** Rule 4710(b)(3)(B), which the opening process of 2004 replaced. */
export const montage: System = montageUnlocked(30 * SECOND, PROCESSING_2003);
