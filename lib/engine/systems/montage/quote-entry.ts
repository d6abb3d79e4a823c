import { because } from "../../cause.ts";
import type { QuoteCommand } from "../../commands.ts";
import { isListedHere } from "../../crosses/official-prices.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { applyQuote, type QuoteSide, quoteRefusal, refreshOf, sideOf } from "../../orders/quotes.ts";
import { BUY, SELL } from "../../prices.ts";
import { addObligations, isMarketMaker, removeObligations } from "./obligations.ts";
import { enterSideKeepingPriority } from "./quote-sizes.ts";
import { reserveRefusal } from "./reserve-refresh.ts";

const NOT_A_MARKET_MAKER = because("roleNotAllowed", "4710(b)(2)(B)(iv)", "only a market maker's quote is refreshed");
const NOT_NASDAQ = because("invalidQuote", "4710(b)(2)(B)(v)", "no quote is refreshed in a symbol listed elsewhere");
const ODD_LOT = because("invalidSize", "4706(d)(2)", "a quote in an ITS Security must be a round lot or more");

function sideRefusal(market: Market, { price, size, reserve }: QuoteSide): Cause | undefined {
  if (price === undefined) return undefined;
  if (reserve > 0) return reserveRefusal(market, size);
  return size < market.listing.roundLot && !isListedHere(market) ? ODD_LOT : undefined;
}

function refusalOf(market: Market, command: QuoteCommand): Cause | undefined {
  if (refreshOf(market, command) !== null) {
    if (!isMarketMaker(market, command)) return NOT_A_MARKET_MAKER;
    if (!isListedHere(market)) return NOT_NASDAQ;
  }
  return [BUY, SELL].map((sign) => sideRefusal(market, sideOf(market, command, sign))).find(Boolean);
}

export function enterMontageQuote(market: Market, command: QuoteCommand): void {
  const refusal = quoteRefusal(market, command) ?? refusalOf(market, command);
  if (refusal !== undefined) {
    market.reject(command, refusal);
    return;
  }
  removeObligations(market, command.mpid);
  if (isMarketMaker(market, command)) addObligations(market, command);
  // The obligation holds the terms of refresh, which comes sooner here than in the usual book.
  applyQuote(market, command, null, enterSideKeepingPriority);
}
