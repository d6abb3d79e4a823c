import type { DynamoDBBatchResponse, DynamoDBStreamEvent } from "aws-lambda";
import type { Consumer } from "../projections/consumer.ts";
import { consumeStream } from "../projections/consumer.ts";
import type { EventBatch } from "../projections/cursor.ts";
import { LruCache } from "../projections/lru-cache.ts";
import { deleteRun } from "../projections/tree/run.ts";
import type { Handler, Services } from "../services.ts";
import { BusRelay, isForBus } from "./bus.ts";
import { headerOf, sourceOf } from "./channels.ts";
import { subscriptionsTo } from "./connections.ts";
import { Delivery } from "./delivery.ts";
import { FEED_SNAPSHOTS, type FeedSnapshots, feedsThrough, withSnapshotIfDue } from "./feed-snapshots.ts";
import type { Feeds, MessagesByFeed } from "./feeds.ts";
import { updateFrames } from "./frames.ts";
import type { StreamHooks } from "./hooks.ts";

const SYMBOLS_KEPT = 1_024;

/** Turns the journal into each feed's updates, and notes what the bus is owed. */
class Publisher implements Consumer<FeedSnapshots> {
  readonly name = FEED_SNAPSHOTS.name;
  readonly initial = FEED_SNAPSHOTS.initial;
  readonly maxEvents = 5_000;
  readonly delivery: Delivery;
  readonly bus: BusRelay;
  private readonly warm = new LruCache<Feeds | null>(SYMBOLS_KEPT);

  private readonly features: readonly StreamHooks[];

  constructor(services: Services, features: readonly StreamHooks[]) {
    this.features = features;
    this.delivery = new Delivery(services);
    this.bus = new BusRelay(services);
  }

  async consume(
    services: Services,
    symbol: string,
    marks: FeedSnapshots,
    { events, end }: EventBatch,
  ): Promise<FeedSnapshots> {
    for (const feature of this.features) await feature.beforePublish?.(services, symbol, events);
    // Subscriptions are read after the events, so whoever subscribed before a command is sent its messages.
    const subscriptions = await subscriptionsTo(services, symbol);
    const wanted = new Set(subscriptions.map(({ feed }) => feed));
    const gathering: MessagesByFeed = new Map(Array.from(wanted, (feed) => [sourceOf(feed), []]));
    const feeds = await this.borrow(services, symbol, marks, end.seq - events.length);
    feeds.apply(events, gathering);
    // A change of status comes every trading day, and makes up for what another process left owing.
    if (events.some((event) => isForBus(event) || event.type === "status")) this.bus.enqueue(symbol);

    const frames = new Map<string, string[]>();
    for (const feed of wanted)
      frames.set(feed, updateFrames(headerOf(symbol, feed), gathering.get(sourceOf(feed)) ?? []));
    const served = subscriptions.filter(({ feed }) => frames.get(feed)?.length);
    await this.delivery.deliver(served, frames);
    const next = await withSnapshotIfDue(services, symbol, marks, feeds, end);
    this.warm.set(services, symbol, feeds);
    return next;
  }

  async cleanUp(services: Services, symbol: string, marks: FeedSnapshots, before: FeedSnapshots): Promise<void> {
    for (const mark of before) if (mark.run && !marks.includes(mark)) await deleteRun(services, symbol, mark.run);
  }

  /** The feeds just after the journal's event `seq`, for one caller alone. After a retry they are built again. */
  private async borrow(services: Services, symbol: string, [mark]: FeedSnapshots, seq: number): Promise<Feeds> {
    const warm = this.warm.get(services, symbol);
    this.warm.set(services, symbol, null);
    if (warm?.journalSeq === seq) return warm;
    this.bus.enqueue(symbol);
    return feedsThrough(services, symbol, mark, seq);
  }
}

/** `freezes`: the process stands still between batches, so no frame may be left waiting. */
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
