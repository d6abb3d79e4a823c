// Brings a new subscriber up to date, with a replay of the messages that it missed or a snapshot message.

import { readCheckpoint } from "../projections/checkpoint.ts";
import { batchesAfter, type Cursor } from "../projections/cursor.ts";
import { LruCache } from "../projections/lru-cache.ts";
import { retryIfRunGone } from "../projections/tree/run.ts";
import type { Services } from "../services.ts";
import { headerOf, sourceOf } from "./channels.ts";
import { FEED_SNAPSHOTS, type FeedSnapshot, loadFeeds, snapshotBefore } from "./feed-snapshots.ts";
import type { Feeds } from "./feeds.ts";
import { snapshotFrames, updateFrames } from "./frames.ts";

/** A subscriber that has missed more is sent a snapshot. */
const MAX_REPLAYED = 10_000;

export interface CatchUpRequest {
  readonly symbol: string;
  readonly feed: string;
  readonly after?: number | undefined;
  /** The request's id, which the snapshot message repeats. */
  readonly id?: string | number | undefined;
}

const feedsCache = new LruCache<{ readonly feeds: Feeds; cursor: Cursor }>(64);

/**
 * The frames that bring a subscriber to the journal's end. Store the subscription before calling this, so that the
 * publisher sends everything that comes later.
 */
export function catchUpFrames(services: Services, { symbol, feed, after, id }: CatchUpRequest): Promise<string[]> {
  const [header, source] = [headerOf(symbol, feed), sourceOf(feed)];
  return retryIfRunGone(async () => {
    const { state: feedSnapshots } = await readCheckpoint(services, FEED_SNAPSHOTS, symbol);
    const feeds = await currentFeeds(services, symbol, feedSnapshots[0]);
    const last = feeds.seqOf(source);
    if (after === last) return [];
    if (after !== undefined && after < last && last - after <= MAX_REPLAYED) {
      const feedSnapshot = await snapshotBefore(services, symbol, feedSnapshots, source, after);
      if (feedSnapshot) return updateFrames(header, await replay(services, symbol, feedSnapshot, source, after, last));
    }
    return snapshotFrames({ ...header, id, seq: feeds.seqOf(source) }, feeds.snapshot(source));
  });
}

export function lastSeqOf(services: Services, symbol: string, feed: string): Promise<number> {
  return retryIfRunGone(async () => {
    const { state: feedSnapshots } = await readCheckpoint(services, FEED_SNAPSHOTS, symbol);
    return (await currentFeeds(services, symbol, feedSnapshots[0])).seqOf(feed);
  });
}

/**
 * The feeds at the journal's end. Concurrent requests may share them, because `apply` skips events that it has seen.
 */
async function currentFeeds(services: Services, symbol: string, { cursor, run }: FeedSnapshot): Promise<Feeds> {
  let cached = feedsCache.get(services, symbol);
  if (cached === undefined || cached.cursor.seq < cursor.seq) {
    cached = feedsCache.set(services, symbol, { feeds: await loadFeeds(services, symbol, { cursor, run }), cursor });
  }
  for await (const { events, end } of batchesAfter(services, symbol, cached.cursor)) {
    cached.feeds.apply(events);
    if (end.seq > cached.cursor.seq) cached.cursor = end;
  }
  return cached.feeds;
}

async function replay(
  services: Services,
  symbol: string,
  feedSnapshot: FeedSnapshot,
  feed: string,
  after: number,
  through: number,
): Promise<object[]> {
  const feeds = await loadFeeds(services, symbol, feedSnapshot);
  const first = feeds.seqOf(feed);
  const messages: object[] = [];
  for await (const { events } of batchesAfter(services, symbol, feedSnapshot.cursor)) {
    feeds.apply(events, new Map([[feed, messages]]));
    if (feeds.seqOf(feed) >= through) break;
  }
  return messages.slice(after - first, through - first);
}
