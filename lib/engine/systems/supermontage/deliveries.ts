// Delivers an order to a participant that answers it, in place of executing it automatically.

import type { Piece } from "../../book/level.ts";
import { withdraw } from "../../book/posting.ts";
import { because } from "../../cause.ts";
import type { Side } from "../../commands.ts";
import type { Market } from "../../market.ts";
import { cancelFromPiece } from "../../orders/cancellation.ts";
import { admit } from "../../orders/entry.ts";
import { NO_ATTRIBUTES, Order } from "../../orders/order.ts";
import type { OrderType } from "../../orders/types/order-type.ts";
import { addToWaitingBook } from "../../orders/waiting-books.ts";
import { sideName } from "../../prices.ts";
import { after, type Nanos } from "../../time.ts";
import type { Price, Shares } from "../../units.ts";
import { processingOf } from "./participants.ts";
import type { Delivery } from "./types.ts";

const DECREMENTED = because("delivered", "4710(b)(1)(C)", "set aside for an order that has been delivered");

export function deliveriesOf({ state }: Market): readonly Delivery[] {
  return state.processing?.deliveries ?? [];
}

export function sentBy(market: Market, { mpid, clientOrderId }: Order): Delivery[] {
  return deliveriesOf(market).filter(({ sender }) => sender.mpid === mpid && sender.clientOrderId === clientOrderId);
}

export function awaitsAnswer(market: Market, order: Order): boolean {
  return sentBy(market, order).length > 0;
}

/** The shares of an order that are not with any recipient. */
export function undelivered(market: Market, order: Order): Shares {
  return sentBy(market, order).reduce((left, { quantity }) => left - quantity, order.open);
}

export function holdOffBook(market: Market, order: Order): void {
  withdraw(market, order);
  addToWaitingBook(market, order, "held");
}

/** The recipient's side of a delivery is an order of its own, which the system names and holds. */
export function openCounterpart(
  market: Market,
  { deliveryId, recipient, price }: Pick<Delivery, "deliveryId" | "recipient" | "price">,
  side: Side,
  shares: Shares,
  { lifetime }: Order,
): Order {
  let clientOrderId = `delivery-${deliveryId}`;
  for (let again = 2; market.orders.isTaken({ mpid: recipient, clientOrderId }); again++) {
    clientOrderId = `delivery-${deliveryId}-${again}`;
  }
  const type = market.rules.orderTypes.priceToComply as OrderType;
  const order = new Order({ mpid: recipient, clientOrderId, side }, type, lifetime, price, shares, NO_ATTRIBUTES);
  order.note({ isCounterpart: true, staysOutOfCrosses: true });
  admit(market, order, "limit");
  addToWaitingBook(market, order, "held");
  return order;
}

/** Records a delivery, and tells both its parties. Neither learns who the other is. */
export function sendDelivery(
  market: Market,
  sender: Order,
  delivery: Delivery,
  liability: boolean,
  minQuantity: Shares,
): void {
  const { deliveryId, recipient, counterpart, price, quantity, answerBy } = delivery;
  processingOf(market).deliveries.push(delivery);
  market.announce({ type: "awaitingAnswer", ...sender.names, price, quantity });
  market.announce({
    type: "delivered",
    deliveryId,
    mpid: recipient,
    clientOrderId: counterpart,
    side: sideName(sender.sign),
    price,
    quantity,
    minQuantity,
    liability,
    answerBy,
  });
  if (answerBy !== null) market.wakeBy(answerBy);
}

export function newDelivery(
  market: Market,
  sender: Order,
  recipient: string,
  price: Price,
  quantity: Shares,
): Delivery {
  return {
    deliveryId: ++processingOf(market).deliveryIds,
    sender: { mpid: sender.mpid, clientOrderId: sender.clientOrderId },
    recipient,
    counterpart: null,
    price,
    reach: price,
    quantity,
    sentAt: market.now,
    answerBy: null,
  };
}

/** Rule 4710(b)(1)(C): the quote is decremented as the order is delivered, and not when it is answered. */
export function deliver(
  market: Market,
  taker: Order,
  piece: Piece,
  { price, shares, reach, answerWithin }: { price: Price; shares: Shares; reach: Price; answerWithin: Nanos },
): void {
  const { order } = piece;
  const delivery = newDelivery(market, taker, order.mpid, price, shares);
  cancelFromPiece(market, piece, shares, DECREMENTED);
  const counterpart = openCounterpart(market, delivery, order.side, shares, order).clientOrderId;
  sendDelivery(market, taker, { ...delivery, counterpart, reach, answerBy: after(market.now, answerWithin) }, true, 1);
}
