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
import { MAX_ROUTED_SHARES, RoutedVolume, sharesOf } from "./routed-volume.ts";

export interface Admission {
  /** One for each proposal. */
  readonly refusals: readonly (Cause | undefined)[];
  /** Names the headroom that was taken, until `noteQueued` is told of it. */
  readonly admissionId?: string;
}

interface Request {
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

/** Takes the proposals in order, each against what those before it have used. */
function pass(
  { services, mpid, proposals, at }: Request,
  profile: Profile,
  gate: AdmissionState,
): Admission & { gate: AdmissionState } {
  const volume = RoutedVolume.of(services);
  const tallies = volume.recent(mpid, at, gate.routed);
  const routable = MAX_ROUTED_SHARES - sharesOf(tallies);
  const recent = new RecentOrders(gate.recentOrders, at);
  const symbols = new Set<string>();
  let [value, routed] = [0n, 0];
  const refusals = proposals.map((proposal) => {
    const { symbol, command, routedShares } = proposal;
    const added = hasLevels(profile) ? proposal.added : 0n;
    const mark = profile.controls.refuseDuplicates && command.type === "order" && RecentOrders.markOf(symbol, command);
    const refusal = controlRefusal(profile, proposal);
    if (refusal !== undefined) return refusal;
    if (mark && recent.isDuplicate(mark)) return DUPLICATE;
    if (routedShares > 0 && routed + routedShares > routable) return TOO_MUCH_ROUTED;
    if (added > 0n && !hasHeadroom(profile, gate, value)) return NO_HEADROOM;
    if (mark) recent.add(mark);
    if (added > 0n) symbols.add(symbol);
    value += added;
    routed += routedShares;
    return undefined;
  });
  const admissionId = value > 0n ? randomUUID() : undefined;
  const taken = { value: String(value), symbols: [...symbols], epochMillis: services.epochMillis() };
  const leaving = admissionId === undefined ? gate.leaving : [...gate.leaving, { admissionId, ...taken }];
  const next = { ...gate, leaving, recentOrders: recent.saved(), routed: volume.plus(tallies, at, routed) };
  return { refusals, admissionId, gate: next };
}

async function passGate(request: Request, profile: Profile, isLastTry: boolean): Promise<Admission> {
  const { services, mpid, at } = request;
  let admission: Admission = { refusals: [] };
  let lacksHeadroom = false;
  const { routed } = await ADMISSION_STATES.change(services, mpid, (before) => {
    const { gate, ...result } = pass(request, profile, before);
    admission = result;
    lacksHeadroom = !isLastTry && result.refusals.includes(NO_HEADROOM);
    return lacksHeadroom || result.refusals.every(Boolean) ? undefined : gate;
  });
  if (sharesOf(routed) > 0) RoutedVolume.of(services).learn(mpid, at, routed);
  return lacksHeadroom ? passGate(request, await remeasureExposure(services, mpid, at), true) : admission;
}

/** Decides on one request's proposals. It goes to the store only for a check that spans requests. */
export async function admit(request: Request, profile: Profile): Promise<Admission> {
  const { services, mpid, proposals, at } = request;
  const refusals = proposals.map((proposal) => controlRefusal(profile, proposal));
  const passing = proposals.filter((_, place) => refusals[place] === undefined);
  const spansRequests =
    (hasLevels(profile) || profile.controls.refuseDuplicates) && passing.some(({ orders }) => orders.length > 0);
  const routedShares = passing.reduce((sum, proposal) => sum + proposal.routedShares, 0);
  if (!spansRequests && RoutedVolume.of(services).countAlone(mpid, at, routedShares)) return { refusals };
  return passGate(request, profile, false);
}
