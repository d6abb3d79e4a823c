// The keys and attributes of the items in the journal table: entries, snapshots and chunks.

import type { Instant } from "../../engine/time.ts";
import type { Services } from "../services.ts";
import { type Key, sortable, Table } from "../store/table.ts";

export const JOURNAL_FORMAT = 1;

/** Every item's `pk` is its symbol. The start of its `sk` tells its kind. */
export const ENTRY_PREFIX = "entry#";
export const SNAPSHOT_PREFIX = "snapshot#";
export const CHUNK_PREFIX = "chunk#";

/** The end of an entry: how many entries and events there are up to there. */
export interface Position {
  readonly number: number;
  readonly lastSeq: number;
}

export const START: Position = { number: 0, lastSeq: 0 };

export function positionBefore({ number, firstSeq }: Pick<EntryItem, "number" | "firstSeq">): Position {
  return { number: number - 1, lastSeq: firstSeq - 1 };
}

/** When the engine next needs a tick. `setBy` is the number of the entry whose wake-up message is the valid one. */
export interface Alarm {
  readonly due: Instant;
  readonly setBy: number;
}

/** The end of a symbol's journal. */
export interface Head extends Position {
  readonly alarm: Alarm | null;
}

export const EMPTY_HEAD: Head = { ...START, alarm: null };

/** What a symbol's first entry has as its `previous`. */
export const NO_DIGEST = "";

/** The uncompressed attributes of an entry or a snapshot. */
export interface EntryHeader extends Key, Head {
  /** The digest of the preceding entry, which makes the journal a hash chain. */
  readonly previous: string;
  readonly firstSeq?: number;
  readonly tickets?: readonly string[];
}

/** Compressed text: in the item itself, or in `chunks` items of its own. */
export interface Packed {
  readonly format: number;
  /** SHA-256 of the header and the compressed bytes. */
  readonly digest: string;
  /** The size of the uncompressed text, in bytes. */
  readonly size: number;
  readonly data?: Uint8Array;
  readonly chunks?: number;
}

export interface EntryItem extends EntryHeader, Packed {
  /** One more than `lastSeq`, in an entry without events. */
  readonly firstSeq: number;
  /** The ids of the messages that it answers, so that a sender finds its entry without unpacking others. */
  readonly tickets: readonly string[];
}

export interface SnapshotItem extends EntryHeader, Packed {}

export interface ChunkItem extends Key {
  readonly format: number;
  readonly data: Uint8Array;
}

export function journalTable<Item extends Key>(services: Services): Table<Item> {
  return new Table<Item>(services, "journal");
}

/** The key depends only on the preceding entry, so two writers contend for the same key. Keys also sort by `seq`. */
export function entryKeyAfter(symbol: string, { number, lastSeq }: Position): Key {
  return { pk: symbol, sk: `${ENTRY_PREFIX}${sortable(lastSeq + 1)}#${sortable(number + 1)}` };
}

export function snapshotKey(symbol: string, { number }: Position): Key {
  return { pk: symbol, sk: SNAPSHOT_PREFIX + sortable(number) };
}

/** A chunk's key includes its item's key and digest, so no writer can replace it with other bytes. */
export function chunkKeys({ pk, sk, digest, chunks = 0 }: Key & Packed): Key[] {
  return Array.from({ length: chunks }, (_, index) => ({
    pk,
    sk: `${CHUNK_PREFIX}${sk}#${digest}#${sortable(index)}`,
  }));
}

export function headOfItem({ number, lastSeq, alarm }: Head): Head {
  return { number, lastSeq, alarm };
}

export class UnreadableJournal extends Error {
  override readonly name: string = "UnreadableJournal";

  constructor(key: Key, cause: string) {
    super(`The journal of ${key.pk} cannot be read at ${key.sk}: ${cause}`);
  }
}

export class NewerJournal extends UnreadableJournal {
  override readonly name = "NewerJournal";

  constructor(key: Key, format: number) {
    super(key, `it has format ${format}, and this release reads format ${JOURNAL_FORMAT}. Upgrade Crossbook`);
  }
}
