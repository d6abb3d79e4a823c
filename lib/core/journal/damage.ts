// Detects and counts corrupt journal items.

import type { Services } from "../services.ts";
import { DamagedItem } from "../store/store.ts";
import { type EntryItem, UnreadableJournal } from "./layout.ts";

/** True if stored data is corrupt, whether the store's checksum or the journal's own checks found it. */
export function isDamage(error: unknown): error is UnreadableJournal | DamagedItem {
  return error instanceof UnreadableJournal || error instanceof DamagedItem;
}

/** Counts an unreadable entry in the metrics, and returns the error for the caller to throw. */
export function reportDamage(services: Services, error: unknown): unknown {
  if (error instanceof UnreadableJournal) services.count("DamagedEntries");
  return error;
}

/** Checks the hash chain. `previous` is the digest of the entry before `item`. */
export function checkLink(services: Services, item: EntryItem, previous: string): void {
  if (item.previous === previous) return;
  throw reportDamage(services, new UnreadableJournal(item, "it is not chained to the entry before it"));
}
