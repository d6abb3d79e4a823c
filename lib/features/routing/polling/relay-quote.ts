import { submit } from "../../../core/queue/requests.ts";
import type { Services } from "../../../core/services.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import type { AwayQuoteCommand } from "../../../engine/commands.ts";
import type { Quotation } from "../../../engine/events.ts";
import { readSymbolState } from "../symbol-state.ts";

const EMPTY_QUOTE: Quotation = { bid: null, bidSize: 0, ask: null, askSize: 0 };
const QUOTE_FIELDS = ["bid", "bidSize", "ask", "askSize"] as const;

/**
 * Sends the engine a market's quote if the engine's copy differs, as it does after routing there. Without a quote,
 * withdraws the engine's copy. Returns whether the symbol is open.
 */
export async function relayQuote(
  services: Services,
  venue: string,
  symbol: string,
  quote: Quotation = EMPTY_QUOTE,
): Promise<boolean> {
  const { away, phase } = await readSymbolState(services, symbol);
  if (phase === "closed") return false;
  const current = away.quotes.find((each) => each.venue === venue) ?? EMPTY_QUOTE;
  // The engine itself would fill orders against the quote of a market that is not linked.
  const isLinked = away.markets.some((each) => each.venue === venue && each.linked);
  if (!isLinked || QUOTE_FIELDS.every((field) => current[field] === quote[field])) return true;
  const { bid, bidSize, ask, askSize } = quote;
  const sides = { ...(bid !== null && { bid, bidSize }), ...(ask !== null && { ask, askSize }) };
  const command: AwayQuoteCommand = { type: "awayQuote", at: await venueNow(services), venue, ...sides };
  await submit(services, { symbol, commands: [command] });
  return true;
}
