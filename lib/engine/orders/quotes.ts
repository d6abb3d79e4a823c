import { because } from "../cause.ts";
import type { QuoteCommand, QuoteSides, TimeInForce } from "../commands.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { BUY, isValidPrice, quoteName, SELL, type Sign, sideName } from "../prices.ts";
import { hoursToday } from "../schedule/hours.ts";
import type { Timer } from "../schedule/timer.ts";
import { MINUTE } from "../time.ts";
import type { Price, Shares } from "../units.ts";
import { displaySizeOf } from "./attributes/reserve.ts";
import { cancelOrder, replaceOrder } from "./changes.ts";
import { closedRefusal, notInEdition, priceRefusal, sizeRefusal } from "./checks.ts";
import { enterOrder } from "./entry.ts";
import type { Order } from "./order.ts";

/** A member's two-sided quote. Each side is an attributable order (Rule 4756(b)), which the system names. */
export interface Quoter {
  readonly mpid: string;
  /** The `clientOrderId` of each side's latest order, and how many there have been. */
  ids: { buy: string; sell: string };
  count: number;
  timeInForce: TimeInForce;
  refresh: { readonly size: Shares; readonly increment: Price } | null;
  /** While the quote is closed: how it is to be opened (Rule 4752(b)(3)). */
  opening: QuoteSides | null;
}

export interface QuoteSide {
  readonly price: Price | undefined;
  readonly size: Shares;
  readonly reserve: Shares;
}

/** Rule 4752(b)(2). */
const OPENS_BEFORE_MARKET = 5 * MINUTE;
const RULE = "4756(b)";
const NOT_QUOTING = because("roleNotAllowed", RULE, "only a market maker or an ECN can enter quotes");
const CROSSED = because("invalidQuote", RULE, "a quote's bid must be below its offer");
const IMMEDIATE = because("timeInForceNotAllowed", RULE, "a quote cannot be IOC or have an expiry time");
const NO_INCREMENT = because("invalidQuote", RULE, "a quote's refresh needs an increment, and a round lot or more");

export function sideOf(market: Market, sides: QuoteSides, sign: Sign): QuoteSide {
  const [price, size = market.listing.roundLot, reserve = 0] =
    sign === BUY ? [sides.bid, sides.bidSize, sides.bidReserve] : [sides.ask, sides.askSize, sides.askReserve];
  return { price: size > 0 ? price : undefined, size, reserve };
}

export function quoterOf(market: Market, mpid: string): Quoter | undefined {
  return market.state.quoters.find((each) => each.mpid === mpid);
}

export function orderOf(market: Market, { mpid, ids }: Quoter, sign: Sign): Order | undefined {
  const order = market.orders.find({ mpid, clientOrderId: ids[sideName(sign)] });
  return order?.notes.isQuote ? order : undefined;
}

export function refreshOf(market: Market, command: QuoteCommand): Quoter["refresh"] {
  const usual = market.rules.quotes.refresh;
  const isAsked = command.refresh ?? (command.refreshSize ?? command.refreshIncrement) !== undefined;
  return isAsked
    ? { size: command.refreshSize ?? usual?.size ?? 0, increment: command.refreshIncrement ?? usual?.increment ?? 0 }
    : null;
}

export function quoteRefusal(market: Market, command: QuoteCommand): Cause | undefined {
  if (command.role === "orderEntry") return NOT_QUOTING;
  if (["SIOC", "MIOC", "SHEX"].includes(command.timeInForce ?? "")) return IMMEDIATE;
  const refresh = refreshOf(market, command);
  if (refresh !== null && market.rules.quotes.refresh === null) return notInEdition(market, "Automatic Quote Refresh");
  if (refresh !== null && (refresh.increment <= 0 || refresh.size < market.listing.roundLot)) return NO_INCREMENT;
  const sides = [BUY, SELL].map((sign) => sideOf(market, command, sign));
  const [bid, ask] = sides.map(({ price }) => price);
  if (bid !== undefined && ask !== undefined && bid >= ask) return CROSSED;
  const faults = sides.map(({ price, size, reserve }) =>
    price === undefined ? undefined : (priceRefusal(market.rules.ticks, price) ?? sizeRefusal(size + reserve)),
  );
  return closedRefusal(market) ?? faults.find(Boolean);
}

export function enterQuote(market: Market, command: QuoteCommand): void {
  const refusal = quoteRefusal(market, command);
  if (refusal === undefined) applyQuote(market, command, refreshOf(market, command), enterQuoteSide);
  else market.reject(command, refusal);
}

type SideEntry = typeof enterQuoteSide;

