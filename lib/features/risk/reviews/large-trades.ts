// Finds the trades that a member's clearing firm must review.

import { batchesAfter, type EventBatch } from "../../../core/projections/cursor.ts";
import type { Services } from "../../../core/services.ts";
import type { EngineEvent } from "../../../engine/events.ts";
import { isBefore } from "../../../engine/time.ts";
import type { Amount } from "../../../protocol/amounts.ts";
import { THRESHOLDS } from "../alerts.ts";
import { type ExposureTotals, sumExposure } from "../exposure/exposure.ts";
import { fillsOf } from "../exposure/symbol-exposure.ts";
import type { Profile } from "../profile.ts";
import type { LargeTrade } from "./trade-reviews.ts";

function reaches(value: number, limit: Amount | null): boolean {
  return limit !== null && BigInt(value) >= BigInt(limit);
}

/**
 * Rule 6120(b)(2) and (6). A trade is sizeable only if a threshold was exceeded before it. Exposure in other symbols
 * counts as the projector has it at that moment.
 */
export async function findLargeTrades(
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
