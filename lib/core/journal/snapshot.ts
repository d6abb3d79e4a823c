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

export interface Snapshot extends SnapshotContent {
  readonly head: Head;
  /** The digest of the entry that it follows. */
  readonly previous: string;
  readonly size: number;
}

export const SNAPSHOTS_KEPT = 3;
/** The first snapshot in each run of so many events stays too, so that a read of the past need not start from nothing. */
const EVENTS_A_LANDMARK = 100_000;

/** Fetching an entry costs about as much as parsing this much text, however small the entry is. */
const ENTRY_WEIGHT = 8_000;
const MIN_BACKLOG = 1_000 * ENTRY_WEIGHT;
/** A sole writer recovers a book once in a run, so it can afford to read so many times the text. */
const SOLE_WRITER_FACTOR = 8;
const MANY_ENTRIES = 500;

/** So a recovery in the cloud reads about twice the book at most, and snapshots write no more than the entries between them. */
export function isSnapshotDue({ backlog, snapshotSize }: JournaledBook, { soleWriter }: Services): boolean {
  const weight = backlog.size + backlog.entries * ENTRY_WEIGHT;
  if (!soleWriter) return weight >= Math.max(MIN_BACKLOG, snapshotSize);
  // A few large entries are quick to read.
  const least = backlog.entries < MANY_ENTRIES ? SOLE_WRITER_FACTOR * MIN_BACKLOG : MIN_BACKLOG;
  return weight >= Math.max(least, SOLE_WRITER_FACTOR * snapshotSize);
}

/** The item that names the chunks is written last, so a half-written snapshot is never found. */
export async function writeSnapshot(services: Services, book: JournaledBook): Promise<void> {
  const content: SnapshotContent = { state: book.engine.save(), requests: book.requests.save() };
  const label = { ...snapshotKey(book.symbol, book.head), ...book.head, previous: book.digest };
  const item = await pack(services, label, jsonLines([content], true));
  await journalTable<SnapshotItem>(services).put(item);
  book.snapshotSize = item.size;
  book.backlog = NO_BACKLOG;
  await removeOldSnapshot(services, book.symbol);
}

function isLandmark({ lastSeq }: Position, before: Position): boolean {
  return Math.floor(lastSeq / EVENTS_A_LANDMARK) > Math.floor(before.lastSeq / EVENTS_A_LANDMARK);
}

/** The item goes before its chunks. The range takes in the chunks of snapshots that were never completed. */
async function removeOldSnapshot(services: Services, symbol: string): Promise<void> {
  const table = journalTable<SnapshotItem>(services);
  const limit = SNAPSHOTS_KEPT + 2;
  const query = { pk: symbol, prefix: SNAPSHOT_PREFIX, attributes: ["pk", "sk", "lastSeq"], descending: true, limit };
  const latest: SnapshotItem[] = [];
  for await (const item of table.query(query)) if (latest.push(item) === limit) break;
  const [oldestKept, old, before] = latest.slice(SNAPSHOTS_KEPT - 1);
  if (oldestKept === undefined) return;
  const stays = old !== undefined && isLandmark(old, before ?? START);
  if (old !== undefined && !stays) await table.deleteAll([{ pk: symbol, sk: old.sk }]);
  const landmark = stays ? old : before;
  const from = landmark === undefined ? SNAPSHOT_PREFIX : `${landmark.sk}$`;
  const between = [CHUNK_PREFIX + from, CHUNK_PREFIX + oldestKept.sk] as const;
  await table.deleteAll(await table.all({ pk: symbol, attributes: ["pk", "sk"], between }));
}

/** The latest that can be read. With `through`, the latest up to that entry. */
export async function latestSnapshot(
  services: Services,
  symbol: string,
  through?: Position,
): Promise<Snapshot | undefined> {
  const table = journalTable<SnapshotItem>(services);
  const range = through
    ? { between: [SNAPSHOT_PREFIX, snapshotKey(symbol, through).sk] as const }
    : { prefix: SNAPSHOT_PREFIX };
  const query = { pk: symbol, ...range, descending: true, limit: 1 };
  // It goes back a snapshot at a time.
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
      // One that was removed while it was being read is no damage.
      else if ((await table.get(item)) === undefined) continue;
      services.count("DamagedSnapshots");
      if (error instanceof NewerJournal) throw error;
      services.logger.error("A snapshot is damaged, and is passed over", { symbol, error });
    }
  }
}

export async function readSnapshot(services: Services, item: SnapshotItem): Promise<Snapshot> {
  const content: SnapshotContent = JSON.parse(await unpack(services, item));
  return { ...content, head: headOfItem(item), previous: item.previous, size: item.size };
}
