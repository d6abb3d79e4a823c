import {
  type Checkpoint,
  type CheckpointKind,
  moveCheckpoint,
  readCheckpoint,
} from "../../core/projections/checkpoint.ts";
import { backlogOf, batchesAfter, type Cursor, type EventBatch } from "../../core/projections/cursor.ts";
import { LruCache } from "../../core/projections/lru-cache.ts";
import { deleteRun, type Row, type Run, retryIfRunGone, valuesOf, writeRun } from "../../core/projections/tree/run.ts";
import type { Services } from "../../core/services.ts";
import { sortable } from "../../core/store/table.ts";
import { DisplayedBook, type DisplayedPiece } from "../../engine/book/displayed-book.ts";
import { type MarketSummary, summarize } from "./summary.ts";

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

/** Writing a piece of a snapshot, and reading it back, costs about as much as reading so many events. */
const EVENTS_A_PIECE = 4;
const MIN_BACKLOG = 2_000;
/** A replica unused for longer starts again from a snapshot, if that is ahead of it. */
const FRESH_MILLIS = 10_000;

const replicas = new LruCache<{ replica: Replica; usedAt: number }>(256);
/** A stored snapshot is at least this far on. */
const snapshotCursors = new LruCache<Cursor>(20_000);

/** The symbol as of the journal's end. */
export async function currentMarket(services: Services, symbol: string): Promise<Replica> {
  const replica = await replicaOf(services, symbol);
  await follow(services, symbol, replica);
  return replica;
}

/** Stores a snapshot once the journal since the last one costs a reader more than a new one would. */
export async function projectMarket(services: Services, symbol: string, stretch: EventBatch): Promise<void> {
  // Among more symbols than are kept, a quiet one would be followed from its snapshot each time, and to no end.
  const storedAt =
    snapshotCursors.get(services, symbol) ??
    snapshotCursors.set(services, symbol, (await readCheckpoint(services, MARKET, symbol)).cursor);
  if (!replicas.get(services, symbol) && backlogOf(storedAt, stretch.end) < MIN_BACKLOG) return;
  const replica = await replicaOf(services, symbol);
  if (replica.cursor.seq + stretch.events.length < stretch.end.seq) await follow(services, symbol, replica);
  advance(replica, stretch);
  const { cursor, saved } = replica;
  if (backlogOf(saved.cursor, cursor) < Math.max(MIN_BACKLOG, EVENTS_A_PIECE * saved.pieces)) return;
  await saveSnapshot(services, symbol, replica);
}

async function follow(services: Services, symbol: string, replica: Replica): Promise<void> {
  for await (const stretch of batchesAfter(services, symbol, replica.cursor)) advance(replica, stretch);
}

/** Several requests may follow the journal for one replica at once, so what it has seen is skipped. */
function advance(replica: Replica, { events, end }: EventBatch): void {
  const { book, summary, cursor } = replica;
  if (end.seq <= cursor.seq) return;
  for (const event of events) {
    if (event.seq <= cursor.seq) continue;
    if (book.apply(event)) summary.depthSeq++;
    summarize(summary, event);
  }
  replica.cursor = end;
}

async function replicaOf(services: Services, symbol: string): Promise<Replica> {
  const kept = replicas.get(services, symbol);
  const usedAt = services.epochMillis();
  if (kept && usedAt - kept.usedAt < FRESH_MILLIS) return replicas.set(services, symbol, { ...kept, usedAt }).replica;
  const replica = await retryIfRunGone(async () => {
    const stored = await readCheckpoint(services, MARKET, symbol);
    return kept && kept.replica.cursor.seq >= stored.cursor.seq ? kept.replica : restore(services, symbol, stored);
  });
  return replicas.set(services, symbol, { replica, usedAt }).replica;
}

async function restore(services: Services, symbol: string, { cursor, state }: Checkpoint<Snapshot>): Promise<Replica> {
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
