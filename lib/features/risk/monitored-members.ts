import type { Services } from "../../core/services.ts";
import { hasLevels, needsExposureTracking, PROFILES, type Profile } from "./profile.ts";
import { VersionedRecords } from "./versioned-records.ts";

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
  if (cached && (services.soleWriter || Math.abs(now - cached.readAt) < MEMBERS_CACHE_SECONDS * 1000))
    return cached.members;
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
    return {
      screened: updateList(screened, needsOrderChecks(profile)),
      watched: updateList(watched, needsExposureTracking(profile)),
    };
  });
  cache.delete(services.store);
  return changed;
}
