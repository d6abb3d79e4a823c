import { readCheckpoint } from "../projections/checkpoint.ts";
import { batchesAfter, type Cursor } from "../projections/cursor.ts";
import { LruCache } from "../projections/lru-cache.ts";
import { retryIfRunGone } from "../projections/tree/run.ts";
import type { Services } from "../services.ts";
import { headerOf, sourceOf } from "./channels.ts";
import { FEED_SNAPSHOTS, type FeedSnapshot, feedsAt, snapshotBefore } from "./feed-snapshots.ts";
import type { Feeds } from "./feeds.ts";
import { snapshotFrames, updateFrames } from "./frames.ts";

/** A subscriber that has missed more is sent a snapshot. */
const MAX_REPLAYED = 10_000;

export interface CatchUpRequest {
  readonly symbol: string;
  readonly feed: string;
  readonly after?: number | undefined;
  /** The request's, which the snapshot repeats. */
  readonly id?: string | number | undefined;
}

const followed = new LruCache<{ readonly feeds: Feeds; cursor: Cursor }>(64);

/**
 * What brings a new subscriber to the journal's end: the messages that it missed, or else a snapshot.
 * Store the subscription first, so that the publisher sends whatever comes later.
 */
export function catchUpFrames(services: Services, { symbol, feed, after, id }: CatchUpRequest): Promise<string[]> {
  const [header, source] = [headerOf(symbol, feed), sourceOf(feed)];
  return retryIfRunGone(async () => {
    const { state: marks } = await readCheckpoint(services, FEED_SNAPSHOTS, symbol);
    const feeds = await currentFeeds(services, symbol, marks[0]);
    const last = feeds.seqOf(source);
    if (after === last) return [];
    if (after !== undefined && after < last && last - after <= MAX_REPLAYED) {
      const mark = await snapshotBefore(services, symbol, marks, source, after);
      if (mark) return updateFrames(header, await replay(services, symbol, mark, source, after, last));
    }
    return snapshotFrames({ ...header, id, seq: feeds.seqOf(source) }, feeds.snapshot(source));
  });
}

export function lastSeqOf(services: Services, symbol: string, feed: string): Promise<number> {
  return retryIfRunGone(async () => {
    const { state: marks } = await readCheckpoint(services, FEED_SNAPSHOTS, symbol);
    return (await currentFeeds(services, symbol, marks[0])).seqOf(feed);
  });
}

/** Several requests may follow the journal for one symbol at once. */
async function currentFeeds(services: Services, symbol: string, { cursor, run }: FeedSnapshot): Promise<Feeds> {
  let kept = followed.get(services, symbol);
  if (kept === undefined || kept.cursor.seq < cursor.seq) {
    kept = followed.set(services, symbol, { feeds: await feedsAt(services, symbol, { cursor, run }), cursor });
  }
  for await (const { events, end } of batchesAfter(services, symbol, kept.cursor)) {
    kept.feeds.apply(events);
    if (end.seq > kept.cursor.seq) kept.cursor = end;
  }
  return kept.feeds;
}

async function replay(
  services: Services,
  symbol: string,
  mark: FeedSnapshot,
  feed: string,
  after: number,
  through: number,
): Promise<object[]> {
  const feeds = await feedsAt(services, symbol, mark);
  const first = feeds.seqOf(feed);
  const messages: object[] = [];
  for await (const { events } of batchesAfter(services, symbol, mark.cursor)) {
    feeds.apply(events, new Map([[feed, messages]]));
    if (feeds.seqOf(feed) >= through) break;
  }
  return messages.slice(after - first, through - first);
}
