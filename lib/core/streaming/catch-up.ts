import { readCheckpoint } from "../projections/checkpoint.ts";
import { type Cursor, stretchesAfter } from "../projections/cursor.ts";
import { RecentlyUsed } from "../projections/recently-used.ts";
import { rereadingIfGone } from "../projections/tree/run.ts";
import type { Services } from "../services.ts";
import { headerOf, sourceOf } from "./channels.ts";
import { feedsAt, MARKS, type Mark, markBefore } from "./feed-snapshots.ts";
import type { Feeds } from "./feeds.ts";
import { snapshotFrames, updateFrames } from "./frames.ts";

/** A subscriber that has missed more is sent a snapshot. */
const MOST_REPLAYED = 10_000;

export interface Opening {
  readonly symbol: string;
  readonly feed: string;
  readonly after?: number | undefined;
  /** The request's, which the snapshot repeats. */
  readonly id?: string | number | undefined;
}

const followed = new RecentlyUsed<{ readonly feeds: Feeds; cursor: Cursor }>(64);

/**
 * What brings a new subscriber to the journal's end: the messages that it missed, or else a snapshot.
 * Store the subscription first, so that the publisher sends whatever comes later.
 */
export function openingFrames(services: Services, { symbol, feed, after, id }: Opening): Promise<string[]> {
  const [header, source] = [headerOf(symbol, feed), sourceOf(feed)];
  return rereadingIfGone(async () => {
    const { state: marks } = await readCheckpoint(services, MARKS, symbol);
    const feeds = await currentFeeds(services, symbol, marks[0]);
    const last = feeds.seqOf(source);
    if (after === last) return [];
    if (after !== undefined && after < last && last - after <= MOST_REPLAYED) {
      const mark = await markBefore(services, symbol, marks, source, after);
      if (mark) return updateFrames(header, await replay(services, symbol, mark, source, after, last));
    }
    return snapshotFrames({ ...header, id, seq: feeds.seqOf(source) }, feeds.snapshot(source));
  });
}

export function lastSeqOf(services: Services, symbol: string, feed: string): Promise<number> {
  return rereadingIfGone(async () => {
    const { state: marks } = await readCheckpoint(services, MARKS, symbol);
    return (await currentFeeds(services, symbol, marks[0])).seqOf(feed);
  });
}

/** Several requests may follow the journal for one symbol at once. */
async function currentFeeds(services: Services, symbol: string, { cursor, run }: Mark): Promise<Feeds> {
  let kept = followed.get(services, symbol);
  if (kept === undefined || kept.cursor.seq < cursor.seq) {
    kept = followed.keep(services, symbol, { feeds: await feedsAt(services, symbol, { cursor, run }), cursor });
  }
  for await (const { events, end } of stretchesAfter(services, symbol, kept.cursor)) {
    kept.feeds.take(events);
    if (end.seq > kept.cursor.seq) kept.cursor = end;
  }
  return kept.feeds;
}

async function replay(
  services: Services,
  symbol: string,
  mark: Mark,
  feed: string,
  after: number,
  through: number,
): Promise<object[]> {
  const feeds = await feedsAt(services, symbol, mark);
  const first = feeds.seqOf(feed);
  const messages: object[] = [];
  for await (const { events } of stretchesAfter(services, symbol, mark.cursor)) {
    feeds.take(events, new Map([[feed, messages]]));
    if (feeds.seqOf(feed) >= through) break;
  }
  return messages.slice(after - first, through - first);
}
