// Decides which commands of a request are admitted, including the checks that span requests: duplicates, routed volume
// and headroom under the Kill Switch's levels.

import { randomUUID } from "node:crypto";
import type { Services } from "../../../core/services.ts";
import { because } from "../../../engine/cause.ts";
import type { Cause } from "../../../engine/events.ts";
import type { Instant } from "../../../engine/time.ts";
import { hasLevels, type Profile } from "../profile.ts";
import { controlRefusal } from "./controls.ts";
import { RecentOrders } from "./duplicates.ts";
import { ADMISSION_STATES, type AdmissionState, hasHeadroom, remeasureExposure } from "./headroom.ts";
import type { Proposal } from "./proposals.ts";
import { MAX_ROUTED_SHARES, RoutedVolumeCounter, talliedShares } from "./routed-volume.ts";

export interface Admission {
  /** One for each proposal: undefined if it is admitted. */
  readonly refusals: readonly (Cause | undefined)[];
  /** Identifies the headroom that was reserved, for `markQueued`. */
  readonly admissionId?: string;
}

interface AdmissionRequest {
  readonly services: Services;
  readonly mpid: string;
  readonly proposals: readonly Proposal[];
  readonly at: Instant;
}

const DUPLICATE = because("duplicateControl", "IM-6200-1(j)", "an order with the same terms came within five seconds");
const TOO_MUCH_ROUTED = because(
  "routedVolume",
  "IM-6200-1(i)",
  `an MPID can route ${MAX_ROUTED_SHARES} shares in five seconds at most, across all symbols`,
);
const NO_HEADROOM = because(
  "exposurePending",
  "6130(a)",
  "the orders before this one may breach a risk level. Send it again once they are answered",
);

/**
 * Evaluates the proposals in order, each against what the earlier ones have used. A batch stops at the order that could
 * breach a level, even if the orders before it would only rest.
 */
function evaluateProposals(
  { services, mpid, proposals, at }: AdmissionRequest,
  profile: Profile,
  state: AdmissionState,
): Admission & { state: AdmissionState } {
  const volume = RoutedVolumeCounter.of(services);
  const tallies = volume.recent(mpid, at, state.routed);
  const routable = MAX_ROUTED_SHARES - talliedShares(tallies);
  const recent = new RecentOrders(state.recentOrders, at);
  const symbols = new Set<string>();
  let [value, routed] = [0n, 0];
  const refusals = proposals.map((proposal) => {
    const { symbol, command, routedShares } = proposal;
    const added = hasLevels(profile) ? proposal.addedExposure : 0n;
    const fingerprint =
      profile.controls.refuseDuplicates && command.type === "order" && RecentOrders.fingerprintOf(symbol, command);
    const refusal = controlRefusal(profile, proposal);
    if (refusal !== undefined) return refusal;
    if (fingerprint && recent.isDuplicate(fingerprint)) return DUPLICATE;
    if (routedShares > 0 && routed + routedShares > routable) return TOO_MUCH_ROUTED;
    if (added > 0n && !hasHeadroom(profile, state, value)) return NO_HEADROOM;
    if (fingerprint) recent.add(fingerprint);
    if (added > 0n) symbols.add(symbol);
    value += added;
    routed += routedShares;
    return undefined;
  });
  const admissionId = value > 0n ? randomUUID() : undefined;
  const reserved = { value: String(value), symbols: [...symbols], epochMillis: services.epochMillis() };
  const leaving = admissionId === undefined ? state.leaving : [...state.leaving, { admissionId, ...reserved }];
  const next = { ...state, leaving, recentOrders: recent.save(), routed: volume.addOwnShares(tallies, at, routed) };
  return { refusals, admissionId, state: next };
}

async function admitWithSharedState(
  request: AdmissionRequest,
  profile: Profile,
  isLastAttempt: boolean,
): Promise<Admission> {
  const { services, mpid, at } = request;
  let admission: Admission = { refusals: [] };
  let lacksHeadroom = false;
  const { routed } = await ADMISSION_STATES.change(services, mpid, (before) => {
    const { state, ...result } = evaluateProposals(request, profile, before);
    admission = result;
    lacksHeadroom = !isLastAttempt && result.refusals.includes(NO_HEADROOM);
    return lacksHeadroom || result.refusals.every(Boolean) ? undefined : state;
  });
  if (talliedShares(routed) > 0) RoutedVolumeCounter.of(services).remember(mpid, at, routed);
  return lacksHeadroom ? admitWithSharedState(request, await remeasureExposure(services, mpid, at), true) : admission;
}

/** Decides on one request's proposals. It reads the store only if a check spans requests. */
export async function admitProposals(request: AdmissionRequest, profile: Profile): Promise<Admission> {
  const { services, mpid, proposals, at } = request;
  const refusals = proposals.map((proposal) => controlRefusal(profile, proposal));
  const passing = proposals.filter((_, index) => refusals[index] === undefined);
  const spansRequests =
    (hasLevels(profile) || profile.controls.refuseDuplicates) && passing.some(({ orders }) => orders.length > 0);
  const routedShares = passing.reduce((sum, proposal) => sum + proposal.routedShares, 0);
  if (!spansRequests && RoutedVolumeCounter.of(services).countInMemory(mpid, at, routedShares)) return { refusals };
  return admitWithSharedState(request, profile, false);
}
