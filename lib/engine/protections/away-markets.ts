import { because } from "../cause.ts";
import type { AwayMarketCommand, AwayQuoteCommand, AwayTradeCommand } from "../commands.ts";
import type { AwayMarketEvent, Cause, Quotation } from "../events.ts";
import type { Market } from "../market.ts";
import { priceRefusal } from "../orders/checks.ts";
import { BUY, isBeyond, opposite, SELL, type Sign } from "../prices.ts";
import type { Price, Shares } from "../units.ts";
import { hiddenOrdersCrossingQuote } from "./protected-quotes.ts";
import { noteSale } from "./sales.ts";

interface AwayQuote extends Quotation {
  readonly venue: string;
}

/** The best of the other markets on one side. */
interface AwayBest {
  readonly venue: string;
  readonly price: Price;
  readonly quantity: Shares;
  /** The price up to which a displayed ISO has said that this side was swept (Rule 4703(j)). */
  readonly sweptTo: Price | null;
}

/** How another market is treated. One that was never described is simulated, and its quotes are protected. */
export interface AwayMarket extends Omit<AwayMarketEvent, "type" | "symbol" | "seq" | "at"> {
  /** How many routed orders in a row it has left unanswered. */
  readonly silences: number;
}

export interface Away {
  /** Counts the changes of quotes, so that one can be noticed. */
  changes: number;
  markets: AwayMarket[];
  /** The oldest first, which is also the first among equal prices. */
  quotes: AwayQuote[];
  bid: AwayBest | null;
  ask: AwayBest | null;
}

/** Rule 611(b)(1) of Regulation NMS speaks of a market that fails repeatedly. */
const TIMEOUTS_FOR_SELF_HELP = 2;
const NO_SIDES: Quotation = { bid: null, bidSize: 0, ask: null, askSize: 0 };

const CROSSED = because("invalidQuote", "4701(j)", "a market's bid must be below its own offer");

export function sideOf(quote: Quotation, sign: Sign): { price: Price | null; quantity: Shares } {
  return sign === BUY ? { price: quote.bid, quantity: quote.bidSize } : { price: quote.ask, quantity: quote.askSize };
}

export function awayMarketOf({ state }: Market, venue: string): AwayMarket {
  const known = state.away.markets.find((each) => each.venue === venue);
  return known ?? { venue, linked: false, dark: false, selfHelp: false, silences: 0 };
}

export function isProtected(market: Market, venue: string): boolean {
  const { dark, selfHelp } = awayMarketOf(market, venue);
  return !dark && !selfHelp;
}

/** A sweep counts until a market quotes within it again, or no quote is left within it. */
function bestAfter(market: Market, sign: Sign, fresh: Price | null): AwayBest | null {
  const { away } = market.state;
  let best: AwayBest | null = null;
  const swept = (sign === BUY ? away.bid : away.ask)?.sweptTo ?? null;
  const isSwept = (price: Price | null): boolean => price !== null && swept !== null && !isBeyond(sign, swept, price);
  for (const quote of away.quotes.filter(({ venue }) => isProtected(market, venue))) {
    const { price, quantity } = sideOf(quote, sign);
    if (price === null || (best !== null && !isBeyond(sign, price, best.price))) continue;
    best = { venue: quote.venue, price, quantity, sweptTo: isSwept(price) && !isSwept(fresh) ? swept : null };
  }
  return best;
}

function setAwayQuote(market: Market, quote: AwayQuote): void {
  const { away } = market.state;
  away.quotes = away.quotes.filter(({ venue }) => venue !== quote.venue);
  if (quote.bid !== null || quote.ask !== null) away.quotes.push(quote);
  away.changes += 1;
  if (isProtected(market, quote.venue)) publish(market, quote);
}

function publish(market: Market, quote: AwayQuote): void {
  const { away } = market.state;
  away.bid = bestAfter(market, BUY, quote.bid);
  away.ask = bestAfter(market, SELL, quote.ask);
  market.announce({ type: "awayQuote", ...quote });
  for (const order of hiddenOrdersCrossingQuote(market)) market.orders.watchers.reviewOnce(order);
}

