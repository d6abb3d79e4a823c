// The types that the Tick Size Pilot adds to the engine's commands, events and state.

import type { Cause, Numbered } from "../../events.ts";
import type { Instant } from "../../time.ts";
import type { Price, Shares } from "../../units.ts";

export const PILOT_COMMANDS: readonly string[] = [];

export const PILOT_GROUPS = [1, 2, 3, "control"] as const;
export type PilotGroup = (typeof PILOT_GROUPS)[number];

/** Rule 4770(a)(5). `price` is the official close. */
interface MovedToControlGroupEvent extends Numbered, Cause {
  readonly type: "movedToControlGroup";
  readonly price: Price;
}

/** Prices that another market has quoted, and when it last did. */
export interface FormerQuote {
  readonly venue: string;
  readonly bid: Price | null;
  readonly ask: Price | null;
  readonly until: Instant;
}

export type PilotTypes = {
  event: MovedToControlGroupEvent;
  listing: { readonly pilotGroup?: PilotGroup };
  attributes: { readonly tradeAtIso?: boolean };
  notes: {
    /** The limit that it was entered at, and the protected quote that this first locked or crossed. */
    readonly pilotEntry?: { readonly limit: Price | null; readonly quote: Price | null };
    /** Only while it is being entered: what it had executed before, and whether it executes as a block. */
    readonly executedBeforeEntry?: Shares;
    readonly executesAsBlock?: boolean;
  };
  /** Those of the last second. */
  state: { formerQuotes?: FormerQuote[] };
};
