import {
  type Checkpoint,
  type CheckpointKind,
  moveCheckpoint,
  readCheckpoint,
} from "../../../core/projections/checkpoint.ts";
import { backlogOf, batchesAfter, type Cursor, type EventBatch } from "../../../core/projections/cursor.ts";
import { LruCache } from "../../../core/projections/lru-cache.ts";
import {
  deleteRun,
  type Row,
  type Run,
  retryIfRunGone,
  valuesOf,
  writeRun,
} from "../../../core/projections/tree/run.ts";
import type { Services } from "../../../core/services.ts";
import { sortable } from "../../../core/store/table.ts";
import { DisplayedBook, type DisplayedPiece } from "../../../engine/book/displayed-book.ts";
import { type MarketSummary, updateSummary } from "./summary.ts";

/** A symbol's public state in memory: its stored snapshot, and the journal since. */
export interface Replica {
  cursor: Cursor;
  readonly book: DisplayedBook;
  readonly summary: MarketSummary;
  /** The latest snapshot that this process knows of. */
  saved: { readonly cursor: Cursor; readonly pieces: number };
}

interface Snapshot {
  readonly summary: MarketSummary;
  readonly pieces: Run | null;
}

const MARKET: CheckpointKind<Snapshot> = { name: "market", initial: { summary: { depthSeq: 0 }, pieces: null } };

/** Writing one displayed piece to a snapshot and reading it back costs about as much as reading this many events. */
const EVENTS_PER_PIECE = 4;
const MIN_BACKLOG = 2_000;
/** A replica that is idle for longer than this is reloaded, if the stored snapshot is ahead of it. */
const MAX_IDLE_MILLIS = 10_000;

const replicas = new LruCache<{ replica: Replica; usedAtEpochMillis: number }>(256);
/** For each symbol, a cursor that its stored snapshot is known to have reached. */
const snapshotCursors = new LruCache<Cursor>(20_000);

/** The symbol as of the journal's end. */
export async function currentMarket(services: Services, symbol: string): Promise<Replica> {
  const replica = await replicaOf(services, symbol);
  await catchUp(services, symbol, replica);
  return replica;
}

/** Stores a snapshot when replaying the journal since the last one would cost a reader more than loading a new one. */
export async function projectMarket(services: Services, symbol: string, batch: EventBatch): Promise<void> {
  // With more symbols than the cache holds, a quiet one would be reloaded for every batch. Skip it until a snapshot may
  // be due.
  const storedAt =
    snapshotCursors.get(services, symbol) ??
    snapshotCursors.set(services, symbol, (await readCheckpoint(services, MARKET, symbol)).cursor);
  if (!replicas.get(services, symbol) && backlogOf(storedAt, batch.end) < MIN_BACKLOG) return;
  const replica = await replicaOf(services, symbol);
  if (replica.cursor.seq + batch.events.length < batch.end.seq) await catchUp(services, symbol, replica);
  applyBatch(replica, batch);
  const { cursor, saved } = replica;
  if (backlogOf(saved.cursor, cursor) < Math.max(MIN_BACKLOG, EVENTS_PER_PIECE * saved.pieces)) return;
  await saveSnapshot(services, symbol, replica);
}

async function catchUp(services: Services, symbol: string, replica: Replica): Promise<void> {
  for await (const batch of batchesAfter(services, symbol, replica.cursor)) applyBatch(replica, batch);
}

/** Several requests may update one replica at once, so events that it has already applied are skipped. */
function applyBatch(replica: Replica, { events, end }: EventBatch): void {
  const { book, summary, cursor } = replica;
  if (end.seq <= cursor.seq) return;
  for (const event of events) {
    if (event.seq <= cursor.seq) continue;
    if (book.apply(event)) summary.depthSeq++;
    updateSummary(summary, event);
  }
  replica.cursor = end;
}

async function replicaOf(services: Services, symbol: string): Promise<Replica> {
  const cached = replicas.get(services, symbol);
  const usedAtEpochMillis = services.epochMillis();
  if (cached && usedAtEpochMillis - cached.usedAtEpochMillis < MAX_IDLE_MILLIS)
    return replicas.set(services, symbol, { ...cached, usedAtEpochMillis }).replica;
  const replica = await retryIfRunGone(async () => {
    const stored = await readCheckpoint(services, MARKET, symbol);
    return cached && cached.replica.cursor.seq >= stored.cursor.seq
      ? cached.replica
      : restoreReplica(services, symbol, stored);
  });
  return replicas.set(services, symbol, { replica, usedAtEpochMillis }).replica;
}

async function restoreReplica(
  services: Services,
  symbol: string,
  { cursor, state }: Checkpoint<Snapshot>,
): Promise<Replica> {
  const pieces = state.pieces ? ((await valuesOf(services, symbol, state.pieces)) as DisplayedPiece[]) : [];
  const saved = { cursor, pieces: pieces.length };
  return { cursor, book: DisplayedBook.restore(pieces), summary: { ...state.summary }, saved };
}

async function saveSnapshot(services: Services, symbol: string, replica: Replica): Promise<void> {
  const { cursor } = replica;
  const summary = { ...replica.summary };
  const rows = replica.book.save().map((piece, index): Row => [sortable(index), piece]);
  const before = await readCheckpoint(services, MARKET, symbol);
  if (before.cursor.seq < cursor.seq) {
    const pieces = await writeRun(services, symbol, [rows]);
    const moved = await moveCheckpoint(services, MARKET, symbol, before.cursor, { cursor, state: { summary, pieces } });
    if (moved && before.state.pieces) await deleteRun(services, symbol, before.state.pieces);
  }
  snapshotCursors.set(services, symbol, cursor);
  replica.saved = { cursor, pieces: rows.length };
}
