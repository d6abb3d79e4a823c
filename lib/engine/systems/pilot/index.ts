import { because } from "../../cause.ts";
import type { Listing } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import { type OrderType, orderType } from "../../orders/types/order-type.ts";
import { byName } from "../../orders/types/table.ts";
import type { Rulebook } from "../../rulebooks/rulebook.ts";
import type { System } from "../system.ts";
import { rejectNarrowBands } from "./bands.ts";
import { leaveIfBelowDollar } from "./control-group.ts";
import { groupThree } from "./group-three.ts";
import { incrementsOf } from "./groups.ts";

const ONLY_2020 = because("notInEdition", "4770(a)(2)", "only a symbol under the 2020 rules can have a pilotGroup");
const NEEDS_ISO = because("contradictoryAttributes", "4770(a)(1)(D)", "tradeAtIso needs iso");

const everyGroup: System = {
  handleCommand: (market, command) => command.type === "bands" && rejectNarrowBands(market, command),
  orderRefusal: (_market, { attributes }) => (attributes.tradeAtIso && !attributes.iso ? NEEDS_ISO : undefined),
  onPhase(market, phase) {
    if (phase === "closed") leaveIfBelowDollar(market);
  },
};

function withTradeAtIso(type: OrderType): OrderType {
  return type.attributes.includes("iso")
    ? orderType({ ...type, attributes: [...type.attributes, "tradeAtIso"] })
    : type;
}

export function pilotRefusal({ pilotGroup, rulebook }: Listing): Cause | undefined {
  return pilotGroup === undefined || rulebook === "2020" ? undefined : ONLY_2020;
}

/** Rule 4770. All groups have the same order types, so that open orders can follow a symbol into the control group. */
export function underPilot(rules: Rulebook, { pilotGroup }: Listing): Rulebook {
  if (pilotGroup === undefined) return rules;
  return {
    ...rules,
    ...incrementsOf(pilotGroup),
    orderTypes: byName(...Object.values(rules.orderTypes).map(withTradeAtIso)),
    systems: [everyGroup, ...(pilotGroup === 3 ? [groupThree] : []), ...rules.systems],
  };
}
