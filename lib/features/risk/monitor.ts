import { mapConcurrently } from "../../core/platform/concurrency.ts";
import { batchesAfter, type EventBatch } from "../../core/projections/cursor.ts";
import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import type { EngineEvent } from "../../engine/events.ts";
import { isBefore } from "../../engine/time.ts";
import type { Amount } from "../../protocol/amounts.ts";
import { alertsDue, levelExceeded, THRESHOLDS } from "./alerts.ts";
import { type ExposureTotals, exposureOf, storedTotals, updateExposure } from "./exposure/exposure.ts";
import { fillsOf, membersAffectedBy } from "./exposure/symbol-exposure.ts";
import { queueJob } from "./job-messages.ts";
import { hasThresholds, PROFILES, type Profile, readMonitoredMembers } from "./profile.ts";
import { holdForReview, type LargeTrade } from "./trade-reviews.ts";

const MEMBERS_AT_ONCE = 4;

/** After these, an order that could not be cancelled may have become free. */
function mayFreeOrders({ type }: EngineEvent): boolean {
  return type === "cross" || type === "status";
}

/** The projector's part: it keeps the watched members' stakes, and leaves what they call for to an errand. */
export async function monitorExposure(services: Services, symbol: string, stretch: EventBatch): Promise<void> {
  const { watched } = await readMonitoredMembers(services);
  if (watched.length === 0) return;
  const active = new Set(stretch.events.flatMap(membersAffectedBy));
  const mayFree = stretch.events.some(mayFreeOrders);
  const concerned = watched.filter((mpid) => mayFree || active.has(mpid));
  await mapConcurrently(concerned, MEMBERS_AT_ONCE, async (mpid) => {
    const profile = await PROFILES.read(services, mpid);
    if (!active.has(mpid) && profile.breach === null) return;
    if (active.has(mpid)) await updateExposure(services, mpid, symbol);
    const stakes = await storedTotals(services, mpid);
    const { day } = await venueNow(services);
    const exposure = exposureOf(stakes, day);
    const isBreached = profile.breach === null && levelExceeded(profile, exposure) !== undefined;
    if (isBreached || alertsDue(profile, exposure, day).length > 0) {
      await queueJob(services, { errand: "exposure", mpid });
    }
    const hasEntered = stretch.events.some((event) => event.type === "accepted" && event.mpid === mpid);
    if (profile.breach !== null && (mayFree || hasEntered) && exposure.symbols.includes(symbol)) {
      await queueJob(services, { errand: "sweep", mpid, symbol });
    }
    if (!hasThresholds(profile)) return;
    for (const large of await largeTrades(services, mpid, profile, stretch, stakes)) {
      await holdForReview(services, mpid, large, profile.thresholds.byDefault);
    }
  });
}

function reaches(value: number, limit: Amount | null): boolean {
  return limit !== null && BigInt(value) >= BigInt(limit);
}

/** Rule 6120(b)(2) and (6). A trade is sizeable only if a threshold was exceeded before it. */
async function largeTrades(
  services: Services,
  mpid: string,
  { thresholds, thresholdsSet }: Profile,
  stretch: EventBatch,
  stakes: readonly ExposureTotals[],
): Promise<LargeTrade[]> {
  const found: LargeTrade[] = [];
  let later: EngineEvent[] | undefined;
  for (const event of stretch.events) {
    for (const fill of fillsOf(event, mpid)) {
      const value = fill.price * fill.quantity;
      if (thresholdsSet === null || isBefore(event.at, thresholdsSet.at)) continue;
      if (reaches(value, thresholds.singleTradeLimit)) found.push({ event, fill, limit: "singleTradeLimit" });
      else if (reaches(value, thresholds.sizeableLimit)) {
        later ??= await countedSince(services, mpid, event, stretch, stakes);
        const before = totalsBefore(mpid, event, later, stakes);
        const isOver = THRESHOLDS.some((side) => before[side] > BigInt(thresholds[side] ?? before[side]));
        if (isOver) found.push({ event, fill, limit: "sizeableLimit" });
      }
    }
  }
  return found;
}

/** The member's events that its stake in the symbol has taken in, which may reach past the stretch. */
async function countedSince(
  services: Services,
  mpid: string,
  { symbol }: EngineEvent,
  stretch: EventBatch,
  stakes: readonly ExposureTotals[],
): Promise<EngineEvent[]> {
  const last = stakes.find((stake) => stake.symbol === symbol)?.seq ?? 0;
  const isCounted = (event: EngineEvent) => event.seq <= last && fillsOf(event, mpid).length > 0;
  let events = stretch.events.filter(isCounted);
  for await (const next of batchesAfter(services, symbol, stretch.end)) {
    events = events.concat(next.events.filter(isCounted));
    if (next.end.seq >= last) break;
  }
  return events;
}

function totalsBefore(
  mpid: string,
  trade: EngineEvent,
  counted: readonly EngineEvent[],
  stakes: readonly ExposureTotals[],
) {
  let { purchases, sales } = exposureOf(stakes, trade.at.day);
  for (const event of counted.filter(({ seq }) => seq >= trade.seq)) {
    for (const { side, price, quantity } of fillsOf(event, mpid)) {
      if (side === "buy") purchases -= BigInt(price * quantity);
      else sales -= BigInt(price * quantity);
    }
  }
  return { purchases, sales };
}
