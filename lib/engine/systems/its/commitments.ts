import { matchInPriority } from "../../book/matching.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { heldTo } from "../../prices.ts";
import type { Price } from "../../units.ts";
import type { System } from "../system.ts";
import { handleCommitment } from "./inbound.ts";
import { canCommit, commitToBetterMarkets, commitToOneMarket, commitToRefusal } from "./outbound.ts";
import { noteTick, shortSaleFloor } from "./tick-test.ts";

/** Matches as the edition would without `system` and those before it. */
export function matchAfter(system: System, market: Market, taker: Order, reach: Price): void {
  const later = market.rules.systems.slice(market.rules.systems.indexOf(system) + 1);
  if (!later.some((each) => each.match?.(market, taker, reach))) matchInPriority(market, taker, reach);
}

/** Commitments in and out (Rule 4708 of 2003, and 4759 of 2006). An order that does not ask for ITS is left alone. */
export const commitments: System = {
  handleCommand(market, command) {
    if (command.type === "commitment") handleCommitment(market, command);
    return command.type === "commitment";
  },
  orderRefusal: commitToRefusal,
  processOrder(market, order) {
    const { commitTo, route } = order.attributes;
    if (commitTo === undefined || order.notes.trip !== undefined)
      return route === "ITS" && canCommit(market, order) && commitToBetterMarkets(market, order);
    commitToOneMarket(market, order, commitTo);
    return true;
  },
  match(market, taker, reach) {
    if (!taker.notes.isCommitment || taker.side !== "sellShort") return false;
    matchAfter(commitments, market, taker, heldTo(taker.sign, reach, shortSaleFloor(market)));
    return true;
  },
  onSale: noteTick,
};
