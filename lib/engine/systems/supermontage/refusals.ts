import { bestDisplayed } from "../../book/inside.ts";
import { because } from "../../cause.ts";
import type { CancelCommand, OrderCommand, QuoteCommand, ReplaceCommand } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { hasDiscretion } from "../../orders/attributes/discretion.ts";
import { notInEdition } from "../../orders/checks.ts";
import type { Order } from "../../orders/order.ts";
import { isBeyond, opposite } from "../../prices.ts";
import { isInForce } from "../../schedule/hours.ts";
import type { Price } from "../../units.ts";
import { awaitsAnswer, deliveriesOf } from "./deliveries.ts";
import { directedChangeRefusal, directedRefusal } from "./directed.ts";
import { isUtpPrincipal, participantOf, takesDelivery } from "./participants.ts";
import { pegTermsRefusal } from "./pegs.ts";
import type { ProcessingRules } from "./processing-rules.ts";

const NO_MINIMUM = because(
  "attributeNotAllowed",
  "4706(a)(1)(E)",
  "only a directed order can have allOrNone or minAcceptable",
);
const DAY_ONLY = because(
  "timeInForceNotAllowed",
  "4706(a)(1)(B)",
  "a pegged or discretionary order can only be a Day order",
);
const ANONYMOUS_ONLY = because(
  "roleNotAllowed",
  "4706(a)(2)(A)",
  "an order entry firm's order must be non-attributable, unless it is IOC",
);
const NO_UTP_RESERVE = because("attributeNotAllowed", "4710(b)(2)(A)", "a UTP Exchange cannot keep a reserve");
const ONE_UTP_QUOTE = because("invalidQuote", "4710(e)(2)(A)", "a UTP Exchange has one principal bid and one offer");
const MARKETABLE = because("marketable", "4701(oo)", "a Summary order must not be marketable");
const PRICED_SUMMARY = because("contradictoryAttributes", "4701(oo)", "a Summary order rests at a fixed price");
const SUMMARY_FOR_ECNS = because(
  "roleNotAllowed",
  "4706(a)(1)(B)(xiii)",
  "a Summary order must be the non-attributable order of an order-delivery ECN",
);
const AWAITING_ANSWER = because(
  "awaitingAnswer",
  "4710(b)(1)(C)",
  "it cannot change until the delivered order has been answered",
);

export function orderRefusal(
  market: Market,
  order: Order,
  { role }: OrderCommand,
  processingRules: ProcessingRules,
): Cause | undefined {
  const { directTo, allOrNone, minAcceptable, peg, summary } = order.attributes;
  if (directTo !== undefined) return directedRefusal(market, order, directTo);
  if (allOrNone || minAcceptable !== undefined) return NO_MINIMUM;
  if (order.timeInForce === "SHEX") return notInEdition(market, "the time-in-force SHEX, but for a directed order");
  if (role === "orderEntry" && order.attributable && !order.immediate) return ANONYMOUS_ONLY;
  if ((peg !== undefined || hasDiscretion(order)) && !order.timeInForce.endsWith("DAY")) return DAY_ONLY;
  return (
    pegTermsRefusal(order) ??
    utpRefusal(market, order) ??
    (summary ? summaryRefusal(market, order, processingRules) : undefined)
  );
}

function utpRefusal(market: Market, order: Order): Cause | undefined {
  if (participantOf(market, order.mpid).participation !== "utpExchange") return undefined;
  if (order.hasReserve) return NO_UTP_RESERVE;
  const isQuote = (each: Order): boolean => isUtpPrincipal(market, each) && each.sign === order.sign && !each.immediate;
  return isQuote(order) && market.orders.of(order.mpid).some(isQuote) ? ONE_UTP_QUOTE : undefined;
}

/** Asked before either side changes, so that a quote is never taken in part. */
export function quoteRefusal(market: Market, { mpid, bidReserve, askReserve }: QuoteCommand): Cause | undefined {
  // A side that has locked an order-delivery participant awaits its answer.
  const isOut = deliveriesOf(market).some(
    ({ sender }) => sender.mpid === mpid && market.orders.find(sender)?.notes.isQuote,
  );
  if (isOut) return AWAITING_ANSWER;
  const isUtp = participantOf(market, mpid).participation === "utpExchange";
  return isUtp && (bidReserve || askReserve) ? NO_UTP_RESERVE : undefined;
}

function summaryRefusal(market: Market, order: Order, processingRules: ProcessingRules): Cause | undefined {
  if (processingRules.keepsSummaryForEcns && (order.attributable || !takesDelivery(market, order)))
    return SUMMARY_FOR_ECNS;
  if (order.immediate || order.peg !== null || hasDiscretion(order)) return PRICED_SUMMARY;
  return isMarketable(market, order, order.limit) ? MARKETABLE : undefined;
}

function isMarketable(market: Market, order: Order, limit: Price | null): boolean {
  const inside = isInForce(market, order) ? bestDisplayed(market, opposite(order.sign)) : null;
  return inside !== null && limit !== null && !isBeyond(order.sign, inside, limit);
}

export function changeRefusal(
  market: Market,
  order: Order,
  command: CancelCommand | ReplaceCommand,
): Cause | undefined {
  if (order.attributes.directTo !== undefined) return directedChangeRefusal(market, order, command);
  if (order.notes.isCounterpart || awaitsAnswer(market, order)) return AWAITING_ANSWER;
  const price = command.type === "replace" && order.attributes.summary ? (command.price ?? null) : null;
  return isMarketable(market, order, price) ? MARKETABLE : undefined;
}