/** For a quote that has been checked. A system may show its sides in a way of its own. */
export function applyQuote(
  market: Market,
  command: QuoteCommand,
  refresh: Quoter["refresh"],
  enterSide: SideEntry,
): void {
  const { mpid, bid, bidSize, bidReserve, ask, askSize, askReserve } = command;
  const terms = { timeInForce: command.timeInForce ?? market.rules.quotes.timeInForce, refresh };
  let quoter = quoterOf(market, mpid);
  if (quoter === undefined) {
    quoter = { mpid, ids: { buy: "", sell: "" }, count: 0, opening: null, ...terms };
    market.state.quoters.push(quoter);
  }
  Object.assign(quoter, terms);
  const sides = { bid, bidSize, bidReserve, ask, askSize, askReserve };
  if (!command.closed) quoter.opening = null;
  else if (bid !== undefined || ask !== undefined) quoter.opening = sides;
  else rememberPrices(market, quoter);
  enterSides(market, quoter, command.closed ? {} : sides, enterSide);
  if (quoter.opening !== null) market.reschedule();
}

function rememberPrices(market: Market, quoter: Quoter): void {
  const [bid, ask] = [BUY, SELL].map((sign) => orderOf(market, quoter, sign)?.limit ?? undefined);
  if (bid !== undefined || ask !== undefined) quoter.opening = { bid, ask };
}

/** For an edition whose quotes close with the market, and carry over to the next day. */
export function carryQuotesOver(market: Market): void {
  if (market.rules.quotes.closeDaily) for (const quoter of market.state.quoters) rememberPrices(market, quoter);
}

/** The side that moves out of the way goes first, so that a quote never trades with itself. */
function enterSides(market: Market, quoter: Quoter, sides: QuoteSides, enterSide: SideEntry): void {
  const offer = orderOf(market, quoter, SELL)?.limit ?? Number.POSITIVE_INFINITY;
  for (const sign of (sides.bid ?? 0) >= offer ? [SELL, BUY] : [BUY, SELL])
    enterSide(market, quoter, sign, sideOf(market, sides, sign));
}

export function enterQuoteSide(market: Market, quoter: Quoter, sign: Sign, { price, size, reserve }: QuoteSide): void {
  const { mpid, timeInForce } = quoter;
  const order = orderOf(market, quoter, sign);
  const displayQuantity = reserve > 0 ? size : undefined;
  const common = { at: market.now, mpid };
  if (order !== undefined) {
    const key = { ...common, clientOrderId: order.clientOrderId };
    const isAlike =
      price !== undefined && displaySizeOf(order) === displayQuantity && order.timeInForce === timeInForce;
    if (!isAlike) cancelOrder(market, { type: "cancel", ...key });
    else if (price !== order.limit || size + reserve !== order.open)
      replaceOrder(market, { type: "replace", ...key, price, openQuantity: size + reserve });
    if (isAlike) return;
  }
  if (price === undefined) return;
  let clientOrderId: string;
  do clientOrderId = `quote-${quoteName(sign)}-${++quoter.count}`;
  while (market.orders.isTaken({ mpid, clientOrderId }));
  quoter.ids[sideName(sign)] = clientOrderId;
  const terms = {
    side: sideName(sign),
    quantity: size + reserve,
    price,
    orderType: "priceToDisplay",
    timeInForce,
  } as const;
  const attributes = displayQuantity === undefined ? undefined : { displayQuantity };
  enterOrder(market, { type: "order", ...common, clientOrderId, ...terms, attributes }, { isQuote: true });
}

/** Rule 4751(d)(2) of 2006: a side that has traded away comes back, an increment further from the market. */
export function refreshQuotes(market: Market): void {
  for (
    let exhausted = market.exhaustedQuotes.shift();
    exhausted !== undefined;
    exhausted = market.exhaustedQuotes.shift()
  ) {
    const { mpid, sign } = exhausted.order;
    const quoter = quoterOf(market, mpid);
    if (!quoter?.refresh || quoter.opening !== null || orderOf(market, quoter, sign) !== undefined) continue;
    const price = market.rules.ticks.back(sign, exhausted.price - sign * quoter.refresh.increment);
    if (isValidPrice(price)) enterQuoteSide(market, quoter, sign, { price, size: quoter.refresh.size, reserve: 0 });
  }
}

export const quoteOpening: Timer = {
  due(market) {
    const nanos = hoursToday(market).open - OPENS_BEFORE_MARKET;
    const isAwaited = market.state.phase !== "closed" && market.state.quoters.some(({ opening }) => opening !== null);
    return isAwaited && nanos > market.now.nanos ? { day: market.now.day, nanos } : null;
  },
  fire(market) {
    for (const quoter of market.state.quoters) {
      const { opening } = quoter;
      quoter.opening = null;
      if (opening !== null) enterSides(market, quoter, opening, enterQuoteSide);
    }
  },
};
