import { because } from "../../cause.ts";
import type { AttributeName, CancelCommand, ReplaceCommand } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { isFullCancel } from "../../orders/checks.ts";
import type { Order } from "../../orders/order.ts";
import { isBeyond, opposite, quoteName } from "../../prices.ts";
import { hoursToday } from "../../schedule/hours.ts";
import { elapsed, MINUTE, SECOND } from "../../time.ts";
import type { Price, Shares } from "../../units.ts";
import { holdOffBook, newDelivery, sendDelivery, sentBy } from "./deliveries.ts";
import { DIRECTED } from "./order-types.ts";
import { participantOf } from "./participants.ts";

const LIFETIME = because(
  "timeInForceNotAllowed",
  "4706(b)(2)",
  "a directed order lasts the day, or until an expireAt that is 3 to 99 minutes ahead or the end of system hours",
);
const LIABILITY = because(
  "liabilityOrder",
  "4706(b)(1)",
  "the recipient takes no Liability Orders: ask for a round lot more than it quotes, as allOrNone or minAcceptable, or give a price short of its quote",
);
const TO_ITSELF = because("noQuote", "4706(b)", "a member cannot direct an order to itself");
const BAD_MINIMUM = because(
  "invalidMinimum",
  "4706(b)(1)(B)",
  "minAcceptable must be from 1 to the order's size, and cannot go with allOrNone",
);
const TOO_SOON = because("tooSoonToCancel", "4706(b)(4)", "a directed order cannot be cancelled for five seconds");
const UNCHANGEABLE = because("invalidReplace", "4706(b)", "a directed order can only be cancelled, and as a whole");

/** The recipient's best attributable price on the side that the order would take, and what it displays there. */
function recipientQuote(market: Market, { sign, attributes }: Order): { price: Price; size: Shares } | undefined {
  const shown = [...market.continuous.contra(sign).pieces()].filter(
    ({ order, hidden }) => order.mpid === attributes.directTo && order.attributable && !hidden,
  );
  const price = shown[0]?.level.price;
  const size = shown.reduce((sum, { level, shares }) => (level.price === price ? sum + shares : sum), 0);
  return price === undefined ? undefined : { price, size: size - (size % market.listing.roundLot) };
}

export function minAcceptableShares({ attributes, open }: Order): Shares {
  return attributes.allOrNone ? open : (attributes.minAcceptable ?? 1);
}

/** Rule 4706(b)(1): the Firm Quote Rule binds the recipient, unless the order asks for more than it quotes. */
function isLiability(market: Market, order: Order): boolean {
  const quote = recipientQuote(market, order);
  if (quote === undefined || isBeyond(order.sign, quote.price, order.limit ?? quote.price)) return false;
  return minAcceptableShares(order) < quote.size + market.listing.roundLot;
}

function hasValidLifetime(market: Market, { immediate, lifetime, attributes: { expireAt } }: Order): boolean {
  if (expireAt === undefined) return !immediate && lifetime.expires !== "afterYear";
  const length = elapsed(market.now, expireAt);
  const isEndOfDay = expireAt.day === market.now.day && expireAt.nanos === hoursToday(market).end;
  return isEndOfDay || (length >= 3 * MINUTE && length <= 99 * MINUTE);
}

export function directedRefusal(market: Market, order: Order, recipient: string): Cause | undefined {
  const { attributes, open } = order;
  const foreign = (Object.keys(attributes) as AttributeName[]).find(
    (name) => attributes[name] && name !== "expireAt" && !DIRECTED.includes(name),
  );
  if (foreign !== undefined)
    return because("attributeNotAllowed", "4706(b)", `a directed order cannot have ${foreign}`);
  const { minAcceptable, allOrNone } = attributes;
  if (minAcceptable !== undefined && (allOrNone || minAcceptable < 1 || minAcceptable > open)) return BAD_MINIMUM;
  if (!hasValidLifetime(market, order)) return LIFETIME;
  if (recipient === order.mpid) return TO_ITSELF;
  if (recipientQuote(market, order) === undefined) {
    return because("noQuote", "4706(e)", `${recipient} has no open ${quoteName(opposite(order.sign))}`);
  }
  return isLiability(market, order) && !participantOf(market, recipient).takesLiability ? LIABILITY : undefined;
}

export function directedChangeRefusal(
  market: Market,
  order: Order,
  command: CancelCommand | ReplaceCommand,
): Cause | undefined {
  if (!isFullCancel(order, command)) return UNCHANGEABLE;
  return sentBy(market, order).some(({ sentAt }) => elapsed(sentAt, market.now) < 5 * SECOND) ? TOO_SOON : undefined;
}

/** Rule 4710(c): the recipient gets an order and not an execution, and its quote is not decremented. */
export function processDirected(market: Market, order: Order, recipient: string): void {
  if (sentBy(market, order).length === 0) {
    const delivery = newDelivery(market, order, recipient, order.limit as Price, order.open);
    sendDelivery(market, order, delivery, isLiability(market, order), minAcceptableShares(order));
  }
  holdOffBook(market, order);
}
