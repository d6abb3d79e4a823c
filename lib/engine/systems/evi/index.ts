import type { EngineCommand } from "../../commands.ts";
import { explainCross } from "../../crosses/explanation.ts";
import type { Market } from "../../market.ts";
import { notInEdition } from "../../orders/checks.ts";
import type { System } from "../system.ts";
import { cancelCross, cancelWithoutOffer, DAY_ENDED, eviIndicator } from "./cross.ts";
import { changeRefusal, orderRefusal } from "./orders.ts";
import { auctionOf } from "./pricing.ts";
import { eviState, isPending } from "./timetable.ts";

function handleCommand(market: Market, command: EngineCommand): boolean {
  switch (command.type) {
    case "commonStock":
      eviState(market).stockHalted = command.halted;
      market.announce({ type: "commonStock", halted: command.halted });
      return true;
    case "circuitBreaker":
      if (command.level === 3 && market.state.phase === "marketHours") market.state.today.marketWideLevel = 3;
      return true;
    case "halt":
    case "resume":
      market.reject(command, notInEdition(market, "halts: commonStock tells of the issuer's stock"));
      return true;
    case "explain": {
      const { curves, search } = auctionOf(market);
      explainCross(market, "evi", curves, search, true);
      return true;
    }
    case "cancelAll":
      // IM-6200-1(c): an order for a cross outlasts its connection. Otherwise hanging up would beat the freeze.
      return command.reason === "disconnected";
    default:
      return false;
  }
}

/** Rule 6300: one sale by an issuer, to the buy orders of one day. */
export const evi: System = {
  handleCommand,
  orderRefusal,
  changeRefusal,
  followUp: cancelWithoutOffer,
  onPhase(market, phase) {
    if (phase === "closed" && isPending(market)) cancelCross(market, DAY_ENDED);
  },
  timers: [eviIndicator],
  isWaiting: (market) => isPending(market) || (market.listing.evi?.date ?? 0) > market.now.day,
};
