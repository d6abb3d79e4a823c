// A member's stored risk profile: its controls, Kill Switch levels, thresholds and current breach.

import type { Day, Instant } from "../../engine/time.ts";
import { DOLLAR, type Shares } from "../../engine/units.ts";
import type { Amount } from "../../protocol/amounts.ts";
import type { Measure, RiskControls, RiskLevels, RiskThresholds } from "./types.ts";
import { VersionedRecords } from "./versioned-records.ts";

export interface Breach {
  /** The profile's `round` at the time, which identifies the breach. */
  readonly round: number;
  readonly at: Instant;
  readonly measure: Measure;
  readonly exposure: Amount;
  readonly level: Amount;
  /** The symbols in which the member had open orders. */
  readonly symbols: readonly string[];
  /** Its orders have been cancelled, and the notice given. */
  readonly enforced: boolean;
}

/** A member's risk settings, and what the Kill Switch has done about them. */
export interface Profile {
  readonly controls: RiskControls<Amount>;
  readonly mostRoutedShares: Shares | null;
  readonly levels: RiskLevels<Amount>;
  /** A version number, which rises with each change of the levels and each reinstatement. */
  readonly round: number;
  readonly reinstatements: number;
  /** Rule 6130(d). */
  readonly allocatedTo: string | null;
  readonly thresholds: RiskThresholds<Amount>;
  /** Who set the thresholds, and when: earlier trades are not reviewed. */
  readonly thresholdsSet: { readonly by: string; readonly at: Instant } | null;
  readonly breach: Breach | null;
  /** The keys of the alerts that were sent on that day. */
  readonly told: { readonly day: Day; readonly keys: readonly string[] };
}

export const NO_PROFILE: Profile = {
  controls: { mostShares: null, mostNotional: null, refuseIso: false, refuseDuplicates: false },
  mostRoutedShares: null,
  levels: { grossExecuted: null, grossNotional: null },
  round: 0,
  reinstatements: 0,
  allocatedTo: null,
  thresholds: {
    purchases: null,
    sales: null,
    sizeableLimit: 200_000 * DOLLAR,
    singleTradeLimit: null,
    byDefault: "accept",
  },
  thresholdsSet: null,
  breach: null,
  told: { day: 0, keys: [] },
};

export const PROFILES = new VersionedRecords("riskProfile", NO_PROFILE);

export function hasLevels({ levels }: Profile): boolean {
  return levels.grossExecuted !== null || levels.grossNotional !== null;
}

export function hasThresholds({ thresholds: { purchases, sales, singleTradeLimit } }: Profile): boolean {
  return purchases !== null || sales !== null || singleTradeLimit !== null;
}

export function needsExposureTracking(profile: Profile): boolean {
  return hasLevels(profile) || hasThresholds(profile) || profile.breach !== null;
}
