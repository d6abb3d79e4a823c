import { bestDisplayed, bestQuoted } from "../../book/inside.ts";
import type { Market } from "../../market.ts";
import { BUY, heldTo, isBeyond, opposite, SELL, type Sign, sideName } from "../../prices.ts";
import { CENT, HIGHEST_PRICE, type Price } from "../../units.ts";
import { worstDisplayed } from "./displayed-prices.ts";

function withinLimits(price: Price): Price {
  return Math.min(Math.max(price, CENT), HIGHEST_PRICE);
}

/** Rule 4710(b)(5): where a side comes back when its grace period is over. `lastPrice` is the market maker's own. */
export function restoredPrice(market: Market, sign: Sign, lastPrice: Price): Price {
  const centBehind = (price: Price): Price => market.rules.ticks.back(sign, price - sign * CENT);
  const lastInside = market.state.quoting?.lastInside[sideName(sign)] ?? null;
  const price = centBehind(worstDisplayed(market, sign) ?? heldTo(sign, lastPrice, lastInside));
  const contra = bestDisplayed(market, opposite(sign));
  return withinLimits(contra === null || isBeyond(sign, contra, price) ? price : centBehind(contra));
}

/** Rule 4710(b)(1)(C)(v)(b): a bid of a cent, or an offer a cent above twice the best bid. Null if there is none to make. */
export function stubPrice(market: Market, sign: Sign): Price | null {
  if (sign === BUY) return (bestDisplayed(market, SELL) ?? HIGHEST_PRICE) > CENT ? CENT : null;
  const bid = bestQuoted(market, BUY);
  return bid === null ? null : withinLimits(market.rules.ticks.up(2 * bid + CENT));
}
