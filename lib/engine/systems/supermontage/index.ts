import type { EngineCommand } from "../../commands.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import type { System } from "../system.ts";
import { answerTimeout, canBeAnswered, takeAnswer, withdrawLapsed } from "./answers.ts";
import { forgetBreakPrice } from "./break-price.ts";
import { hold, sentBy } from "./deliveries.ts";
import { workDirected } from "./directed.ts";
import { wouldTakeFromRest } from "./discretion.ts";
import { matchNonDirected } from "./matching.ts";
import { takeParticipant, takesDelivery } from "./participants.ts";
import { heedCap } from "./pegs.ts";
import { changeRefusal, orderRefusal, quoteRefusal } from "./refusals.ts";
import { type ProcessingTerms, TERMS_OF_2003 } from "./terms.ts";

function perform(market: Market, command: EngineCommand, terms: ProcessingTerms): boolean {
  const refusal = command.type === "quote" ? quoteRefusal(market, command) : undefined;
  if (refusal !== undefined) market.reject(command, refusal);
  else if (command.type === "participant") takeParticipant(market, command);
  else if (command.type === "deliveryAnswer") takeAnswer(market, command, terms);
  else return false;
  return true;
}

function work(market: Market, order: Order, terms: ProcessingTerms): boolean {
  const { directTo } = order.attributes;
  const [out] = sentBy(market, order);
  if (directTo !== undefined) workDirected(market, order, directTo);
  else if (out !== undefined && canBeAnswered(market, order)) matchNonDirected(market, order, out.reach, terms);
  else if (out !== undefined || order.notes.isCounterpart) hold(market, order);
  else {
    if (!canBeAnswered(market, order)) forgetBreakPrice(order);
    // Rule 4704(a)(2) of 2004: a cross executes at once, so it leaves out what must be delivered.
    if (order.type.onCross === null && takesDelivery(market, order)) order.note({ staysOutOfCrosses: true });
    heedCap(market, order);
    return order.open === 0;
  }
  return true;
}

/** How SuperMontage processes orders: Rules 4706 and 4710 of 2003. */
export function superMontageWith(own: Partial<ProcessingTerms>): System {
  const terms = { ...TERMS_OF_2003, ...own };
  return {
    perform: (market, command) => perform(market, command, terms),
    // Rules 4706(a)(1)(B)(5) and 4710(b)(1)(B)(ii)(b).
    isImmediate: ({ autoEx, preferenceTo }) => autoEx === true || preferenceTo !== undefined,
    orderRefusal(market, order, command) {
      if (command.role === "orderEntry") order.note({ isOfOrderEntryFirm: true });
      return orderRefusal(market, order, command, terms);
    },
    changeRefusal,
    work: (market, order) => work(market, order, terms),
    match(market, taker, reach) {
      matchNonDirected(market, taker, reach, terms);
      return true;
    },
    bars: (market, taker, _piece, price) => wouldTakeFromRest(market, taker, price),
    onRest: (_market, order) => forgetBreakPrice(order),
    settle: (market) => withdrawLapsed(market, terms),
    timers: [answerTimeout(terms)],
  };
}

export const superMontage: System = superMontageWith({});
