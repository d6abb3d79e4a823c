// Follows the journal in the projector, and keeps the monitored members' exposure up to date.

import { mapConcurrently } from "../../core/platform/concurrency.ts";
import type { EventBatch } from "../../core/projections/cursor.ts";
import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import type { EngineEvent } from "../../engine/events.ts";
import { alertsDue } from "./alerts.ts";
import { readStoredTotals, sumExposure, updateExposure } from "./exposure/exposure.ts";
import { membersAffectedBy } from "./exposure/symbol-exposure.ts";
import { queueJob } from "./job-messages.ts";
import { findExceededLevel } from "./kill-switch.ts";
import { readMonitoredMembers } from "./monitored-members.ts";
import { hasThresholds, PROFILES } from "./profile.ts";
import { findLargeTrades } from "./reviews/large-trades.ts";
import { holdForReview } from "./reviews/trade-reviews.ts";

const MEMBERS_AT_ONCE = 4;

/** After these events, an order that could not be cancelled may have become cancellable. */
function mayUnfreezeOrders({ type }: EngineEvent): boolean {
  return type === "cross" || type === "status";
}

/** Updates the exposure of the members in the batch. Alerts and cancellations are left to a job, which it queues. */
export async function monitorExposure(services: Services, symbol: string, batch: EventBatch): Promise<void> {
  const { watched } = await readMonitoredMembers(services);
  if (watched.length === 0) return;
  const active = new Set(batch.events.flatMap(membersAffectedBy));
  const mayUnfreeze = batch.events.some(mayUnfreezeOrders);
  const affected = watched.filter((mpid) => mayUnfreeze || active.has(mpid));
  await mapConcurrently(affected, MEMBERS_AT_ONCE, async (mpid) => {
    const profile = await PROFILES.read(services, mpid);
    if (!active.has(mpid) && profile.breach === null) return;
    if (active.has(mpid)) await updateExposure(services, mpid, symbol);
    const bySymbol = await readStoredTotals(services, mpid);
    const { day } = await venueNow(services);
    const exposure = sumExposure(bySymbol, day);
    const isBreached = profile.breach === null && findExceededLevel(profile, exposure) !== undefined;
    if (isBreached || alertsDue(profile, exposure, day).length > 0) {
      await queueJob(services, { kind: "exposure", mpid });
    }
    const hasEntered = batch.events.some((event) => event.type === "accepted" && event.mpid === mpid);
    if (profile.breach !== null && (mayUnfreeze || hasEntered) && exposure.symbols.includes(symbol)) {
      await queueJob(services, { kind: "sweep", mpid, symbol });
    }
    if (!hasThresholds(profile)) return;
    for (const large of await findLargeTrades(services, mpid, profile, batch, bySymbol)) {
      await holdForReview(services, mpid, large, profile.thresholds.byDefault);
    }
  });
}
