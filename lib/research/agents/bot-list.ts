import type { Command } from "../../protocol/commands.ts";
import type { Bot } from "./bot.ts";
import { crossFlow } from "./bots/cross-flow.ts";
import { depthProvider } from "./bots/depth-provider.ts";
import { marketMaker } from "./bots/market-maker.ts";
import { otherMarket } from "./bots/other-market.ts";
import { momentumTrader, noiseTrader, valueTrader } from "./bots/traders.ts";

// Orders of one MPID can meet in a cross, so bots that trade both sides of one have an MPID for each side.
const VALUE_TRADER = { buyer: "ZVLB", seller: "ZVLS" };
const FUNDS = { buyer: "ZFNB", seller: "ZFNS" };
const DEPTH_PROVIDER = "ZDEP";
/** How many spreads behind the best price each one quotes. */
const MARKET_MAKERS = { ZMMC: 1.5, ZMMB: 0.5, ZMMA: 0 };
const OTHER_MARKETS = { ARCA: 0, BATS: 1 };

/** A symbol's bots, in the order in which they act: prices move first, and then the traders come. */
export function createBots(): Bot[] {
  return [
    ...Object.entries(OTHER_MARKETS).map(([venue, spreads]) => otherMarket(venue, spreads)),
    depthProvider(DEPTH_PROVIDER),
    ...Object.entries(MARKET_MAKERS).map(([mpid, spreads]) => marketMaker(mpid, spreads)),
    valueTrader(VALUE_TRADER),
    momentumTrader("ZMOM"),
    noiseTrader("ZNOI"),
    crossFlow("open", FUNDS),
    crossFlow("close", FUNDS),
  ];
}

/** Cancels all the bots' resting orders and quotes. Orders for a cross stay, as the cross ends them. */
export function withdrawalCommands(symbol: string): Command[] {
  const mpids = [DEPTH_PROVIDER, ...Object.keys(MARKET_MAKERS), ...Object.values(VALUE_TRADER)];
  return [
    ...mpids.map((mpid): Command => ({ type: "cancelAll", symbol, mpid })),
    ...Object.keys(OTHER_MARKETS).map((venue): Command => ({ type: "awayQuote", symbol, venue })),
  ];
}
