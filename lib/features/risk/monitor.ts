// Follows the journal in the projector, and keeps the monitored members' exposure up to date.

import { mapConcurrently } from "../../core/platform/concurrency.ts";
import { batchesAfter, type EventBatch } from "../../core/projections/cursor.ts";
import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import type { EngineEvent } from "../../engine/events.ts";
import { isBefore } from "../../engine/time.ts";
import type { Amount } from "../../protocol/amounts.ts";
import { alertsDue, findExceededLevel, THRESHOLDS } from "./alerts.ts";
import { type ExposureTotals, sumExposure, readStoredTotals, updateExposure } from "./exposure/exposure.ts";
import { fillsOf, membersAffectedBy } from "./exposure/symbol-exposure.ts";
import { queueJob } from "./job-messages.ts";
import { hasThresholds, PROFILES, type Profile, readMonitoredMembers } from "./profile.ts";
import { holdForReview, type LargeTrade } from "./trade-reviews.ts";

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
      await queueJob(services, { errand: "exposure", mpid });
    }
    const hasEntered = batch.events.some((event) => event.type === "accepted" && event.mpid === mpid);
    if (profile.breach !== null && (mayUnfreeze || hasEntered) && exposure.symbols.includes(symbol)) {
      await queueJob(services, { errand: "sweep", mpid, symbol });
    }
    if (!hasThresholds(profile)) return;
    for (const large of await findLargeTrades(services, mpid, profile, batch, bySymbol)) {
      await holdForReview(services, mpid, large, profile.thresholds.byDefault);
    }
  });
}

function reaches(value: number, limit: Amount | null): boolean {
  return limit !== null && BigInt(value) >= BigInt(limit);
}

/**
 * Rule 6120(b)(2) and (6). A trade is sizeable only if a threshold was exceeded before it. Exposure in other symbols
 * counts as the projector has it at that moment.
 */
async function findLargeTrades(
  services: Services,
  mpid: string,
  { thresholds, thresholdsSet }: Profile,
  batch: EventBatch,
  bySymbol: readonly ExposureTotals[],
): Promise<LargeTrade[]> {
  const found: LargeTrade[] = [];
  let counted: EngineEvent[] | undefined;
  for (const event of batch.events) {
    for (const fill of fillsOf(event, mpid)) {
      const value = fill.price * fill.quantity;
      if (thresholdsSet === null || isBefore(event.at, thresholdsSet.at)) continue;
      if (reaches(value, thresholds.singleTradeLimit)) found.push({ event, fill, limit: "singleTradeLimit" });
      else if (reaches(value, thresholds.sizeableLimit)) {
        counted ??= await readCountedEvents(services, mpid, event, batch, bySymbol);
        const before = totalsBefore(mpid, event, counted, bySymbol);
        const isOver = THRESHOLDS.some((side) => before[side] > BigInt(thresholds[side] ?? before[side]));
        if (isOver) found.push({ event, fill, limit: "sizeableLimit" });
      }
    }
  }
  return found;
}

/** The events with the member's fills that its stored exposure includes, from this batch on and possibly past it. */
async function readCountedEvents(
  services: Services,
  mpid: string,
  { symbol }: EngineEvent,
  batch: EventBatch,
  bySymbol: readonly ExposureTotals[],
): Promise<EngineEvent[]> {
  const last = bySymbol.find((totals) => totals.symbol === symbol)?.seq ?? 0;
  const isCounted = (event: EngineEvent) => event.seq <= last && fillsOf(event, mpid).length > 0;
  let events = batch.events.filter(isCounted);
  for await (const next of batchesAfter(services, symbol, batch.end)) {
    events = events.concat(next.events.filter(isCounted));
    if (next.end.seq >= last) break;
  }
  return events;
}

function totalsBefore(
  mpid: string,
  trade: EngineEvent,
  counted: readonly EngineEvent[],
  bySymbol: readonly ExposureTotals[],
) {
  let { purchases, sales } = sumExposure(bySymbol, trade.at.day);
  for (const event of counted.filter(({ seq }) => seq >= trade.seq)) {
    for (const { side, price, quantity } of fillsOf(event, mpid)) {
      if (side === "buy") purchases -= BigInt(price * quantity);
      else sales -= BigInt(price * quantity);
    }
  }
  return { purchases, sales };
}
