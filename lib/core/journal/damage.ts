import type { Services } from "../services.ts";
import { DamagedItem } from "../store/store.ts";
import { type EntryItem, UnreadableJournal } from "./layout.ts";

/** What is stored cannot be read, whether the store or the journal's own checks found it out. */
export function isDamage(error: unknown): error is UnreadableJournal | DamagedItem {
  return error instanceof UnreadableJournal || error instanceof DamagedItem;
}

/** Counts an entry that cannot be read, whichever reader has met it, and gives the error back to be thrown. */
export function reportDamage(services: Services, error: unknown): unknown {
  if (error instanceof UnreadableJournal) services.count("DamagedEntries");
  return error;
}

/** `previous` is the digest of the entry before. */
export function checkLink(services: Services, item: EntryItem, previous: string): void {
  if (item.previous === previous) return;
  throw reportDamage(services, new UnreadableJournal(item, "it is not chained to the entry before it"));
}
