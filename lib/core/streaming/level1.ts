import type { DepthLevel } from "../../engine/book/displayed-book.ts";
import { type Display, quotedLevel } from "../../engine/book/displayed-depth.ts";
import type { Inside } from "../../engine/book/inside.ts";
import type { Quotation, TradeBrokenEvent, TradeEvent } from "../../engine/events.ts";
import { BUY, bestOf, SELL } from "../../engine/prices.ts";
import type { Shares } from "../../engine/units.ts";

export interface Level1 extends Quotation {
  readonly nbbo: Inside;
  readonly lastSale: DepthLevel | null;
}

/** The state that Level 1 needs besides the displayed book. */
export interface Level1State {
  roundLot: Shares;
  lastSale: DepthLevel | null;
  /** The latest unbroken sales, oldest first. Feeds that were stored by an earlier release have none. */
  sales?: (DepthLevel & { readonly tradeId: number })[];
  awayQuotes: readonly (Inside & { readonly venue: string })[];
}

const MAX_RECENT_SALES = 100;

export function applySale(state: Level1State, { tradeId, price, quantity }: TradeEvent): void {
  state.sales ??= [];
  if (state.sales.push({ tradeId, price, quantity }) > MAX_RECENT_SALES) state.sales.shift();
  state.lastSale = { price, quantity };
}

/** Rule 11890(a)(1): the last sale falls back to the latest unbroken one. */
export function applyBreak(state: Level1State, { tradeId }: TradeBrokenEvent): void {
  state.sales = state.sales?.filter((sale) => sale.tradeId !== tradeId);
  const last = state.sales?.at(-1);
  state.lastSale = last ? { price: last.price, quantity: last.quantity } : null;
}

export function level1Of(display: Display, { roundLot, lastSale, awayQuotes }: Level1State): Level1 {
  const bid = quotedLevel(display.depth("buy"), roundLot);
  const ask = quotedLevel(display.depth("sell"), roundLot);
  return {
    bid: bid?.price ?? null,
    bidSize: bid?.quantity ?? 0,
    ask: ask?.price ?? null,
    askSize: ask?.quantity ?? 0,
    nbbo: {
      bid: awayQuotes.reduce((best, quote) => bestOf(BUY, best, quote.bid), bid?.price ?? null),
      ask: awayQuotes.reduce((best, quote) => bestOf(SELL, best, quote.ask), ask?.price ?? null),
    },
    lastSale,
  };
}

export function isSameLevel1(a: Level1, b: Level1): boolean {
  return (
    a.bid === b.bid &&
    a.bidSize === b.bidSize &&
    a.ask === b.ask &&
    a.askSize === b.askSize &&
    a.nbbo.bid === b.nbbo.bid &&
    a.nbbo.ask === b.nbbo.ask &&
    a.lastSale?.price === b.lastSale?.price &&
    a.lastSale?.quantity === b.lastSale?.quantity
  );
}
