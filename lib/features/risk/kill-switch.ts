// The Kill Switch (Rule 6130). When a member's exposure goes over one of its levels, its open orders are cancelled and
// its new ones are refused, until it is reinstated. This file trips the switch and cancels the orders. Its other parts:
// - checks/controls.ts refuses a tripped member's orders, and checks/headroom.ts limits how far they can pass a level.
// - exposure/exposure.ts computes the exposure.
// - monitor.ts follows the journal, and queues the job that calls `enforceLevels`.
// - alerts.ts warns as a level is approached.
// - routes/settings.ts sets the levels, which profile.ts stores, and reinstates a member.

import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import type { Instant } from "../../engine/time.ts";
import { LEVELS, MEASURE_NAMES, noticeFigures, sendDueAlerts } from "./alerts.ts";
import { cancelOrders } from "./cancel-orders.ts";
import { currentExposure, type Exposure } from "./exposure/exposure.ts";
import { inDollars } from "./money.ts";
import { giveNotice } from "./notices.ts";
import { type Breach, needsExposureTracking, PROFILES, type Profile } from "./profile.ts";

/** Records a breach if the exposure is over a level. From this write on, orders are refused (Rule 6130(e)). */
export function tripIfBreached(services: Services, mpid: string, exposure: Exposure, at: Instant): Promise<Profile> {
  return PROFILES.change(services, mpid, (profile) => {
    const exceeded = profile.breach === null ? findExceededLevel(profile, exposure) : undefined;
    const breach = exceeded && { ...exceeded, round: profile.round, at, symbols: exposure.symbols, enforced: false };
    return breach && { ...profile, breach };
  });
}

/**
 * Measures the member's exposure, sends the alerts that are due, and on a breach cancels its orders. Exposure is
 * measured at the journal's end, so an order that is gone by then, such as an unexecuted IOC order, trips nothing.
 */
export async function enforceLevels(services: Services, mpid: string): Promise<void> {
  if (!needsExposureTracking(await PROFILES.read(services, mpid))) return;
  const now = await venueNow(services);
  const exposure = await currentExposure(services, mpid, now.day);
  const profile = await tripIfBreached(services, mpid, exposure, now);
  const { breach } = profile;
  if (breach === null || breach.enforced) return sendDueAlerts(services, mpid, profile, exposure, now);
  const command = { type: "cancelAll", mpid, reason: "killSwitch", at: now } as const;
  const cancelledOrders = await cancelOrders(services, breach.symbols, command, breachKey(mpid, breach));
  await sendDueAlerts(services, mpid, profile, exposure, now);
  await reportBreach(services, mpid, breach, cancelledOrders, now);
  await PROFILES.change(services, mpid, (latest) =>
    latest.breach?.round === breach.round ? { ...latest, breach: { ...latest.breach, enforced: true } } : undefined,
  );
}

function breachKey(mpid: string, { round }: Breach): string {
  return `killSwitch/${mpid}/${round}`;
}

async function reportBreach(services: Services, mpid: string, breach: Breach, cancelledOrders: number, now: Instant) {
  const { measure, exposure, level, at } = breach;
  const { openOrders } = await currentExposure(services, mpid, now.day);
  const cause = `The ${MEASURE_NAMES[measure]}, ${inDollars(exposure)}, is over ${inDollars(level)}`;
  await giveNotice(services, mpid, breachKey(mpid, breach), at, {
    kind: "levelBreached",
    rule: "6130(e)",
    message: `${cause}. New orders are refused. Orders cancelled: ${cancelledOrders}. Still open: ${openOrders}`,
    ...noticeFigures(measure, exposure, level),
    cancelledOrders,
    openOrders,
  });
}

/** Cancels the orders that a breach missed: those that were on their way, or could not be cancelled then. */
export async function cancelRemaining(services: Services, mpid: string, symbol: string): Promise<void> {
  const { breach } = await PROFILES.read(services, mpid);
  if (breach === null) return;
  // The breach's own cancellations go first, so that its notice counts them.
  if (!breach.enforced) await enforceLevels(services, mpid);
  await cancelOrders(services, [symbol], {
    type: "cancelAll",
    mpid,
    reason: "killSwitch",
    at: await venueNow(services),
  });
}

export function findExceededLevel(
  { levels }: Profile,
  exposure: Pick<Exposure, (typeof LEVELS)[number]>,
): Pick<Breach, "measure" | "exposure" | "level"> | undefined {
  for (const measure of LEVELS) {
    const level = levels[measure];
    if (level !== null && exposure[measure] > BigInt(level)) {
      return { measure, exposure: String(exposure[measure]), level };
    }
  }
  return undefined;
}
