// Rule 4715: adjusts open orders for a corporate action.

import type { CorporateAction } from "../../commands.ts";
import { isListedHere } from "../../crosses/official-prices.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { BUY } from "../../prices.ts";
import { cancelledOnExDate, isValidAdjustment, type PriceAndSize, ratioOf } from "../../schedule/corporate-actions.ts";
import { CENT, type Price } from "../../units.ts";

const QUOTE = cancelledOnExDate("4715(a)", "no quote is adjusted");
const ODD_LOT = cancelledOnExDate("4715(c)(1)", "an odd lot is not adjusted in a symbol listed elsewhere");
const REVERSE_SPLIT = cancelledOnExDate("4715(c)(6)", "no order is adjusted for a reverse split");
const NO_FORMULA = cancelledOnExDate("4715", "no order is adjusted for such an action");
const INVALID = cancelledOnExDate("4715(c)", "its terms would not be valid once adjusted");

/** Rule 4715: a dividend of less than a cent changes nothing. */
export function isNegligible({ cashDividend = 0, split, other }: CorporateAction): boolean {
  return cashDividend < CENT && split === undefined && other === undefined;
}

/** Rule 4715(c)(2). */
function lessCash({ sign, attributes }: Order, price: Price, { cashDividend = 0 }: CorporateAction): Price {
  if (sign !== BUY || attributes.doNotReduce || cashDividend < CENT) return price;
  return Math.floor((price - cashDividend) / CENT) * CENT;
}

/** Rule 4715(c)(3): what the new shares are worth is rounded up to a cent. */
function lessStock(price: Price, action: CorporateAction): Price {
  const { to, from } = ratioOf(action);
  return price - Math.ceil((price * (to - from)) / (to * CENT)) * CENT;
}

function afterAction(order: Order, { limit, open }: PriceAndSize, action: CorporateAction): PriceAndSize {
  const { to, from } = ratioOf(action);
  if (limit === null) return { limit, open };
  const exCash = lessCash(order, limit, action);
  // Rule 4715(c)(4): the greater of the two is taken off. The holder's choice is not known, so the size stays.
  if (action.other === "optionalDividend") return { limit: Math.min(exCash, lessStock(limit, action)), open };
  // Rule 4715(c)(5): the cash comes first.
  return {
    limit: lessStock(exCash, action),
    open: order.attributes.doNotIncrease ? open : Math.floor((open * to) / from),
  };
}

/** Rule 4715: an open order's terms on the ex-date, or why it is cancelled. */
export function adjustOnExDate(
  market: Market,
  order: Order,
  actions: readonly CorporateAction[],
): PriceAndSize | Cause {
  const unchanged: PriceAndSize = { limit: order.limit, open: order.open };
  if (order.notes.isQuote) return QUOTE;
  if (actions.map(ratioOf).some(({ to, from }) => to < from)) return REVERSE_SPLIT;
  if (order.sign !== BUY && market.listing.listingMarket !== "AMEX") return unchanged;
  if (!isListedHere(market) && order.open < market.listing.roundLot) return ODD_LOT;
  if (actions.some(({ other }) => other !== undefined && other !== "optionalDividend")) return NO_FORMULA;
  const terms = actions.reduce((before, action) => afterAction(order, before, action), unchanged);
  return isValidAdjustment(order, terms) ? terms : INVALID;
}
