// The types that the Bond Exchange adds to the engine's commands, events and state.

import type { Shares } from "../../units.ts";

export const BONDS_COMMANDS: readonly string[] = [];

export type BondsTypes = {
  listing: {
    /** Rule 4000B(c): the unit of trading that the indenture sets. One bond, if not said. */
    readonly minimumUnit?: Shares;
  };
};
