import { isCrossed, nationalInside } from "../../book/inside.ts";
import type { Piece } from "../../book/level.ts";
import { executionPrice } from "../../book/matching.ts";
import type { Market } from "../../market.ts";
import { meetsMinimum } from "../../orders/attributes/minimum-quantity.ts";
import type { Order } from "../../orders/order.ts";
import { BUY, isBeyond, SELL, type Sign } from "../../prices.ts";
import { isProtected } from "../../protections/away-markets.ts";
import { isSweeping } from "../../protections/protected-quotes.ts";
import { selfTradeMode } from "../../protections/self-trade.ts";
import { isMarketOpen } from "../../schedule/hours.ts";
import { after, isBefore, SECOND } from "../../time.ts";
import type { Price, Shares } from "../../units.ts";
import type { FormerQuote } from "./types.ts";

// Rule 4770(c)(3)(D). The letters below are the exceptions of its paragraph (iii). A cross (g) never asks, and a
// routed order (j) has taken the quote by the time that it comes back to the book.

/** Commentary .13. */
const BLOCK_SIZE: Shares = 5_000;

function priceOn(sign: Sign, { bid, ask }: Pick<FormerQuote, "bid" | "ask">): Price | null {
  return sign === BUY ? bid : ask;
}

function quotesOfLastSecond({ state, now }: Market): FormerQuote[] {
  return (state.formerQuotes ?? []).filter(({ until }) => !isBefore(after(until, SECOND), now));
}

/** To be called before a market's quote is replaced. */
export function rememberQuote(market: Market, venue: string): void {
  const quote = market.state.away.quotes.find((each) => each.venue === venue);
  if (quote === undefined) return;
  const { bid, ask } = quote;
  const others = quotesOfLastSecond(market).filter((old) => old.venue !== venue || old.bid !== bid || old.ask !== ask);
  market.state.formerQuotes = [...others, { venue, bid, ask, until: market.now }];
}

/** (l): the market has shown a worse price within the last second. */
function hasFlickered(market: Market, venue: string, sign: Sign, price: Price): boolean {
  return quotesOfLastSecond(market).some(
    (old) => old.venue === venue && isBeyond(sign, price, priceOn(sign, old) ?? price),
  );
}

/** A quote under self-help (e) is not protected, nor is one that a displayed ISO has swept (Rule 4703(j)). */
function isQuotedAway(market: Market, sign: Sign, price: Price): boolean {
  const { quotes, bid, ask } = market.state.away;
  const sweptTo = (sign === BUY ? bid : ask)?.sweptTo ?? null;
  if (sweptTo !== null && !isBeyond(sign, sweptTo, price)) return false;
  return quotes.some(
    (quote) =>
      priceOn(sign, quote) === price &&
      isProtected(market, quote.venue) &&
      !hasFlickered(market, quote.venue, sign, price),
  );
}

/** Whether the execution would be at another market's protected price, with no exception to allow it. */
export function tradesAt(market: Market, taker: Order, piece: Piece, price: Price): boolean {
  const isDisplayed = piece.displayPrice === price; // (a) and (b)
  const isBlock = taker.notes.executesAsBlock === true; // (c)
  const isTradeAtIso = taker.attributes.tradeAtIso === true && isSweeping(taker); // (i)
  if (isDisplayed || isBlock || isTradeAtIso || !isMarketOpen(market)) return false;
  const isQuoted = isQuotedAway(market, BUY, price) || isQuotedAway(market, SELL, price);
  return isQuoted && !isCrossed(nationalInside(market)); // (h)
}

/** Whether an order that is taken for a block would execute as one, in all, up to `reach`. */
export function fillsBlock(market: Market, taker: Order, reach: Price): boolean {
  if (taker.open < BLOCK_SIZE) return false;
  let found = 0;
  for (const piece of market.continuous.contra(taker.sign).piecesWithin(reach)) {
    if (executionPrice(market, taker, taker.open - found, piece, reach) === null) continue;
    const isTooSmall = taker.attributes.minQuantityEach && !meetsMinimum(market, taker, piece.shares);
    if (isTooSmall || selfTradeMode(taker, piece.order) !== undefined) return false;
    found += piece.shares;
    if (found >= BLOCK_SIZE) return true;
  }
  return false;
}
