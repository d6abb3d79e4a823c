import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { anyPrice, heldTo, isBeyond } from "../../prices.ts";
import { describeQuote } from "../../protections/protected-quotes.ts";
import type { VenueQuote } from "../../routing/destinations.ts";
import type { Price } from "../../units.ts";
import { exchangeQuotes, linkageOf } from "./linkage.ts";

/** Trade-throughs that can still be complained of. */
const MAX_TRADE_THROUGHS_KEPT = 100;

function described({ sign }: Order, { venue, price }: VenueQuote): string {
  return describeQuote(sign, { venue, quoted: price });
}

/** A market maker's Sweep Order answers for itself (Rule 4706(a)(1)(B)(10)), and so does the sender of a commitment. */
function mayTradeThrough({ attributes, notes }: Order): boolean {
  return notes.isCommitment === true || (attributes.sweep === true && !notes.isOfOrderEntryFirm);
}

/** The price beyond which the order would trade through an ITS Exchange, unless it may. */
export function tradeThroughLimit(market: Market, order: Order): Price | null {
  return mayTradeThrough(order) ? null : (exchangeQuotes(market, order.sign)[0]?.price ?? null);
}

/** Rule 4706(a)(1)(B)(6): a Fill or Return order takes our best price alone, unless it is a Sweep Order too. */
export function fillOrReturnLimit(market: Market, { attributes, sign }: Order): Price | null {
  return attributes.fillOrReturn && !attributes.sweep ? (market.continuous.contra(sign).best?.price ?? null) : null;
}

/** Rule 4708(a)(2), for an order entry firm. Its Sweep Order is not rejected: it stops short. */
export function tradeThroughRefusal(market: Market, order: Order): Cause | undefined {
  const { sign, attributes } = order;
  const [best] = exchangeQuotes(market, sign);
  if (best === undefined || attributes.sweep) return undefined;
  const reach = heldTo(sign, order.limit ?? anyPrice(sign), fillOrReturnLimit(market, order));
  let left = order.open;
  for (const { level, shares } of market.continuous.contra(sign).piecesWithin(reach)) {
    if (left <= 0) break;
    if (isBeyond(sign, level.price, best.price))
      return because("tradeThrough", "4708(a)(2)", `it would trade through ${described(order, best)}`);
    left -= shares;
  }
  return undefined;
}

/** Rule 4708(a)(3), for shares that no commitment has taken or may take. */
export function lockRefusal(market: Market, order: Order, price: Price): Cause | undefined {
  const [locked] = exchangeQuotes(market, order.sign, price);
  return (
    locked && because("wouldLock", "4708(a)(3)", `cancelled, as it would lock or cross ${described(order, locked)}`)
  );
}

/** Remembers the quotes that a market maker's execution at `price` has passed, in case their markets complain. */
export function noteTradeThroughs(market: Market, order: Order, price: Price): void {
  const passed = exchangeQuotes(market, order.sign, price).filter((quote) => quote.price !== price);
  if (passed.length === 0 || order.notes.isCommitment) return;
  const linkage = linkageOf(market);
  const made = passed.map(({ venue, price }) => ({ ...order.names, venue, price }));
  linkage.tradeThroughs = [...linkage.tradeThroughs, ...made].slice(-MAX_TRADE_THROUGHS_KEPT);
}
