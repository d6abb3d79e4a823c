import type { Command } from "../../protocol/commands.ts";
import { crossFlow } from "./bots/cross-flow.ts";
import { depthProvider } from "./bots/depth-provider.ts";
import { marketMaker } from "./bots/market-maker.ts";
import { otherMarket } from "./bots/other-market.ts";
import { momentumTrader, noiseTrader, valueTrader } from "./bots/traders.ts";
import type { Bot } from "./turn.ts";

// Orders of one MPID can meet in a cross, so those who trade both ways in one have an MPID for each side.
const VALUE = { buyer: "ZVLB", seller: "ZVLS" };
const FUNDS = { buyer: "ZFNB", seller: "ZFNS" };
const DEPTH = "ZDEP";
/** By how many spreads each stands behind the best. */
const MAKERS = { ZMMC: 1.5, ZMMB: 0.5, ZMMA: 0 };
const OTHER_MARKETS = { ARCA: 0, BATS: 1 };

/** A symbol's bots, in the order in which they act: prices move first, and then the traders come. */
export function newBots(): Bot[] {
  return [
    ...Object.entries(OTHER_MARKETS).map(([venue, spreads]) => otherMarket(venue, spreads)),
    depthProvider(DEPTH),
    ...Object.entries(MAKERS).map(([mpid, spreads]) => marketMaker(mpid, spreads)),
    valueTrader(VALUE),
    momentumTrader("ZMOM"),
    noiseTrader("ZNOI"),
    crossFlow("open", FUNDS),
    crossFlow("close", FUNDS),
  ];
}

/** Takes down all that the bots may have left. Orders for a cross stay, as they end with it. */
export function withdrawal(symbol: string): Command[] {
  const mpids = [DEPTH, ...Object.keys(MAKERS), ...Object.values(VALUE)];
  return [
    ...mpids.map((mpid): Command => ({ type: "cancelAll", symbol, mpid })),
    ...Object.keys(OTHER_MARKETS).map((venue): Command => ({ type: "awayQuote", symbol, venue })),
  ];
}
