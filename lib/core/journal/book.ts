import type { Engine } from "../../engine/index.ts";
import type { Effect } from "./entry.ts";
import { type EntryItem, type Head, headOfItem } from "./layout.ts";
import type { RecentRequests } from "./recent-requests.ts";

/** A symbol's book in memory, as of `head`. After a failed commit it is ahead of the journal, and must be discarded. */
export interface JournaledBook {
  readonly symbol: string;
  engine: Engine;
  head: Head;
  /** The digest of the entry at `head`. */
  digest: string;
  readonly requests: RecentRequests;
  /** The length of the latest snapshot's text. */
  snapshotSize: number;
  /** The entries after that snapshot, and the length of their text. */
  backlog: { readonly entries: number; readonly size: number };
}

export const NO_BACKLOG = { entries: 0, size: 0 };

/** Updates everything in the book except its engine, so that it includes a stored entry. */
export function advancePastEntry(book: Omit<JournaledBook, "engine">, item: EntryItem, effect: Effect): void {
  book.head = headOfItem(item);
  book.digest = item.digest;
  book.backlog = { entries: book.backlog.entries + 1, size: book.backlog.size + item.size };
  book.requests.remember(effect.requests);
}
