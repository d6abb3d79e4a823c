import type { DepthLevel } from "../../engine/book/displayed-book.ts";
import type { Display } from "../../engine/book/displayed-depth.ts";
import { quotedLevel } from "../../engine/book/displayed-depth.ts";
import type { Inside } from "../../engine/book/inside.ts";
import type { Quotation, TradeBrokenEvent, TradeEvent } from "../../engine/events.ts";
import { BUY, bestOf, SELL } from "../../engine/prices.ts";
import type { Shares } from "../../engine/units.ts";

export interface Level1 extends Quotation {
  readonly nbbo: Inside;
  readonly lastSale: DepthLevel | null;
}

/** What Level 1 needs beside the display. */
export interface Level1State {
  roundLot: Shares;
  lastSale: DepthLevel | null;
  /** The latest sales that stand, oldest first. Feeds that were stored by an earlier release have none. */
  sales?: (DepthLevel & { readonly tradeId: number })[];
  awayQuotes: readonly (Inside & { readonly venue: string })[];
}

const SALES_KEPT = 100;

export function noteSale(tape: Level1State, { tradeId, price, quantity }: TradeEvent): void {
  tape.sales ??= [];
  if (tape.sales.push({ tradeId, price, quantity }) > SALES_KEPT) tape.sales.shift();
  tape.lastSale = { price, quantity };
}

/** Rule 11890(a)(1): the last sale falls back to the latest that stands. */
export function noteBreak(tape: Level1State, { tradeId }: TradeBrokenEvent): void {
  tape.sales = tape.sales?.filter((sale) => sale.tradeId !== tradeId);
  const last = tape.sales?.at(-1);
  tape.lastSale = last ? { price: last.price, quantity: last.quantity } : null;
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
