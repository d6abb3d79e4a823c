import { cancel } from "../../orders/cancellation.ts";
import { notInEdition } from "../../orders/checks.ts";
import type { System } from "../system.ts";
import { matchByBrut } from "./algorithm.ts";
import { indexDiscretion } from "./discretion.ts";
import { processInHalt } from "./halts.ts";
import { moveInside } from "./inside-only.ts";
import { furthestTaken, restRefusal } from "./order-types.ts";
import { postOnlyRefusal } from "./post-only.ts";
import { brutRouteRefusal } from "./routes.ts";
import { scheduleStartAndEnd, timingRefusal } from "./times-in-force.ts";

export const brut: System = {
  handleCommand(market, command) {
    if (command.type !== "quote") return false;
    market.reject(command, notInEdition(market, "quotes"));
    return true;
  },
  orderRefusal: (market, order) => timingRefusal(market, order) ?? brutRouteRefusal(market, order),
  processOrder(market, order) {
    scheduleStartAndEnd(market, order);
    const refusal = order.type.name === "postOnly" ? postOnlyRefusal(market, order, order.limit) : undefined;
    if (refusal !== undefined) cancel(market, order, refusal);
    return refusal !== undefined || processInHalt(market, order);
  },
  match(market, taker, reach) {
    matchByBrut(market, taker, furthestTaken(taker, reach));
    return true;
  },
  restRefusal,
  onRest: indexDiscretion,
  followUp: moveInside,
};
