// Writes, prunes and reads the snapshots of a symbol's book, from which a matcher recovers it. After each commit, the
// matcher calls `writeSnapshot` if `isSnapshotDue`. The feeds have their own: see `streaming/feed-snapshots.ts`.

import type { EngineState } from "../../engine/index.ts";
import { jsonLines } from "../platform/json-bytes.ts";
import type { Services } from "../services.ts";
import type { DamagedItem } from "../store/store.ts";
import { type JournaledBook, NO_BACKLOG } from "./book.ts";
import { isDamage } from "./damage.ts";
import type { RequestRecord } from "./entry.ts";
import {
  CHUNK_PREFIX,
  type Head,
  headOfItem,
  journalTable,
  NewerJournal,
  type Position,
  SNAPSHOT_PREFIX,
  type SnapshotItem,
  START,
  snapshotKey,
} from "./layout.ts";
import { pack, unpack } from "./packing.ts";

interface SnapshotContent {
  readonly state: EngineState;
  readonly requests: readonly RequestRecord[];
}

export interface BookSnapshot extends SnapshotContent {
  readonly head: Head;
  /** The digest of the entry that it follows. */
  readonly previous: string;
  readonly size: number;
}

export const SNAPSHOTS_KEPT = 3;
/** The first snapshot after each multiple of this many events is never deleted, which speeds up reads of the past. */
const EVENTS_PER_PERMANENT_SNAPSHOT = 100_000;

/** Fetching an entry costs about as much as parsing this much text, however small the entry is. */
const ENTRY_WEIGHT = 8_000;
const MIN_BACKLOG = 1_000 * ENTRY_WEIGHT;
/** A sole writer recovers each book only once after it starts, so it can afford this many times the backlog. */
const SOLE_WRITER_FACTOR = 8;
const MANY_ENTRIES = 500;

/**
 * A snapshot is due once the entries since the last one cost as much to read as that snapshot. A recovery in AWS thus
 * reads at most about twice the book, and snapshots write no more than the entries between them.
 */
export function isSnapshotDue({ backlog, snapshotSize }: JournaledBook, { soleWriter }: Services): boolean {
  const weight = backlog.size + backlog.entries * ENTRY_WEIGHT;
  if (!soleWriter) return weight >= Math.max(MIN_BACKLOG, snapshotSize);
  // A few large entries are quick to read.
  const minBacklog = backlog.entries < MANY_ENTRIES ? SOLE_WRITER_FACTOR * MIN_BACKLOG : MIN_BACKLOG;
  return weight >= Math.max(minBacklog, SOLE_WRITER_FACTOR * snapshotSize);
}

/**
 * Stores the engine's state and the recent requests as of the book's head, and deletes an old snapshot. The chunks are
 * written before the item that names them, so a half-written snapshot is never found.
 */
export async function writeSnapshot(services: Services, book: JournaledBook): Promise<void> {
  const content: SnapshotContent = { state: book.engine.save(), requests: book.requests.save() };
  const header = { ...snapshotKey(book.symbol, book.head), ...book.head, previous: book.digest };
  const item = await pack(services, header, jsonLines([content], true));
  await journalTable<SnapshotItem>(services).put(item);
  book.snapshotSize = item.size;
  book.backlog = NO_BACKLOG;
  await removeOldSnapshot(services, book.symbol);
}

function isPermanent({ lastSeq }: Position, before: Position): boolean {
  return (
    Math.floor(lastSeq / EVENTS_PER_PERMANENT_SNAPSHOT) > Math.floor(before.lastSeq / EVENTS_PER_PERMANENT_SNAPSHOT)
  );
}

/** Deletes the item before its chunks. The range of chunks includes those of snapshots that were never completed. */
async function removeOldSnapshot(services: Services, symbol: string): Promise<void> {
  const table = journalTable<SnapshotItem>(services);
  const limit = SNAPSHOTS_KEPT + 2;
  const query = { pk: symbol, prefix: SNAPSHOT_PREFIX, attributes: ["pk", "sk", "lastSeq"], descending: true, limit };
  const latest: SnapshotItem[] = [];
  for await (const item of table.query(query)) if (latest.push(item) === limit) break;
  const [oldestKept, old, before] = latest.slice(SNAPSHOTS_KEPT - 1);
  if (oldestKept === undefined) return;
  const isOldPermanent = old !== undefined && isPermanent(old, before ?? START);
  if (old !== undefined && !isOldPermanent) await table.deleteAll([{ pk: symbol, sk: old.sk }]);
  const lastPermanent = isOldPermanent ? old : before;
  const from = lastPermanent === undefined ? SNAPSHOT_PREFIX : `${lastPermanent.sk}$`;
  const between = [CHUNK_PREFIX + from, CHUNK_PREFIX + oldestKept.sk] as const;
  await table.deleteAll(await table.all({ pk: symbol, attributes: ["pk", "sk"], between }));
}

/** The latest readable snapshot. With `through`, the latest one up to that entry. */
export async function latestSnapshot(
  services: Services,
  symbol: string,
  through?: Position,
): Promise<BookSnapshot | undefined> {
  const table = journalTable<SnapshotItem>(services);
  const range = through
    ? { between: [SNAPSHOT_PREFIX, snapshotKey(symbol, through).sk] as const }
    : { prefix: SNAPSHOT_PREFIX };
  const query = { pk: symbol, ...range, descending: true, limit: 1 };
  // Falls back from each damaged snapshot to the one before.
  for (let after: string | undefined; ; ) {
    let item: SnapshotItem | undefined;
    try {
      item = (await table.query({ ...query, after }).next()).value;
      if (item === undefined) return undefined;
      after = item.sk;
      return await readSnapshot(services, item);
    } catch (error) {
      if (!isDamage(error)) throw error;
      if (item === undefined) after = (error as DamagedItem).key.sk;
      // A snapshot that was deleted while it was being read is not damaged.
      else if ((await table.get(item)) === undefined) continue;
      services.count("DamagedSnapshots");
      if (error instanceof NewerJournal) throw error;
      services.logger.error("A snapshot is damaged, and is passed over", { symbol, error });
    }
  }
}

export async function readSnapshot(services: Services, item: SnapshotItem): Promise<BookSnapshot> {
  const content: SnapshotContent = JSON.parse(await unpack(services, item));
  return { ...content, head: headOfItem(item), previous: item.previous, size: item.size };
}
