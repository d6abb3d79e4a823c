import type { Services } from "../../core/services.ts";
import type { Day, Instant } from "../../engine/time.ts";
import { DOLLAR, type Shares } from "../../engine/units.ts";
import type { Amount } from "../../protocol/amounts.ts";
import { RevisedRecords } from "./revised-records.ts";
import type { Measure, RiskControls, RiskLevels, RiskThresholds } from "./types.ts";

export interface Breach {
  /** The profile's `round` at the time, which names the breach. */
  readonly round: number;
  readonly at: Instant;
  readonly measure: Measure;
  readonly exposure: Amount;
  readonly level: Amount;
  /** Where the member had orders. */
  readonly symbols: readonly string[];
  /** Its orders have been cancelled, and the notice given. */
  readonly enforced: boolean;
}

/** A member's risk settings, and what the Kill Switch has done about them. */
export interface Profile {
  readonly controls: RiskControls<Amount>;
  readonly mostRoutedShares: Shares | null;
  readonly levels: RiskLevels<Amount>;
  /** Rises with each change of the levels and each reinstatement. */
  readonly round: number;
  readonly reinstatements: number;
  /** Rule 6130(d). */
  readonly allocatedTo: string | null;
  readonly thresholds: RiskThresholds<Amount>;
  /** Who set the thresholds, and when: earlier trades are not reviewed. */
  readonly thresholdsSet: { readonly by: string; readonly at: Instant } | null;
  readonly breach: Breach | null;
  /** The alerts of that day that have been given. */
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

export const PROFILES = new RevisedRecords("riskProfile", NO_PROFILE);

export function hasLevels({ levels }: Profile): boolean {
  return levels.grossExecuted !== null || levels.grossNotional !== null;
}

export function hasThresholds({ thresholds: { purchases, sales, singleTradeLimit } }: Profile): boolean {
  return purchases !== null || sales !== null || singleTradeLimit !== null;
}

export function isWatched(profile: Profile): boolean {
  return hasLevels(profile) || hasThresholds(profile) || profile.breach !== null;
}

function isScreened(profile: Profile): boolean {
  const hasControls = Object.values(profile.controls).some(Boolean);
  return hasControls || hasLevels(profile) || profile.mostRoutedShares !== null || profile.breach !== null;
}

/** The members whose commands are checked, and those whose exposure is kept. All others cost nothing. */
export interface MonitoredMembers {
  readonly screened: readonly string[];
  readonly watched: readonly string[];
}

/** How long another process may take to learn of a member's first setting. */
export const ROSTER_CACHE_SECONDS = 5;

const ROSTER = new RevisedRecords<MonitoredMembers>("riskRoster", { screened: [], watched: [] });
const rosters = new WeakMap<
  Services["store"],
  { readonly roster: Promise<MonitoredMembers>; readonly readAt: number }
>();

export function readMonitoredMembers(services: Services): Promise<MonitoredMembers> {
  const kept = rosters.get(services.store);
  const now = services.epochMillis();
  if (kept && (services.soleWriter || Math.abs(now - kept.readAt) < ROSTER_CACHE_SECONDS * 1000)) return kept.roster;
  const roster = ROSTER.read(services, "venue");
  rosters.set(services.store, { roster, readAt: now });
  roster.catch(() => rosters.delete(services.store));
  return roster;
}

/** Changes a member's settings, and its place on the roster with them. */
export async function changeSettings(
  services: Services,
  mpid: string,
  update: (profile: Profile) => Profile | undefined,
): Promise<Profile> {
  const changed = await PROFILES.change(services, mpid, update);
  await ROSTER.change(services, "venue", async ({ screened, watched }) => {
    const profile = await PROFILES.read(services, mpid);
    const listed = (mpids: readonly string[], belongs: boolean) =>
      mpids.filter((each) => each !== mpid).concat(belongs ? [mpid] : []);
    return { screened: listed(screened, isScreened(profile)), watched: listed(watched, isWatched(profile)) };
  });
  rosters.delete(services.store);
  return changed;
}
