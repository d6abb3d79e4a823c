// The types that the EVI cross adds to the engine's commands, events and state.

import type { Stamped } from "../../commands.ts";
import type { Cause, Numbered } from "../../events.ts";
import type { Day, Instant } from "../../time.ts";
import type { Price } from "../../units.ts";

export const EVI_COMMANDS: readonly string[] = ["commonStock"];

/** The day of the cross, and the member that is authorized to act for the issuer (Rule 6300(b)(1)(A)). */
export interface EviTerms {
  readonly date: Day;
  readonly agent: string;
}

/** Tells an EVI whether its issuer's stock is halted, as no symbol knows of another. */
interface CommonStockCommand extends Stamped {
  readonly type: "commonStock";
  readonly halted: boolean;
}

interface CommonStockEvent extends Numbered {
  readonly type: "commonStock";
  readonly halted: boolean;
}

interface EviExtendedEvent extends Numbered {
  readonly type: "eviExtended";
  /** How many there have been, this one included. */
  readonly extensions: number;
  /** When the cross is now due. */
  readonly resumesAt: Instant;
  readonly cancelsFrozen: boolean;
}

interface EviCancelledEvent extends Numbered, Cause {
  readonly type: "eviCancelled";
}

/** Rule 6300(d). The amounts are exact dollars as text, since a fee can be finer than a price. */
interface EviFeeEvent extends Numbered {
  readonly type: "eviFee";
  readonly mpid: string;
  readonly value: string;
  readonly fee: string;
}

export interface EviState {
  stockHalted: boolean;
  /** The last day on which a cross was held or cancelled. */
  endedOn: Day | null;
  extensions: number;
  /** The Current Reference Price as the final minute began. */
  finalMinutePrice: Price | null;
}

export type EviTypes = {
  command: CommonStockCommand;
  event: CommonStockEvent | EviExtendedEvent | EviCancelledEvent | EviFeeEvent;
  listing: { readonly evi?: EviTerms };
  state: { evi?: EviState };
};
