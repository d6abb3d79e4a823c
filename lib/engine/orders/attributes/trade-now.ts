import { match } from "../../book/matching.ts";
import type { TradeNowCommand } from "../../commands.ts";
import type { Market } from "../../market.ts";
import { isTrading } from "../../schedule/hours.ts";
import { attributeNotAllowed, notInEdition, UNKNOWN_ORDER } from "../checks.ts";
import type { Order } from "../order.ts";
import { permittedReach } from "../placement.ts";
import { isFixedMidpointInCrossedMarket } from "./pegging.ts";

/** Rule 4703(m): the resting order takes what locks it, and what is left of it keeps its priority. */
function tradeNow(market: Market, order: Order): void {
  if (
    order.piece === null ||
    order.book !== market.continuous ||
    !isTrading(market) ||
    isFixedMidpointInCrossedMarket(market, order)
  )
    return;
  match(market, order, permittedReach(market, order, order.piece.level.price));
}

/** Runs when `locker` has been posted against orders that it did not take. */
export function letLockedOrdersTrade(market: Market, locker: Order, attribute: "tradeNow" | "midpointTradeNow"): void {
  if (locker.piece === null) return;
  const locked = [...market.continuous.contra(locker.sign).piecesWithin(locker.piece.level.price)];
  for (const { order } of locked) if (order.attributes[attribute] && locker.open > 0) tradeNow(market, order);
}

/** The instruction that an OUCH port sends. It is ignored where nothing locks the order. */
export function handleTradeNow(market: Market, command: TradeNowCommand): void {
  const order = market.orders.find(command);
  if (order === undefined) market.reject(command, UNKNOWN_ORDER);
  else if (market.rules.missingAttributes.includes("tradeNow"))
    market.reject(command, notInEdition(market, "tradeNow"));
  else if (!order.type.attributes.includes("tradeNow")) market.reject(command, attributeNotAllowed(order, "tradeNow"));
  else tradeNow(market, order);
}
