// Headroom is how much exposure a member can add before it reaches a Kill Switch level. Admitted orders reserve it
// until they reach the journal, so that concurrent requests cannot all use the same headroom.

import type { Services } from "../../../core/services.ts";
import type { Instant } from "../../../engine/time.ts";
import { type Amount, sumOf } from "../../../protocol/amounts.ts";
import { currentExposure } from "../exposure/exposure.ts";
import { queueJob } from "../job-messages.ts";
import { findExceededLevel, tripIfBreached } from "../kill-switch.ts";
import type { Profile } from "../profile.ts";
import { VersionedRecords } from "../versioned-records.ts";
import { drainQueues } from "./drain.ts";
import type { RoutedTally } from "./routed-volume.ts";

interface Admitted {
  readonly value: Amount;
  readonly symbols: readonly string[];
}

/** The stored state that all API processes share for one member. */
export interface AdmissionState {
  /** The exposure at the last measurement. `number` counts the measurements, and `round` is the profile's. */
  readonly measured: {
    readonly number: number;
    readonly round: number;
    readonly grossExecuted: Amount;
    readonly grossNotional: Amount;
  };
  /** The requests that were admitted since that measurement, and are not yet queued. */
  readonly leaving: readonly (Admitted & { readonly admissionId: string; readonly epochMillis: number })[];
  /** The sum of the admitted requests that are queued. */
  readonly queued: Admitted;
  readonly recentOrders: readonly (readonly [at: Instant, fingerprints: string])[];
  readonly routed: readonly RoutedTally[];
}

export const ADMISSION_STATES = new VersionedRecords<AdmissionState>("riskGate", {
  measured: { number: 0, round: -1, grossExecuted: 0, grossNotional: 0 },
  leaving: [],
  queued: { value: 0, symbols: [] },
  recentOrders: [],
  routed: [],
});

/** No request lasts this long, so by then its commands are queued or never will be. */
const MAX_REQUEST_MILLIS = 60_000;

/** Whether exposure stays within the levels even if all admitted orders, and `extra`, execute. */
export function hasHeadroom(profile: Profile, { measured, leaving, queued }: AdmissionState, extra: bigint): boolean {
  const admitted = [...leaving, queued].reduce((sum, { value }) => sum + BigInt(value), extra);
  const grossExecuted = BigInt(measured.grossExecuted) + admitted;
  const grossNotional = BigInt(measured.grossNotional) + admitted;
  return measured.round === profile.round && findExceededLevel(profile, { grossExecuted, grossNotional }) === undefined;
}

function moveToQueued(
  state: AdmissionState,
  isQueued: (admission: AdmissionState["leaving"][number]) => boolean,
): AdmissionState | undefined {
  const all = [state.queued, ...state.leaving.filter(isQueued)];
  if (all.length === 1) return undefined;
  const value = all.map((each) => each.value).reduce(sumOf);
  const symbols = [...new Set(all.flatMap((each) => each.symbols))];
  return { ...state, leaving: state.leaving.filter((each) => !isQueued(each)), queued: { value, symbols } };
}

export async function markQueued(services: Services, mpid: string, admissionId: string): Promise<void> {
  await ADMISSION_STATES.change(services, mpid, (state) =>
    moveToQueued(state, (each) => each.admissionId === admissionId),
  );
}

/**
 * Waits for the queued commands to reach the journal, and replaces their reserved value with the measured exposure.
 * Returns the latest profile, because the measurement may trip the Kill Switch.
 */
export async function remeasureExposure(services: Services, mpid: string, now: Instant): Promise<Profile> {
  const expired = services.epochMillis() - MAX_REQUEST_MILLIS;
  const before = await ADMISSION_STATES.change(services, mpid, (state) =>
    moveToQueued(state, ({ epochMillis }) => epochMillis < expired),
  );
  const { symbols, value } = before.queued;
  const isDrained = await drainQueues(services, symbols, now);
  const exposure = await currentExposure(services, mpid, now.day, symbols);
  const profile = await tripIfBreached(services, mpid, exposure, now);
  if (profile.breach !== null) await queueJob(services, { kind: "exposure", mpid });
  await ADMISSION_STATES.change(services, mpid, (state) => {
    if (state.measured.number !== before.measured.number) return undefined;
    const unmeasured = BigInt(state.queued.value) - (isDrained ? BigInt(value) : 0n);
    const measured = {
      number: before.measured.number + 1,
      round: profile.round,
      grossExecuted: String(exposure.grossExecuted),
      grossNotional: String(exposure.grossNotional),
    };
    return {
      ...state,
      measured,
      queued: { value: String(unmeasured), symbols: unmeasured === 0n ? [] : state.queued.symbols },
    };
  });
  return profile;
}