function updateAwayMarket(market: Market, venue: string, change: Partial<AwayMarket>): void {
  const { away } = market.state;
  away.markets = [
    ...away.markets.filter((each) => each.venue !== venue),
    { ...awayMarketOf(market, venue), ...change },
  ];
}

export function handleAwayMarket(market: Market, command: Omit<AwayMarketCommand, "type" | "at">): void {
  const { venue } = command;
  const [before, wasProtected] = [awayMarketOf(market, venue), isProtected(market, venue)];
  const { linked = before.linked, dark = before.dark, selfHelp = before.selfHelp } = command;
  updateAwayMarket(market, venue, { linked, dark, selfHelp, silences: 0 });
  market.state.away.changes += 1;
  market.announce({ type: "awayMarket", venue, linked, dark, selfHelp });
  const quote = market.state.away.quotes.find((each) => each.venue === venue);
  if (quote === undefined || wasProtected === isProtected(market, venue)) return;
  publish(market, wasProtected ? { venue, ...NO_SIDES } : quote);
}

export function noteAnswer(market: Market, venue: string): void {
  if (awayMarketOf(market, venue).silences > 0) updateAwayMarket(market, venue, { silences: 0 });
}

export function noteTimeout(market: Market, venue: string): void {
  const { silences, selfHelp } = awayMarketOf(market, venue);
  if (silences + 1 < TIMEOUTS_FOR_SELF_HELP) updateAwayMarket(market, venue, { silences: silences + 1 });
  else if (!selfHelp) handleAwayMarket(market, { venue, selfHelp: true });
}

function refusalOf(market: Market, { bid, ask }: Quotation): Cause | undefined {
  const refusal = [bid, ask]
    .map((price) => (price === null ? undefined : priceRefusal(market.rules.ticks, price)))
    .find(Boolean);
  return refusal ?? (bid !== null && ask !== null && bid >= ask ? CROSSED : undefined);
}

export function handleAwayQuote(market: Market, command: AwayQuoteCommand): void {
  const { roundLot } = market.listing;
  const bidSize = command.bid === undefined ? 0 : (command.bidSize ?? roundLot);
  const askSize = command.ask === undefined ? 0 : (command.askSize ?? roundLot);
  const [bid, ask] = [bidSize > 0 ? (command.bid ?? null) : null, askSize > 0 ? (command.ask ?? null) : null];
  const quote = { venue: command.venue, bid, bidSize, ask, askSize };
  const refusal = refusalOf(market, quote);
  if (refusal === undefined) setAwayQuote(market, quote);
  else market.reject(command, refusal);
}

export function handleAwayTrade(market: Market, { venue, price, quantity }: AwayTradeCommand): void {
  noteSale(market, price, quantity);
  market.announce({ type: "awayTrade", venue, price, quantity });
}

/** Shrinks the quote that an order of `sign` has taken shares from. */
export function takeFromAwayQuote(market: Market, venue: string, sign: Sign, shares: Shares): void {
  const quote = market.state.away.quotes.find((each) => each.venue === venue);
  if (quote === undefined) return;
  const { price, quantity } = sideOf(quote, opposite(sign));
  const [left, stands] = [quantity - shares, quantity > shares ? price : null];
  setAwayQuote(
    market,
    sign === BUY ? { ...quote, ask: stands, askSize: left } : { ...quote, bid: stands, bidSize: left },
  );
}

/** No quote outlasts the day, nor does self-help. */
export function endAwayDay(market: Market): void {
  const { quotes, markets } = market.state.away;
  for (const { venue } of quotes) setAwayQuote(market, { venue, ...NO_SIDES });
  for (const { venue, selfHelp } of markets) if (selfHelp) handleAwayMarket(market, { venue, selfHelp: false });
}
