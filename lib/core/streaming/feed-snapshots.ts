import type { DisplayedPiece } from "../../engine/book/displayed-book.ts";
import { type CheckpointKind, readCheckpoint } from "../projections/checkpoint.ts";
import { BEGINNING, backlogOf, batchesAfter, type Cursor } from "../projections/cursor.ts";
import { valueIn } from "../projections/tree/block.ts";
import { blockAt, type Row, type Run, retryIfRunGone, valuesOf, writeRun } from "../projections/tree/run.ts";
import type { Services } from "../services.ts";
import { sortable } from "../store/table.ts";
import { type FeedState, Feeds } from "./feeds.ts";

/** The feeds as they stood at a place in the journal. The run's first row has the facts, and the others the pieces. */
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

const SNAPSHOTS_KEPT = 8;
const MIN_EVENTS_APART = 10_000;
/** Writing a row of a mark, and reading it back, costs about as much as reading so many events. */
const EVENTS_A_ROW = 4;
const FACTS_KEY = sortable(0);

/** Adds a mark once the journal since the last would cost a reader more than a new one. `feeds` stand at `cursor`. */
export async function withSnapshotIfDue(
  services: Services,
  symbol: string,
  marks: FeedSnapshots,
  feeds: Feeds,
  cursor: Cursor,
): Promise<FeedSnapshots> {
  const [last] = marks;
  const backlog = backlogOf(last.cursor, cursor);
  if (backlog < Math.max(MIN_EVENTS_APART, EVENTS_A_ROW * (last.run?.rows ?? 0))) return marks;
  const { facts, pieces } = feeds.save();
  const rows = [facts, ...pieces].map((value, index): Row => [sortable(index), value]);
  return [{ cursor, run: await writeRun(services, symbol, [rows]) }, ...marks.slice(0, SNAPSHOTS_KEPT - 1)];
}

export async function feedsAt(services: Services, symbol: string, { run }: FeedSnapshot): Promise<Feeds> {
  if (run === null) return new Feeds(symbol);
  const values = await valuesOf(services, symbol, run);
  return new Feeds(symbol, values[0] as FeedState, values.slice(1) as DisplayedPiece[]);
}

/** The feeds just after the journal's event `seq`, which must not lie before the mark. */
export async function feedsThrough(
  services: Services,
  symbol: string,
  mark: FeedSnapshot,
  seq: number,
): Promise<Feeds> {
  const feeds = await feedsAt(services, symbol, mark);
  if (feeds.journalSeq === seq) return feeds;
  for await (const { events } of batchesAfter(services, symbol, mark.cursor)) {
    feeds.apply(events.filter((event) => event.seq <= seq));
    if (feeds.journalSeq === seq) break;
  }
  return feeds;
}

/** The newest mark from which a replay gives all of the feed's messages after `seq`. */
export async function snapshotBefore(
  services: Services,
  symbol: string,
  marks: FeedSnapshots,
  feed: string,
  seq: number,
): Promise<FeedSnapshot | undefined> {
  for (const mark of marks) {
    if ((await seqAt(services, symbol, mark, feed)) <= seq) return mark;
  }
  return undefined;
}

async function seqAt(services: Services, symbol: string, { run }: FeedSnapshot, feed: string): Promise<number> {
  const first = run && (await blockAt(services, symbol, run, FACTS_KEY)).rows[0];
  return (first && (valueIn(first) as FeedState).seqs[feed]) ?? 0;
}

/** A `seq` of the journal that lies before the feed's messages after `after`, and their `count` up to there. */
export function positionBeforeMessage(
  services: Services,
  symbol: string,
  feed: string,
  after: number,
): Promise<{ count: number; seq: number }> {
  return retryIfRunGone(async () => {
    const { state: marks } = await readCheckpoint(services, FEED_SNAPSHOTS, symbol);
    const mark = await snapshotBefore(services, symbol, marks, feed, after);
    return mark ? { count: await seqAt(services, symbol, mark, feed), seq: mark.cursor.seq } : { count: 0, seq: 0 };
  });
}
