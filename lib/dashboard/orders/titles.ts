// The display names of sides, order types and times-in-force.

import type { OrderTypeName, Side, TimeInForce } from "../../engine/commands.ts";

export const SIDE_TITLES: Readonly<Record<Side, string>> = {
  buy: "Buy",
  sell: "Sell",
  sellShort: "Short",
  sellShortExempt: "Short exempt",
};

/** The class that colours a side. */
export function sideClass(side: Side): "buy" | "sell" {
  return side === "buy" ? "buy" : "sell";
}

export const TYPE_TITLES: Readonly<Record<OrderTypeName, string>> = {
  limit: "Limit",
  market: "Market",
  priceToComply: "Limit (Comply)",
  priceToDisplay: "Price to Display",
  priceToComplyPost: "Price to Comply Post",
  nonDisplayed: "Non-Displayed",
  postOnly: "Post-Only",
  midpointPegPostOnly: "Midpoint Post-Only",
  supplemental: "Supplemental",
  marketMakerPeg: "Market Maker Peg",
  MOO: "Market on Open",
  LOO: "Limit on Open",
  OIO: "Opening Imbalance Only",
  MOC: "Market on Close",
  LOC: "Limit on Close",
  IO: "Imbalance Only",
  MELO: "M-ELO",
  MELOCB: "M-ELO+CB",
  fillOrKill: "Fill-or-Kill",
  hunter: "Hunter",
  agencyAway: "Agency Away",
  principalInsideOnly: "Principal Inside Only",
};

export const TIME_IN_FORCE_TITLES: Readonly<Record<TimeInForce, string>> = {
  SDAY: "Day",
  SIOC: "Immediate",
  SGTC: "Until cancelled",
  SHEX: "Until a time",
  MDAY: "Market day",
  MIOC: "Immediate, market hours",
  MGTC: "Until cancelled, market hours",
  GTMC: "Until the close",
  GTCO: "Good till cancelled, overnight",
  GTX: "End of day",
  GTT: "Good till a time",
  EFT: "Effective from a time",
};
