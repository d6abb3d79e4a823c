// The checks on a single command: a tripped Kill Switch (Rule 6130(e)) and the order controls (IM-6200-1).

import { because } from "../../../engine/cause.ts";
import type { Cause } from "../../../engine/events.ts";
import { MEASURE_NAMES } from "../alerts.ts";
import { inDollars } from "../money.ts";
import { hasLevels, type Profile } from "../profile.ts";
import type { Proposal } from "./proposals.ts";

const ISO = because("isoControl", "IM-6200-1(b)", "the member has turned off its intermarket sweep orders");
const NO_PRICE = because(
  "notionalUnknown",
  "IM-6200-1(h)",
  "the order needs a limit, as the symbol has no price yet at which to value it",
);

const REPLACE_PENDING = because(
  "exposurePending",
  "6130(a)",
  "the replace cannot be valued until the commands before it are answered",
);

/** Whether the command can lead to a trade. A cancel, a declined delivery and a quote without sides cannot. */
function isEntry({ command, orders }: Proposal): boolean {
  if (command.type === "deliveryAnswer") return command.quantity > 0;
  return ["order", "replace", "tradeNow"].includes(command.type) || orders.length > 0;
}

/** Why the command is refused, judged only by the command and the member's settings. Undefined if it passes. */
export function controlRefusal(profile: Profile, proposal: Proposal): Cause | undefined {
  const { breach, controls } = profile;
  const { mostShares, mostNotional, refuseIso } = controls;
  const { command, orders } = proposal;
  if (breach !== null && isEntry(proposal)) {
    const cause = `the ${MEASURE_NAMES[breach.measure]} went over ${inDollars(breach.level)}`;
    return because("killSwitch", "6130(e)", `${cause}, and the member has not been reinstated`);
  }
  if (proposal.isValueUnknown) return REPLACE_PENDING;
  if (refuseIso && command.type === "order" && command.attributes?.iso) return ISO;
  for (const { shares, value } of orders) {
    if (mostShares !== null && shares > mostShares) {
      return because(
        "shareSizeControl",
        "IM-6200-1(a)",
        `${shares} shares are over the member's limit of ${mostShares}`,
      );
    }
    if (value === null && shares > 0 && (mostNotional !== null || hasLevels(profile))) return NO_PRICE;
    if (value !== null && mostNotional !== null && value > BigInt(mostNotional)) {
      const message = `a value of ${inDollars(value)} is over the member's limit of ${inDollars(mostNotional)}`;
      return because("notionalControl", "IM-6200-1(h)", message);
    }
  }
  return undefined;
}
