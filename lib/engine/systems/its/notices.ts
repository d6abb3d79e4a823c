import { because } from "../../cause.ts";
import type { AwayQuoteCommand, AwayTradeCommand } from "../../commands.ts";
import type { Cause, OfOrder } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { BUY, SELL, type Sign } from "../../prices.ts";
import { handleAwayQuote } from "../../protections/away-markets.ts";
import { isMarketOpen } from "../../schedule/hours.ts";
import { elapsed, SECOND } from "../../time.ts";
import { formatPrice, type Price } from "../../units.ts";
import { exchangeQuotes, linkageOf } from "./linkage.ts";
import type { ItsComplaintCommand } from "./types.ts";

/** The filing gives from 5 to 17 seconds, by market. */
const GRACE_SECONDS = 10;

const NO_TRADE_THROUGH = because(
  "noTradeThrough",
  "4708(a)(2)",
  "no order has traded through that market's quote at this price",
);

function notify(market: Market, names: OfOrder, venue: string, price: Price, cause: Cause): void {
  market.announce({ type: "itsNotice", ...names, venue, price, ...market.cite(cause) });
}

/** Our orders that are displayed at `price` or better. */
function displayedWithin(market: Market, sign: Sign, price: Price): Order[] {
  const pieces = [...market.continuous.side(sign).piecesWithin(price)];
  return [...new Set(pieces.filter(({ hidden }) => !hidden).map(({ order }) => order))];
}

function lockedBy(market: Market, venue: string): Map<Order, Price> {
  const locked = new Map<Order, Price>();
  for (const sign of [BUY, SELL]) {
    const price = exchangeQuotes(market, sign).find((quote) => quote.venue === venue)?.price;
    if (price !== undefined) for (const order of displayedWithin(market, sign, price)) locked.set(order, price);
  }
  return locked;
}

/** An order that another market locks or crosses stands, and its market maker is told once. */
export function handleExchangeQuote(market: Market, command: AwayQuoteCommand): void {
  const { venue } = command;
  const before = lockedBy(market, venue);
  handleAwayQuote(market, command);
  for (const [order, price] of lockedBy(market, venue)) {
    const cause = because("locked", "4708(a)(3)", `${venue} has locked or crossed the order at ${formatPrice(price)}`);
    if (!before.has(order)) notify(market, order.names, venue, price, cause);
  }
}

/** Tells of each order that has stood for the grace period at a better price than another market's trade. */
export function reportTradedThrough(market: Market, { venue, price }: AwayTradeCommand): void {
  if (!isMarketOpen(market)) return;
  const grace = (market.listing.tradeThroughGraceSeconds ?? GRACE_SECONDS) * SECOND;
  const cause = because(
    "tradedThrough",
    "4708(a)(2)",
    `${venue} has traded through the order at ${formatPrice(price)}`,
  );
  for (const order of [BUY, SELL].flatMap((sign) => displayedWithin(market, sign, price + sign))) {
    if (elapsed(order.notes.quotedAt ?? market.now, market.now) >= grace)
      notify(market, order.names, venue, price, cause);
  }
}

/** Passes another market's complaint to the market makers who are responsible. */
export function handleComplaint(market: Market, command: ItsComplaintCommand): void {
  const { venue, price } = command;
  const matching = market.state.its?.tradeThroughs.filter((each) => each.venue === venue && each.price === price) ?? [];
  if (matching.length === 0) {
    market.reject(command, NO_TRADE_THROUGH);
    return;
  }
  const linkage = linkageOf(market);
  linkage.tradeThroughs = linkage.tradeThroughs.filter((each) => !matching.includes(each));
  const sentence = `${venue} complains that the order traded through its quote of ${formatPrice(price)}`;
  for (const each of matching) notify(market, each, venue, price, because("complaint", "4708(a)(2)", sentence));
}
