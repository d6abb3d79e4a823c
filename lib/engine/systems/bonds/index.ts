import { notInEdition } from "../../orders/checks.ts";
import type { System } from "../system.ts";
import { executeAllOrNone } from "./all-or-none.ts";
import { beginBondHalt, cancelHaltedOrders } from "./bond-halt.ts";
import { fillOrKill } from "./order-types.ts";
import { changeRefusal, orderRefusal } from "./refusals.ts";

/** Rule 4000B. Every order is displayed, so the usual matching is the price/time priority of (g)(1). */
export const bonds: System = {
  handleCommand(market, command) {
    if (command.type === "halt") beginBondHalt(market, command);
    else if (command.type === "explain") market.reject(command, notInEdition(market, "a cross"));
    else return false;
    return true;
  },
  orderRefusal,
  changeRefusal,
  processOrder(market, order) {
    if (order.type.name !== fillOrKill.name) return false;
    executeAllOrNone(market, order);
    return true;
  },
  followUp: cancelHaltedOrders,
};
