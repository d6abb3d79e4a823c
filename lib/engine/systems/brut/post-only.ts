import { bestAway, bestDisplayed } from "../../book/inside.ts";
import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import type { Adjustment } from "../../orders/types/order-type.ts";
import { isBeyond, opposite, quoteName } from "../../prices.ts";
import { isInForce, isTrading } from "../../schedule/hours.ts";
import { CENT, formatPrice, type Price } from "../../units.ts";
import { TYPES } from "./citations.ts";

/** One that must wait is judged when it comes into force. */
export function postOnlyRefusal(market: Market, order: Order, limit: Price | null): Cause | undefined {
  const isDue =
    isTrading(market) && isInForce(market, order) && (order.attributes.effectiveAt ?? 0) <= market.now.nanos;
  const contra = isDue ? bestDisplayed(market, opposite(order.sign)) : null;
  if (contra === null || limit === null || isBeyond(order.sign, contra, limit)) return undefined;
  const shown = `${quoteName(opposite(order.sign))} of ${formatPrice(contra)}`;
  return because("wouldLock", TYPES, `a Post Only order cannot be marketable against Brut's displayed ${shown}`);
}

export function behindOtherMarkets(market: Market, { sign }: Order, limit: Price): Adjustment | null {
  const quote = bestAway(market, opposite(sign));
  if (quote === null || isBeyond(sign, quote, limit)) return null;
  const price = market.rules.ticks.back(sign, quote - sign * CENT);
  const sentence = `repriced to ${formatPrice(price)}, a cent behind another market's ${quoteName(opposite(sign))}`;
  return { price, displayPrice: price, heldBy: "away", cause: because("postOnly", TYPES, sentence) };
}

/** It takes orders that are not displayed, as far as the price at which it is posted. */
export function postOnlyReach(market: Market, order: Order, limit: Price): Price {
  return behindOtherMarkets(market, order, limit)?.price ?? limit;
}
