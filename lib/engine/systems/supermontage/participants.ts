import { because } from "../../cause.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import type { OrderProcessing, Participant, ParticipantCommand } from "./types.ts";

const IN_USE = because(
  "hasOpenOrders",
  "4710(b)(1)(A)",
  "a member's participation cannot change while it has open orders in the symbol",
);

export function processingOf({ state }: Market): OrderProcessing {
  state.processing ??= { participants: [], deliveries: [], deliveryIds: 0 };
  return state.processing;
}

export function participantOf({ state }: Market, mpid: string): Participant {
  const known = state.processing?.participants.find((each) => each.mpid === mpid);
  return known ?? { mpid, participation: "automatic", accessFee: false, takesLiability: false };
}

export function takesDelivery(market: Market, { mpid }: Order): boolean {
  return participantOf(market, mpid).participation === "orderDelivery";
}

/** Rule 4710(e)(2): what a UTP Exchange shows under its name is its own. The rest is agency interest. */
export function isUtpPrincipal(market: Market, order: Order): boolean {
  return order.attributable && participantOf(market, order.mpid).participation === "utpExchange";
}

export function handleParticipant(market: Market, command: ParticipantCommand): void {
  const { mpid } = command;
  const before = participantOf(market, mpid);
  const participant = {
    mpid,
    participation: command.participation ?? before.participation,
    accessFee: command.accessFee ?? before.accessFee,
    takesLiability: command.takesLiability ?? before.takesLiability,
  };
  if (participant.participation !== before.participation && market.orders.of(mpid).length > 0) {
    market.reject(command, IN_USE);
    return;
  }
  const processing = processingOf(market);
  processing.participants = [...processing.participants.filter((each) => each !== before), participant];
  market.announce({ type: "participant", ...participant });
}
