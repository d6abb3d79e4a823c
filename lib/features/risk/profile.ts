import type { Services } from "../../core/services.ts";
import type { Day, Instant } from "../../engine/time.ts";
import { DOLLAR, type Shares } from "../../engine/units.ts";
import type { Amount } from "../../protocol/amounts.ts";
import { VersionedRecords } from "./revised-records.ts";
import type { Measure, RiskControls, RiskLevels, RiskThresholds } from "./types.ts";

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

function needsOrderChecks(profile: Profile): boolean {
  const hasControls = Object.values(profile.controls).some(Boolean);
  return hasControls || hasLevels(profile) || profile.mostRoutedShares !== null || profile.breach !== null;
}

/**
 * `screened` lists the members whose commands are checked, and `watched` those whose exposure is tracked. Any other
 * member costs no call to the store.
 */
export interface MonitoredMembers {
  readonly screened: readonly string[];
  readonly watched: readonly string[];
}

/** How long another process may take to learn of a member's first setting. */
export const MEMBERS_CACHE_SECONDS = 5;

const MONITORED_MEMBERS = new VersionedRecords<MonitoredMembers>("riskRoster", { screened: [], watched: [] });
const cache = new WeakMap<
  Services["store"],
  { readonly members: Promise<MonitoredMembers>; readonly readAt: number }
>();

export function readMonitoredMembers(services: Services): Promise<MonitoredMembers> {
  const cached = cache.get(services.store);
  const now = services.epochMillis();
  if (cached && (services.soleWriter || Math.abs(now - cached.readAt) < MEMBERS_CACHE_SECONDS * 1000)) return cached.members;
  const members = MONITORED_MEMBERS.read(services, "venue");
  cache.set(services.store, { members, readAt: now });
  members.catch(() => cache.delete(services.store));
  return members;
}

/** Changes a member's settings, and updates the lists of monitored members to match. */
export async function changeSettings(
  services: Services,
  mpid: string,
  update: (profile: Profile) => Profile | undefined,
): Promise<Profile> {
  const changed = await PROFILES.change(services, mpid, update);
  await MONITORED_MEMBERS.change(services, "venue", async ({ screened, watched }) => {
    const profile = await PROFILES.read(services, mpid);
    const updateList = (mpids: readonly string[], belongs: boolean) =>
      mpids.filter((each) => each !== mpid).concat(belongs ? [mpid] : []);
    return { screened: updateList(screened, needsOrderChecks(profile)), watched: updateList(watched, needsExposureTracking(profile)) };
  });
  cache.delete(services.store);
  return changed;
}
