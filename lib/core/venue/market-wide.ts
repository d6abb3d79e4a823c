// Stores the state that applies to all symbols: closures of the market, and the index for the circuit breakers.

import { isDeepStrictEqual } from "node:util";
import { EMPTY_MARKET_WIDE, type MarketWide } from "../../protocol/market-wide.ts";
import type { Services } from "../services.ts";
import { changeRecord, type RecordKind, readRecord, rereadRecord } from "./records.ts";

/** The closures go with every request's listing, so they are cached. The index is read only to be changed. */
const CLOSURES: RecordKind<MarketWide["closures"]> = { name: "closures", cacheMillis: () => 5_000 };
const INDEX: RecordKind<NonNullable<MarketWide["index"]>> = { name: "index", cacheMillis: () => 0 };
const NAME = "venue";

/** Creates an empty record, because a missing record is never cached. */
export async function startClosures(services: Services, by: string): Promise<void> {
  await changeRecord(services, CLOSURES, NAME, { by, action: "calendarStarted", detail: {} }, (current) =>
    current ? undefined : [],
  );
}

export async function readClosures(services: Services): Promise<MarketWide["closures"]> {
  return (await readRecord(services, CLOSURES, NAME)) ?? EMPTY_MARKET_WIDE.closures;
}

/** Bypasses the cache. Otherwise a closure that another process has just set could not be lifted. */
export async function readMarketWide(services: Services): Promise<MarketWide> {
  const [closures = [], index = null] = await Promise.all([
    rereadRecord(services, CLOSURES, NAME),
    readRecord(services, INDEX, NAME),
  ]);
  return { closures, index };
}

export async function saveMarketWide(
  services: Services,
  before: MarketWide,
  { closures, index }: MarketWide,
  by: string,
): Promise<void> {
  if (!isDeepStrictEqual(closures, before.closures)) {
    // Applies only the difference, so that two concurrent requests do not overwrite each other's closures.
    const isNotIn = (from: typeof closures) => (closure: (typeof closures)[number]) =>
      !from.some((other) => isDeepStrictEqual(other, closure));
    const [added, removed] = [closures.filter(isNotIn(before.closures)), before.closures.filter(isNotIn(closures))];
    const change = { by, action: "closuresSet", detail: { added, removed } };
    await changeRecord(services, CLOSURES, NAME, change, (current = []) => [
      ...current.filter(isNotIn(removed)).filter(({ date }) => !added.some((closure) => closure.date === date)),
      ...added,
    ]);
  }
  if (index === null || index === before.index) return;
  const change = index.level > (before.index?.level ?? 0) ? { by, action: "marketDeclined", detail: index } : null;
  await changeRecord(services, INDEX, NAME, change, () => index);
}
