import { withdraw } from "../../book/posting.ts";
import { trade } from "../../book/trades.ts";
import { because, sentenceOf } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { cancel } from "../../orders/cancellation.ts";
import type { Order } from "../../orders/order.ts";
import { processOrder } from "../../orders/processing.ts";
import { isBeyond, opposite, sideName } from "../../prices.ts";
import { isInForce } from "../../schedule/hours.ts";
import type { Timer } from "../../schedule/timer.ts";
import { earliest, type Instant, isBefore } from "../../time.ts";
import type { Shares } from "../../units.ts";
import { deliveriesOf, openCounterpart } from "./deliveries.ts";
import { minAcceptableShares } from "./directed.ts";
import { processingOf } from "./participants.ts";
import type { ProcessingRules } from "./processing-rules.ts";
import type { Delivery, DeliveryAnswerCommand } from "./types.ts";

const RULE = "4710(b)(1)(C)(ii)";
const UNKNOWN = because("unknownDelivery", RULE, "no delivery with this deliveryId awaits the member's answer");
const NOT_NOW = because("notTrading", "4710(c)", "the order cannot execute at this hour, or during a halt");
const ACCEPTED = because("accepted", RULE, "the recipient accepted it all");
const DECLINED = because("declined", RULE, "the recipient declined the shares that it did not execute");
const TIMED_OUT = because("timedOut", RULE, "the recipient did not answer in time");
const WITHDRAWN = because("withdrawn", RULE, "the delivered order has ended, or trading has stopped");
const ZEROED_OUT = because("zeroedOut", RULE, "zeroed out, as a delivered order was not executed in full");

function counterpartOf(market: Market, { recipient, counterpart }: Delivery): Order | undefined {
  return counterpart === null ? undefined : market.orders.find({ mpid: recipient, clientOrderId: counterpart });
}

function answerRefusal(market: Market, delivery: Delivery, sender: Order, shares: Shares): Cause | undefined {
  if (shares === 0) return undefined;
  const isDirected = delivery.counterpart === null;
  if (isDirected && (market.state.halt !== null || !isInForce(market, sender))) return NOT_NOW;
  const minShares = minAcceptableShares(sender);
  if (Number.isInteger(shares) && shares >= minShares && shares <= delivery.quantity) return undefined;
  const sentence = `the answer must be 0, or from ${minShares} to ${delivery.quantity} shares, not ${shares}`;
  return because("invalidSize", isDirected ? "4706(b)(1)" : RULE, sentence);
}

export function handleDeliveryAnswer(
  market: Market,
  command: DeliveryAnswerCommand,
  processingRules: ProcessingRules,
): void {
  const { deliveryId, mpid, quantity } = command;
  const delivery = deliveriesOf(market).find((each) => each.deliveryId === deliveryId && each.recipient === mpid);
  const sender = delivery && market.orders.find(delivery.sender);
  const refusal = delivery && sender && answerRefusal(market, delivery, sender, quantity);
  if (delivery === undefined || sender === undefined || refusal !== undefined) {
    market.reject(command, refusal ?? UNKNOWN);
    return;
  }
  const counterpart = counterpartOf(market, delivery);
  if (quantity > 0) execute(market, delivery, sender, quantity);
  end(market, delivery, quantity === delivery.quantity ? ACCEPTED : DECLINED, quantity, processingRules, counterpart);
}

function execute(market: Market, delivery: Delivery, sender: Order, shares: Shares): void {
  const side = sideName(opposite(sender.sign));
  const { piece } = counterpartOf(market, delivery) ?? openCounterpart(market, delivery, side, shares, sender);
  withdraw(market, sender);
  if (piece !== null) trade(market, delivery.price, shares, sender, null, piece, true);
}

/** What was not executed goes back into the system, or to its sender if it was directed. */
function end(
  market: Market,
  delivery: Delivery,
  cause: Cause,
  executed: Shares,
  processingRules: ProcessingRules,
  counterpart: Order | undefined = counterpartOf(market, delivery),
): void {
  const processing = processingOf(market);
  const { deliveryId, recipient } = delivery;
  const reported = delivery.counterpart === null ? because(cause.reason, "4710(c)", sentenceOf(cause)) : cause;
  processing.deliveries = processing.deliveries.filter((each) => each !== delivery);
  market.announce({ type: "deliveryEnded", deliveryId, mpid: recipient, executed, ...reported });
  if (counterpart !== undefined) {
    if (counterpart.open > 0) cancel(market, counterpart, cause);
    if (cause === TIMED_OUT || (cause === DECLINED && !hasRevised(market, counterpart))) zeroOut(market, counterpart);
    processingRules.onDeliveryEnded?.(market, counterpart);
  }
  const sender = market.orders.find(delivery.sender);
  if (sender === undefined) return;
  if (delivery.counterpart === null) cancel(market, sender, reported);
  else {
    withdraw(market, sender);
    processOrder(market, sender);
  }
}

function restingOnSameSide(market: Market, { mpid, sign }: Order): Order[] {
  return market.continuous.orders().filter((order) => order.mpid === mpid && order.sign === sign);
}

/** Whether the recipient has quoted a worse price since the delivery. */
function hasRevised(market: Market, counterpart: Order): boolean {
  const { sign, limit, stamp } = counterpart;
  return restingOnSameSide(market, counterpart).some(
    (order) => order.attributable && order.stamp > stamp && isBeyond(sign, limit ?? 0, order.piece?.level.price ?? 0),
  );
}

/** All at the price goes, and the quote on that side. By (iii), non-attributable orders at other prices stay. */
function zeroOut(market: Market, counterpart: Order): void {
  for (const order of restingOnSameSide(market, counterpart)) {
    const isOldQuote = order.attributable && order.stamp < counterpart.stamp;
    if (isOldQuote || order.piece?.level.price === counterpart.limit) cancel(market, order, ZEROED_OUT);
  }
}

export function answerTimeout(processingRules: ProcessingRules): Timer {
  return {
    due: (market) => deliveriesOf(market).reduce<Instant | null>((due, { answerBy }) => earliest(due, answerBy), null),
    fire(market) {
      const late = deliveriesOf(market).filter(({ answerBy }) => answerBy !== null && !isBefore(market.now, answerBy));
      for (const delivery of late) end(market, delivery, TIMED_OUT, 0, processingRules);
    },
  };
}

/** Whether a delivered order could still execute. */
export function canBeAnswered(market: Market, sender: Order): boolean {
  const { halt, phase } = market.state;
  return halt === null && phase !== "closed" && (phase !== "postMarket" || isInForce(market, sender));
}

/** Ends a delivery that has lost one of its orders, or its market. False if there is none. */
export function withdrawLapsed(market: Market, processingRules: ProcessingRules): boolean {
  const lapsed = deliveriesOf(market).find((delivery) => {
    const sender = market.orders.find(delivery.sender);
    if (sender === undefined) return true;
    return delivery.counterpart !== null && !(counterpartOf(market, delivery) && canBeAnswered(market, sender));
  });
  if (lapsed !== undefined) end(market, lapsed, WITHDRAWN, 0, processingRules);
  return lapsed !== undefined;
}
