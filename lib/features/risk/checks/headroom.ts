import type { Services } from "../../../core/services.ts";
import type { Instant } from "../../../engine/time.ts";
import { type Amount, sumOf } from "../../../protocol/amounts.ts";
import { levelExceeded } from "../alerts.ts";
import { currentExposure } from "../exposure/exposure.ts";
import { queueJob } from "../job-messages.ts";
import { tripIfBreached } from "../kill-switch.ts";
import type { Profile } from "../profile.ts";
import { RevisedRecords } from "../revised-records.ts";
import { hasDrained } from "./drain.ts";
import type { Tally } from "./routed-volume.ts";

interface Admitted {
  readonly value: Amount;
  readonly symbols: readonly string[];
}

/** What a member's requests must agree on, whichever process takes them. */
export interface AdmissionState {
  /** Exposure when it was last measured here. `number` counts the measurements. */
  readonly measured: {
    readonly number: number;
    readonly round: number;
    readonly grossExecuted: Amount;
    readonly grossNotional: Amount;
  };
  /** What has been let through since: requests on their way to the queues, and the sum of those that are there. */
  readonly leaving: readonly (Admitted & { readonly admissionId: string; readonly epochMillis: number })[];
  readonly queued: Admitted;
  readonly recentOrders: readonly (readonly [at: Instant, marks: string])[];
  readonly routed: readonly Tally[];
}

export const ADMISSION_STATES = new RevisedRecords<AdmissionState>("riskGate", {
  measured: { number: 0, round: -1, grossExecuted: 0, grossNotional: 0 },
  leaving: [],
  queued: { value: 0, symbols: [] },
  recentOrders: [],
  routed: [],
});

/** No request lasts so long, so by then its commands are queued or never will be. */
const MAX_REQUEST_MILLIS = 60_000;

/** Whether exposure is within the levels even if all that was let through, and `more`, has executed. */
export function hasHeadroom(profile: Profile, { measured, leaving, queued }: AdmissionState, more: bigint): boolean {
  const admitted = [...leaving, queued].reduce((sum, { value }) => sum + BigInt(value), more);
  const grossExecuted = BigInt(measured.grossExecuted) + admitted;
  const grossNotional = BigInt(measured.grossNotional) + admitted;
  return measured.round === profile.round && levelExceeded(profile, { grossExecuted, grossNotional }) === undefined;
}

function asQueued(
  gate: AdmissionState,
  hasLeft: (admission: AdmissionState["leaving"][number]) => boolean,
): AdmissionState | undefined {
  const all = [gate.queued, ...gate.leaving.filter(hasLeft)];
  if (all.length === 1) return undefined;
  const value = all.map((each) => each.value).reduce(sumOf);
  const symbols = [...new Set(all.flatMap((each) => each.symbols))];
  return { ...gate, leaving: gate.leaving.filter((each) => !hasLeft(each)), queued: { value, symbols } };
}

export async function markQueued(services: Services, mpid: string, admissionId: string): Promise<void> {
  await ADMISSION_STATES.change(services, mpid, (gate) => asQueued(gate, (each) => each.admissionId === admissionId));
}

/**
 * Waits for the queued commands to reach the journal, and puts the true exposure in their place. Gives the profile as
 * it then stands, as this may trip the switch.
 */
export async function remeasureExposure(services: Services, mpid: string, now: Instant): Promise<Profile> {
  const expired = services.epochMillis() - MAX_REQUEST_MILLIS;
  const seen = await ADMISSION_STATES.change(services, mpid, (gate) =>
    asQueued(gate, ({ epochMillis }) => epochMillis < expired),
  );
  const { symbols, value } = seen.queued;
  const hasPassed = await hasDrained(services, symbols, now);
  const exposure = await currentExposure(services, mpid, now.day, symbols);
  const profile = await tripIfBreached(services, mpid, exposure, now);
  if (profile.breach !== null) await queueJob(services, { errand: "exposure", mpid });
  await ADMISSION_STATES.change(services, mpid, (gate) => {
    if (gate.measured.number !== seen.measured.number) return undefined;
    const left = BigInt(gate.queued.value) - (hasPassed ? BigInt(value) : 0n);
    const measured = {
      number: seen.measured.number + 1,
      round: profile.round,
      grossExecuted: String(exposure.grossExecuted),
      grossNotional: String(exposure.grossNotional),
    };
    return { ...gate, measured, queued: { value: String(left), symbols: left === 0n ? [] : gate.queued.symbols } };
  });
  return profile;
}
