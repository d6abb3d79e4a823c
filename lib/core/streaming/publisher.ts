import type { DynamoDBBatchResponse, DynamoDBStreamEvent } from "aws-lambda";
import { type Consumer, consumeStream } from "../projections/consumer.ts";
import type { EventBatch } from "../projections/cursor.ts";
import { LruCache } from "../projections/lru-cache.ts";
import { deleteRun } from "../projections/tree/run.ts";
import type { Handler, Services } from "../services.ts";
import { BusRelay, isForBus } from "./bus.ts";
import { headerOf, sourceOf } from "./channels.ts";
import { subscriptionsTo } from "./connections.ts";
import { FrameDelivery } from "./delivery.ts";
import { FEED_SNAPSHOTS, type FeedSnapshots, loadFeedsThrough, withSnapshotIfDue } from "./feed-snapshots.ts";
import type { Feeds, MessagesByFeed } from "./feeds.ts";
import { updateFrames } from "./frames.ts";
import type { StreamHooks } from "./hooks.ts";

const MAX_CACHED_SYMBOLS = 1_024;

/** The consumer that sends each feed's updates to its subscribers, and notes which symbols have trades for the bus. */
class Publisher implements Consumer<FeedSnapshots> {
  readonly name = FEED_SNAPSHOTS.name;
  readonly initial = FEED_SNAPSHOTS.initial;
  readonly maxEvents = 5_000;
  readonly delivery: FrameDelivery;
  readonly bus: BusRelay;
  private readonly cache = new LruCache<Feeds | null>(MAX_CACHED_SYMBOLS);

  private readonly features: readonly StreamHooks[];

  constructor(services: Services, features: readonly StreamHooks[]) {
    this.features = features;
    this.delivery = new FrameDelivery(services);
    this.bus = new BusRelay(services);
  }

  async consume(
    services: Services,
    symbol: string,
    snapshots: FeedSnapshots,
    { events, end }: EventBatch,
  ): Promise<FeedSnapshots> {
    for (const feature of this.features) await feature.beforePublish?.(services, symbol, events);
    // Subscriptions are read after the events, so whoever subscribed before a command is sent its messages.
    const subscriptions = await subscriptionsTo(services, symbol);
    const wanted = new Set(subscriptions.map(({ feed }) => feed));
    const messages: MessagesByFeed = new Map(Array.from(wanted, (feed) => [sourceOf(feed), []]));
    const feeds = await this.takeFeeds(services, symbol, snapshots, end.seq - events.length);
    feeds.apply(events, messages);
    // A status event comes every trading day, so it also relays any trades that another process left pending.
    if (events.some((event) => isForBus(event) || event.type === "status")) this.bus.enqueue(symbol);

    const frames = new Map<string, string[]>();
    for (const feed of wanted)
      frames.set(feed, updateFrames(headerOf(symbol, feed), messages.get(sourceOf(feed)) ?? []));
    const recipients = subscriptions.filter(({ feed }) => frames.get(feed)?.length);
    await this.delivery.deliver(recipients, frames);
    const next = await withSnapshotIfDue(services, symbol, snapshots, feeds, end);
    this.cache.set(services, symbol, feeds);
    return next;
  }

  async cleanUp(services: Services, symbol: string, snapshots: FeedSnapshots, before: FeedSnapshots): Promise<void> {
    for (const snapshot of before)
      if (snapshot.run && !snapshots.includes(snapshot)) await deleteRun(services, symbol, snapshot.run);
  }

  /**
   * Takes the feeds at the journal's event `seq` out of the cache, so that no other caller shares them. After a failure
   * they are rebuilt from the latest snapshot.
   */
  private async takeFeeds(services: Services, symbol: string, [snapshot]: FeedSnapshots, seq: number): Promise<Feeds> {
    const cached = this.cache.get(services, symbol);
    this.cache.set(services, symbol, null);
    if (cached?.journalSeq === seq) return cached;
    this.bus.enqueue(symbol);
    return loadFeedsThrough(services, symbol, snapshot, seq);
  }
}

/** Set `freezes` if the process is frozen between batches, as in Lambda. No frame is then left waiting. */
export function publisherHandler(
  services: Services,
  features: readonly StreamHooks[],
  { freezes = false } = {},
): Handler<DynamoDBStreamEvent, DynamoDBBatchResponse> {
  const publisher = new Publisher(services, features);
  return async (event) => {
    const response = await consumeStream(services, publisher, event);
    await Promise.all([publisher.bus.relay(), freezes && publisher.delivery.finish()]);
    return response;
  };
}
