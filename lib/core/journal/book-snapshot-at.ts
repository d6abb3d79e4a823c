// Finds the book's snapshot from which to read a past time.

import { type Instant, isBefore } from "../../engine/time.ts";
import type { Services } from "../services.ts";
import { type BookSnapshot, latestSnapshot } from "./book-snapshot.ts";
import { journalTable, type Position, type SnapshotItem, START, snapshotKey } from "./layout.ts";
import { eventsAfter } from "./read.ts";

/** The latest snapshot that holds no event after `at`. It is found by bisection, and no other is unpacked. */
export async function latestSnapshotAt(
  services: Services,
  symbol: string,
  at: Instant,
): Promise<BookSnapshot | undefined> {
  let found = START;
  let [low, high] = [1, Number.MAX_SAFE_INTEGER];
  for (let probe = high; low <= high; probe = Math.ceil((low + high) / 2)) {
    const position = await lastSnapshotBetween(services, symbol, low, probe);
    const [last] = position?.lastSeq ? await eventsAfter(services, symbol, position.lastSeq - 1, 1) : [];
    if (position && last && isBefore(at, last.at)) high = position.number - 1;
    else if (probe === high) {
      found = position ?? found;
      break;
    } else [found, low] = [position ?? found, probe + 1];
  }
  return found === START ? undefined : latestSnapshot(services, symbol, found);
}

async function lastSnapshotBetween(
  services: Services,
  symbol: string,
  low: number,
  high: number,
): Promise<Position | undefined> {
  const keyOf = (number: number): string => snapshotKey(symbol, { ...START, number }).sk;
  const query = { pk: symbol, between: [keyOf(low), keyOf(high)] as const, attributes: ["number", "lastSeq"] };
  return (await journalTable<SnapshotItem>(services).page({ ...query, descending: true, limit: 1 })).items[0];
}
