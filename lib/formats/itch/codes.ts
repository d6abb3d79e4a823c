// Maps the engine's values to ITCH's codes and administrative messages.

import type { Listing } from "../../engine/commands.ts";
import type { CrossKind, ImbalanceEvent, MarketMakerEvent, StatusEvent } from "../../engine/events.ts";
import type { ItchBody } from "./messages.ts";

export const SIDES = { buy: "B", sell: "S" };
export const CROSS_TYPES: Record<CrossKind, string> = { open: "O", close: "C", halt: "H", ipo: "H", evi: "H" };

/** A listing names no tier of Nasdaq's, so all of ours are of the Global Select Market. */
const MARKET_CATEGORIES = new Map(
  Object.entries({ NASDAQ: "Q", NYSE: "N", NYSE_AMERICAN: "A", NYSE_ARCA: "P", BZX: "Z", IEX: "V" }),
);
const CLASSIFICATIONS = { stock: "C", etp: "Q", right: "R", warrant: "W" };
const PAUSE_CODES = new Set(["LUDP", "LUDS", "T5"]);

const MARKET_MAKER_MODES = { normal: "N", passive: "P", stabilizing: "S", penalty: "L" };
const PARTICIPANT_STATES = { active: "A", excused: "E", withdrawn: "W", suspended: "S" };

/** What the directory says of a stock. */
export type DirectoryTerms = Pick<Listing, "listingMarket" | "roundLot" | "securityType" | "luld" | "tier"> & {
  readonly symbol: string;
};

/** A longer MPID is left out, because truncated it could be taken for another member's. */
export function fitsMpidField(mpid: string): boolean {
  return mpid.length <= 4;
}

/** A stock's field has 8 characters, and a symbol may have 14. */
export function fitsItch(symbol: string): boolean {
  return symbol.length <= 8;
}

/** ITCH 1.2.1 */
export function directoryEntry(listing: DirectoryTerms, isIpo: boolean): ItchBody {
  const isNasdaqListed = listing.listingMarket === "NASDAQ";
  return {
    type: "R",
    stock: listing.symbol,
    marketCategory: MARKET_CATEGORIES.get(listing.listingMarket) ?? "",
    financialStatus: isNasdaqListed ? "N" : "",
    roundLot: listing.roundLot,
    roundLotsOnly: "N",
    classification: CLASSIFICATIONS[listing.securityType],
    subType: "Z",
    authenticity: "P",
    shortSaleThreshold: "",
    ipo: isNasdaqListed ? (isIpo ? "Y" : "N") : "",
    luldTier: listing.luld ? String(listing.tier) : "",
    etp: listing.securityType === "etp" ? "Y" : "N",
    leverage: 0,
    inverse: "N",
  };
}

/** ITCH 1.2.2: another market's pause counts as a halt. */
export function tradingState({ halted, period, code }: Pick<StatusEvent, "halted" | "period" | "code">): string {
  if (!halted) return "T";
  if (period === null) return "H";
  return PAUSE_CODES.has(code ?? "") ? "P" : "Q";
}

/** ITCH 1.2.4. The rules that we follow have no Primary Market Maker. */
export function participantPosition({ mpid, symbol: stock, mode, standing }: MarketMakerEvent): ItchBody {
  return { type: "L", mpid, stock, primary: "N", mode: MARKET_MAKER_MODES[mode], state: PARTICIPANT_STATES[standing] };
}

/** ITCH 1.6: how far the near price lies from the reference price. */
export function priceVariation({ nearPrice, referencePrice }: Pick<ImbalanceEvent, "nearPrice" | "referencePrice">) {
  if (!nearPrice || !referencePrice) return "";
  const percent = Math.floor((Math.abs(nearPrice - referencePrice) * 100) / referencePrice);
  if (percent < 10) return percent === 0 ? "L" : String(percent);
  return percent < 20 ? "A" : percent < 30 ? "B" : "C";
}

/** ITCH 1.6 */
export function imbalanceIndicator(event: ImbalanceEvent): ItchBody {
  const { symbol: stock, paired, imbalance, side, kind } = event;
  return {
    type: "I",
    stock,
    paired,
    imbalance,
    direction: side === null ? (paired > 0 ? "N" : "O") : SIDES[side],
    farPrice: event.farPrice ?? 0,
    nearPrice: event.nearPrice ?? 0,
    referencePrice: event.referencePrice ?? 0,
    crossType: CROSS_TYPES[kind],
    variation: priceVariation(event),
  };
}
