// The publisher's stored snapshots of a symbol's feeds. No feed message is stored, so a new subscriber, a replay and a
// new publisher process each start from one of these and read the journal from there. They are never sent, and they are
// not the snapshots from which a matcher recovers its book: for those, see `journal/book-snapshot.ts`.

import type { DisplayedPiece } from "../../engine/book/displayed-book.ts";
import { type CheckpointKind, readCheckpoint } from "../projections/checkpoint.ts";
import { BEGINNING, backlogOf, batchesAfter, type Cursor } from "../projections/cursor.ts";
import { valueIn } from "../projections/tree/block.ts";
import { blockAt, type Row, type Run, retryIfRunGone, valuesOf, writeRun } from "../projections/tree/run.ts";
import type { Services } from "../services.ts";
import { sortable } from "../store/table.ts";
import { type FeedState, Feeds } from "./feeds.ts";

/** The feeds at a cursor in the journal. The run's first row is the `FeedState`, and the rest are displayed pieces. */
export interface FeedSnapshot {
  readonly cursor: Cursor;
  /** Null at the journal's beginning. */
  readonly run: Run | null;
}

/** Newest first. The oldest bounds how far back a subscriber can resume. */
export type FeedSnapshots = readonly [FeedSnapshot, ...FeedSnapshot[]];

/** The checkpoint of the publisher's WebSocket side. */
export const FEED_SNAPSHOTS: CheckpointKind<FeedSnapshots> = {
  name: "feeds",
  initial: [{ cursor: BEGINNING, run: null }],
};

const FEED_SNAPSHOTS_KEPT = 8;
const MIN_EVENTS_APART = 10_000;
/** Writing a snapshot's row and reading it back costs about as much as reading this many events. */
const ROW_COST_IN_EVENTS = 4;
const STATE_ROW_KEY = sortable(0);

/** Adds a snapshot once reading the journal since the last one costs more than that. `feeds` must be at `cursor`. */
export async function withSnapshotIfDue(
  services: Services,
  symbol: string,
  snapshots: FeedSnapshots,
  feeds: Feeds,
  cursor: Cursor,
): Promise<FeedSnapshots> {
  const [last] = snapshots;
  const backlog = backlogOf(last.cursor, cursor);
  if (backlog < Math.max(MIN_EVENTS_APART, ROW_COST_IN_EVENTS * (last.run?.rows ?? 0))) return snapshots;
  const { state, pieces } = feeds.save();
  const rows = [state, ...pieces].map((value, index): Row => [sortable(index), value]);
  return [{ cursor, run: await writeRun(services, symbol, [rows]) }, ...snapshots.slice(0, FEED_SNAPSHOTS_KEPT - 1)];
}

export async function loadFeeds(services: Services, symbol: string, { run }: FeedSnapshot): Promise<Feeds> {
  if (run === null) return new Feeds(symbol);
  const values = await valuesOf(services, symbol, run);
  return new Feeds(symbol, values[0] as FeedState, values.slice(1) as DisplayedPiece[]);
}

/** The feeds just after the journal's event `seq`, which must not be before the snapshot. */
export async function loadFeedsThrough(
  services: Services,
  symbol: string,
  snapshot: FeedSnapshot,
  seq: number,
): Promise<Feeds> {
  const feeds = await loadFeeds(services, symbol, snapshot);
  if (feeds.journalSeq === seq) return feeds;
  for await (const { events } of batchesAfter(services, symbol, snapshot.cursor)) {
    feeds.apply(events.filter((event) => event.seq <= seq));
    if (feeds.journalSeq === seq) break;
  }
  return feeds;
}

/** The newest snapshot from which a replay gives all of the feed's messages after `seq`. */
export async function snapshotBefore(
  services: Services,
  symbol: string,
  snapshots: FeedSnapshots,
  feed: string,
  seq: number,
): Promise<FeedSnapshot | undefined> {
  for (const snapshot of snapshots) {
    if ((await seqAt(services, symbol, snapshot, feed)) <= seq) return snapshot;
  }
  return undefined;
}

async function seqAt(services: Services, symbol: string, { run }: FeedSnapshot, feed: string): Promise<number> {
  const first = run && (await blockAt(services, symbol, run, STATE_ROW_KEY)).rows[0];
  return (first && (valueIn(first) as FeedState).seqs[feed]) ?? 0;
}

/**
 * Where to start reading the journal for the feed's messages after `after`: a journal `seq`, and the `count` of the
 * feed's messages up to there.
 */
export function positionBeforeMessage(
  services: Services,
  symbol: string,
  feed: string,
  after: number,
): Promise<{ count: number; seq: number }> {
  return retryIfRunGone(async () => {
    const { state: snapshots } = await readCheckpoint(services, FEED_SNAPSHOTS, symbol);
    const snapshot = await snapshotBefore(services, symbol, snapshots, feed, after);
    return snapshot
      ? { count: await seqAt(services, symbol, snapshot, feed), seq: snapshot.cursor.seq }
      : { count: 0, seq: 0 };
  });
}
