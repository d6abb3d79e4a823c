// Which auction of the listing market a routable order belongs in.

import { isListedHere } from "../crosses/official-prices.ts";
import type { Market } from "../market.ts";
import { sweeps } from "../orders/attributes/pegging.ts";
import type { Order } from "../orders/order.ts";
import { timeUntil } from "../schedule/hours.ts";
import { MINUTE } from "../time.ts";
import { strategyOf } from "./route-state.ts";
import type { Auction, Strategy } from "./strategies.ts";

/** Rule 4758(a)(1)(A)(x). */
export const LEAVES_BEFORE_CLOSE = 2 * MINUTE;

export function isListedOnNyse({ listing }: Market): boolean {
  return listing.listingMarket === "NYSE" || listing.listingMarket === "AMEX";
}

export function reachesListingMarket(market: Market, strategy: Strategy | undefined): boolean {
  return (
    strategy?.auctions !== undefined &&
    (strategy.forNyse === undefined ? !isListedHere(market) : isListedOnNyse(market))
  );
}

/** The auction that the order's type or its `cross` flag names. */
export function namedAuction({ type, notes }: Order): Auction | undefined {
  return type.onCross?.kind ?? notes.awaits;
}

function auctionAhead(market: Market, order: Order): Auction | undefined {
  const { phase, halt } = market.state;
  if (phase === "preMarket" || phase === "entryOnly") return "open";
  if (phase !== "marketHours") return undefined;
  if (halt !== null) return "reopen";
  return !order.immediate && timeUntil(market, "close") <= LEAVES_BEFORE_CLOSE ? "close" : undefined;
}

/** The listing market's auction in which the order now belongs, if any. */
export function auctionDue(market: Market, order: Order): Auction | undefined {
  const strategy = strategyOf(market, order);
  if (!reachesListingMarket(market, strategy) || market.state.phase === "closed") return undefined;
  // A peg's price is not its limit, and no other market would follow it.
  if (order.notes.activatesAt !== undefined || (order.peg !== null && !sweeps(order))) return undefined;
  const named = namedAuction(order);
  if (named !== undefined || (order.immediate && !order.forMarketHours)) return named;
  const due = auctionAhead(market, order);
  if (due === order.notes.lastAuction) return undefined;
  // A strategy that trades early waits for the opening only if its time-in-force does.
  if (due === "open" && strategy?.activatesLate && !order.forMarketHours) return undefined;
  return strategy?.auctions?.find((auction) => auction === due);
}
