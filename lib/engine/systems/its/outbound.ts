import { match } from "../../book/matching.ts";
import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { cancel } from "../../orders/cancellation.ts";
import type { Order } from "../../orders/order.ts";
import { takingReach } from "../../orders/placement.ts";
import { waitingBookOf } from "../../orders/waiting-books.ts";
import { anyPrice, heldTo } from "../../prices.ts";
import { protectedPrice } from "../../routing/destinations.ts";
import { sendLeg, staysAway } from "../../routing/legs.ts";
import { isMarketOpen } from "../../schedule/hours.ts";
import { SECOND } from "../../time.ts";
import type { Price, Shares } from "../../units.ts";
import { awaitsAnswer } from "../supermontage/deliveries.ts";
import { exchangeQuotes, inRoundLots } from "./linkage.ts";
import { tickTestRefusal } from "./tick-test.ts";

/** Rule 4759(c). */
const FIRM_FOR = 30 * SECOND;

const UNEXECUTED = because("routedUnexecuted", "4701(qq)", "cancelled, as the other market did not execute it");
const NO_QUOTE = because("noQuote", "4701(qq)", "cancelled, as that market has no quote within the order's price");
const NOT_OPEN = because("marketClosed", "4701(qq)", "a commitment is sent only while the market is open");
const ODD_LOT = because("invalidSize", "4706(d)(2)", "a commitment must be for round lots");
const NO_BLOCK = because("contradictoryAttributes", "4701(qq)", "atBlockPrice needs commitTo and a price");
const CONFLICTING_ATTRIBUTES = [
  "route",
  "sweep",
  "fillOrReturn",
  "preferenceTo",
  "discretionPrice",
  "minQuantity",
  "peg",
] as const;

function commit(market: Market, order: Order, venue: string, price: Price | null, quantity: Shares): void {
  sendLeg(market, order, { venue, instruction: "immediate", price, iso: false, quantity }, FIRM_FOR);
}

/** Whether the order can be acted on now, and has no commitment or delivery out. */
export function canCommit(market: Market, order: Order): boolean {
  const isDelivered = order.notes.isCounterpart || awaitsAnswer(market, order);
  return isMarketOpen(market) && !isDelivered && waitingBookOf(market, order) === null;
}

/** One commitment to each market at the best price within `limit`, for the round lots that it shows. */
function commitAtBest(market: Market, order: Order, limit: Price): void {
  const quotes = exchangeQuotes(market, order.sign, heldTo(order.sign, limit, protectedPrice(market, order.sign)));
  let left = inRoundLots(market, order.open);
  for (const { venue, price, quantity } of quotes.filter(({ price }) => price === quotes[0]?.price)) {
    if (left === 0) return;
    const shares = Math.min(left, quantity);
    left -= shares;
    commit(market, order, venue, price, shares);
  }
}

/**
 * Takes the order's price levels in turn: our book, and then the other markets by commitments. False if the order is
 * still here, with no market left that it can reach.
 */
export function commitToBetterMarkets(market: Market, order: Order): boolean {
  const { sign } = order;
  const limit = order.limit ?? anyPrice(sign);
  for (let before = Number.POSITIVE_INFINITY; order.open < before; ) {
    const [best] = exchangeQuotes(market, sign, limit);
    if (best === undefined) break;
    before = order.open;
    match(market, order, heldTo(sign, takingReach(market, order, limit), best.price));
    if (!order.isBeingProcessed) return true;
    if (tickTestRefusal(market, order, best.price) === undefined) commitAtBest(market, order, limit);
    if (staysAway(market, order) || order.open === 0) return true;
  }
  return false;
}

/** Rule 4759(c)(5): the price is that market's quote, or a block's, or none. What comes back is cancelled. */
export function commitToOneMarket(market: Market, order: Order, venue: string): void {
  const { sign, limit, attributes } = order;
  const quantity = inRoundLots(market, order.open);
  const quote = exchangeQuotes(market, sign, limit ?? undefined).find((each) => each.venue === venue);
  const price = limit === null || attributes.atBlockPrice ? limit : quote?.price;
  const isOver = order.notes.routeStep !== undefined || quantity === 0 || !isMarketOpen(market);
  if (isOver || price === undefined) {
    cancel(market, order, isOver ? UNEXECUTED : NO_QUOTE);
    return;
  }
  const worst = price ?? quote?.price;
  const refusal = worst === undefined ? undefined : tickTestRefusal(market, order, worst);
  if (refusal !== undefined) {
    cancel(market, order, refusal);
    return;
  }
  order.note({ routeStep: 1 });
  commit(market, order, venue, price, quantity);
  if (!staysAway(market, order) && order.open > 0) cancel(market, order, UNEXECUTED);
}

export function commitToRefusal(market: Market, { attributes, limit, open, type }: Order): Cause | undefined {
  if (attributes.atBlockPrice && (attributes.commitTo === undefined || limit === null)) return NO_BLOCK;
  if (attributes.commitTo === undefined) return undefined;
  const other = type.onCross === null ? CONFLICTING_ATTRIBUTES.find((name) => attributes[name]) : type.title;
  if (other !== undefined) return because("contradictoryAttributes", "4701(qq)", `commitTo cannot go with ${other}`);
  if (!isMarketOpen(market)) return NOT_OPEN;
  return inRoundLots(market, open) === open ? undefined : ODD_LOT;
}
