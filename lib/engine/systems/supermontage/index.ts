import type { EngineCommand } from "../../commands.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import type { System } from "../system.ts";
import { forgetBreakPrice } from "./break-price.ts";
import { holdOffBook, sentBy } from "./deliveries.ts";
import { answerTimeout, canBeAnswered, handleDeliveryAnswer, withdrawLapsed } from "./delivery-answers.ts";
import { processDirected } from "./directed.ts";
import { wouldTakeFromRest } from "./discretion.ts";
import { matchNonDirected } from "./matching.ts";
import { handleParticipant, takesDelivery } from "./participants.ts";
import { applyPegCap } from "./pegs.ts";
import { PROCESSING_2003, type ProcessingRules } from "./processing-rules.ts";
import { changeRefusal, orderRefusal, quoteRefusal } from "./refusals.ts";

function handleCommand(market: Market, command: EngineCommand, processingRules: ProcessingRules): boolean {
  const refusal = command.type === "quote" ? quoteRefusal(market, command) : undefined;
  if (refusal !== undefined) market.reject(command, refusal);
  else if (command.type === "participant") handleParticipant(market, command);
  else if (command.type === "deliveryAnswer") handleDeliveryAnswer(market, command, processingRules);
  else return false;
  return true;
}

function processOrder(market: Market, order: Order, processingRules: ProcessingRules): boolean {
  const { directTo } = order.attributes;
  const [out] = sentBy(market, order);
  if (directTo !== undefined) processDirected(market, order, directTo);
  else if (out !== undefined && canBeAnswered(market, order))
    matchNonDirected(market, order, out.reach, processingRules);
  else if (out !== undefined || order.notes.isCounterpart) holdOffBook(market, order);
  else {
    if (!canBeAnswered(market, order)) forgetBreakPrice(order);
    // Rule 4704(a)(2) of 2004: a cross executes at once, so it leaves out what must be delivered.
    if (order.type.onCross === null && takesDelivery(market, order)) order.note({ staysOutOfCrosses: true });
    applyPegCap(market, order);
    return order.open === 0;
  }
  return true;
}

/** How SuperMontage processes orders: Rules 4706 and 4710 of 2003. */
export function superMontageWith(own: Partial<ProcessingRules>): System {
  const processingRules = { ...PROCESSING_2003, ...own };
  return {
    handleCommand: (market, command) => handleCommand(market, command, processingRules),
    // Rules 4706(a)(1)(B)(5) and 4710(b)(1)(B)(ii)(b).
    isImmediate: ({ autoEx, preferenceTo }) => autoEx === true || preferenceTo !== undefined,
    orderRefusal(market, order, command) {
      if (command.role === "orderEntry") order.note({ isOfOrderEntryFirm: true });
      return orderRefusal(market, order, command, processingRules);
    },
    changeRefusal,
    processOrder: (market, order) => processOrder(market, order, processingRules),
    match(market, taker, reach) {
      matchNonDirected(market, taker, reach, processingRules);
      return true;
    },
    blocksExecution: (market, taker, _piece, price) => wouldTakeFromRest(market, taker, price),
    onRest: (_market, order) => forgetBreakPrice(order),
    followUp: (market) => withdrawLapsed(market, processingRules),
    timers: [answerTimeout(processingRules)],
  };
}

export const superMontage: System = superMontageWith({});
