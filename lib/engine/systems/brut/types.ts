// The types that Brut adds to the engine's commands, events and state.

import type { BuyOrSell } from "../../events.ts";
import type { Order } from "../../orders/order.ts";
import type { Day, Nanos } from "../../time.ts";

export const BRUT_COMMANDS: readonly string[] = [];

export type BrutTypes = {
  attributes: {
    /** For EFT: the time of day from which the order is in force. */
    readonly effectiveAt?: Nanos;
    /** For GTT, in place of `expireAt`: counted from its receipt. */
    readonly expireAfterSeconds?: number;
    /** For GTCO: the day at whose close it expires. */
    readonly expireDate?: Day;
  };
  transient: {
    /** Each side's resting Discretionary orders, so that a match need not search the book for them. */
    discretionary?: Record<BuyOrSell, Set<Order>>;
    /** `away.changes` when the Principal Inside Only orders were last checked. An extra check changes nothing. */
    awayChangesSeen?: number;
  };
};
