// The orders and changes that are rejected during a halt.

import { because } from "../cause.ts";
import { isPausedIntoClose } from "../crosses/halt-cross.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { onCrossTypeOf } from "../orders/attributes/cross-flag.ts";
import type { Order } from "../orders/order.ts";
import { leavesOnEntry } from "../routing/checks.ts";
import { strategyOf } from "../routing/route-state.ts";
import type { Change } from "../rulebooks/rulebook.ts";
import { timeUntil } from "../schedule/hours.ts";

const NO_CROSS = because("halted", "4120(c)(4)(B)", "no order is taken during a halt that ends without a cross");
const NEVER_RESTS = because("halted", "4758(a)(1)(A)", "an order that is never posted is not taken during a halt");
const NO_ON_CLOSE = because(
  "halted",
  "4754(b)(6)(C)(iii)",
  "no MOC or LOC order is taken during a pause into the close",
);
const NO_MARKET_PEG = because(
  "halted",
  "4754(b)(6)(C)(iii)",
  "no market order is taken once the LULD closing cross is due",
);
const FROZEN = because(
  "frozenForCross",
  "4754(b)(6)(C)(i)",
  "an order for the close cannot be changed during a pause into the close",
);

/** Why the halt in force bars the order, new or at a new time stamp. */
export function haltRefusal(market: Market, order: Order): Cause | undefined {
  if (leavesOnEntry(market, order)) return undefined;
  if (market.state.halt?.kind === "noCross") return NO_CROSS;
  if (strategyOf(market, order)?.neverRests) return NEVER_RESTS;
  if (!isPausedIntoClose(market)) return undefined;
  if (onCrossTypeOf(order)?.onCross?.book === "closing") return NO_ON_CLOSE;
  return order.peg === "market" && timeUntil(market, "close") <= 0 ? NO_MARKET_PEG : undefined;
}

/** During a pause into the close, this alone says whether an order for the close may change. */
export function pausedCloseVerdict(market: Market, order: Order, change: Change): Cause | "allowed" | undefined {
  const onCross = market.state.halt === null ? null : onCrossTypeOf(order)?.onCross;
  if (onCross?.kind !== "close" || !isPausedIntoClose(market)) return undefined;
  return onCross.book === "closingImbalanceOnly" && change === "moreShares" ? "allowed" : FROZEN;
}
