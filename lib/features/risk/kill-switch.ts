import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import type { Instant } from "../../engine/time.ts";
import { alertsDue, noticeFigures, findExceededLevel, MEASURE_NAMES, alertKeysSentOn } from "./alerts.ts";
import { cancelOrders } from "./cancellation.ts";
import { currentExposure, type Exposure } from "./exposure/exposure.ts";
import { inDollars } from "./money.ts";
import { giveNotice } from "./notices.ts";
import { type Breach, hasThresholds, needsExposureTracking, PROFILES, type Profile } from "./profile.ts";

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

async function sendDueAlerts(services: Services, mpid: string, profile: Profile, exposure: Exposure, now: Instant) {
  const alerts = alertsDue(profile, exposure, now.day);
  if (alerts.length === 0) return;
  for (const { key, text } of alerts) {
    await giveNotice(services, mpid, key, now, text);
    if (text.kind === "thresholdExceeded") await notifyOtherFirms(services, mpid, profile, key, now);
  }
  await PROFILES.change(services, mpid, (latest) => ({
    ...latest,
    told: { day: now.day, keys: [...new Set([...alertKeysSentOn(latest, now.day), ...alerts.map(({ key }) => key)])] },
  }));
}

/** Rule 6120(b)(2)(A)(ii): every firm that uses the service is notified, but without the amounts. */
async function notifyOtherFirms(services: Services, mpid: string, profile: Profile, key: string, now: Instant) {
  const profiles = [...(await PROFILES.all(services)).values()].filter(hasThresholds);
  const message = `${mpid} is over a gross dollar threshold that its clearing firm has set`;
  for (const firm of new Set(profiles.flatMap(({ thresholdsSet }) => thresholdsSet?.by ?? []))) {
    if (firm === profile.thresholdsSet?.by || firm === mpid) continue;
    await giveNotice(services, firm, `${mpid}/${key}`, now, { kind: "thresholdExceeded", rule: "6120(b)(2)", message });
  }
}

/** Cancels the orders that a breach missed: those that were on their way, or could not be cancelled then. */
export async function cancelRemaining(services: Services, mpid: string, symbol: string): Promise<void> {
  const { breach } = await PROFILES.read(services, mpid);
  if (breach === null) return;
  // The breach's own cancellations go first, so that its notice counts them.
  if (!breach.enforced) await enforceLevels(services, mpid);
  await cancelOrders(services, [symbol], { type: "cancelAll", mpid, reason: "killSwitch", at: await venueNow(services) });
}
