import { submit } from "../../core/queue/requests.ts";
import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import type { AwayQuoteCommand } from "../../engine/commands.ts";
import type { Quotation } from "../../engine/events.ts";
import { readSymbolState } from "./symbol-state.ts";

const NO_SIDES: Quotation = { bid: null, bidSize: 0, ask: null, askSize: 0 };
const SIDES = ["bid", "bidSize", "ask", "askSize"] as const;

/**
 * Gives the engine a market's quote if it holds another, as it does after routing to it. Without a quote, withdraws the
 * one that it holds. Tells whether the symbol is open.
 */
export async function relayQuote(
  services: Services,
  venue: string,
  symbol: string,
  quote: Quotation = NO_SIDES,
): Promise<boolean> {
  const { away, phase } = await readSymbolState(services, symbol);
  if (phase === "closed") return false;
  const held = away.quotes.find((each) => each.venue === venue) ?? NO_SIDES;
  // The engine itself would fill orders against the quote of a market that is not linked.
  const isLinked = away.markets.some((each) => each.venue === venue && each.linked);
  if (!isLinked || SIDES.every((field) => held[field] === quote[field])) return true;
  const { bid, bidSize, ask, askSize } = quote;
  const sides = { ...(bid !== null && { bid, bidSize }), ...(ask !== null && { ask, askSize }) };
  const command: AwayQuoteCommand = { type: "awayQuote", at: await venueNow(services), venue, ...sides };
  await submit(services, { symbol, commands: [command] });
  return true;
}
