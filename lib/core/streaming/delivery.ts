import { withTimeout } from "../platform/timeouts.ts";
import type { Services } from "../services.ts";
import { findKey } from "../venue/keys.ts";
import type { FeedSubscription } from "./connections.ts";
import { Outbox } from "./outbox.ts";

/** How long an idle outbox is kept, to remember that its connection lags or was dropped. */
const IDLE_OUTBOX_TTL_MILLIS = 60_000;
const FINISH_TIMEOUT_MILLIS = 2_000;
const MAX_DELAYED_BATCHES = 3;

/** Sends each connection the frames of its feeds, and waits only for those that keep up. */
export class FrameDelivery {
  private readonly services: Services;
  private readonly outboxes = new Map<string, Outbox>();
  private hasPromptConnection = false;

  constructor(services: Services) {
    this.services = services;
  }

  async deliver(
    subscriptions: readonly FeedSubscription[],
    frames: ReadonlyMap<string, readonly string[]>,
  ): Promise<void> {
    const byConnection = new Map<string, FeedSubscription[]>();
    for (const subscription of subscriptions) {
      const { connectionId } = subscription;
      byConnection.set(connectionId, [...(byConnection.get(connectionId) ?? []), subscription]);
    }
    // Keys are read first: if the table fails, nothing has been sent that the retry would repeat.
    const revoked = await revokedKeys(this.services, subscriptions);
    await Promise.all(
      Array.from(byConnection, async ([connectionId, own]) => {
        const outbox = this.outboxes.get(connectionId) ?? new Outbox(this.services, connectionId);
        this.outboxes.set(connectionId, outbox);
        const isRevoked = own.some(({ keyId }) => revoked.has(keyId));
        const feeds = isRevoked ? [] : [...new Set(own.map(({ feed }) => feed))];
        const due = feeds.flatMap((feed) => frames.get(feed) ?? []);
        outbox.add(own, due);
        if (isRevoked) void outbox.drop("its key is revoked");
        await outbox.drainedOrLagging();
        this.hasPromptConnection ||= !outbox.isLagging;
      }),
    );
    this.evictIdle();
  }

  /**
   * Sends all waiting frames, because Lambda freezes the process between batches. A lagging connection gets time to
   * finish, but is dropped once it has delayed prompt connections for several batches in a row.
   */
  async finish(): Promise<void> {
    const delaysOthers = this.hasPromptConnection;
    this.hasPromptConnection = false;
    const busy = [...this.outboxes.values()].filter((outbox) => !outbox.isIdle);
    await Promise.all(
      busy.map(async (outbox) => {
        if (delaysOthers && ++outbox.delayedBatches >= MAX_DELAYED_BATCHES)
          return outbox.drop("it holds up the others");
        return withTimeout(FINISH_TIMEOUT_MILLIS, outbox.drained()).catch(() => outbox.drop("it is too slow"));
      }),
    );
  }

  private evictIdle(): void {
    const cutoff = this.services.epochMillis() - IDLE_OUTBOX_TTL_MILLIS;
    for (const [connectionId, { isIdle, isLagging, isDropped, usedAt }] of this.outboxes) {
      if (isIdle && (usedAt < cutoff || !(isLagging || isDropped))) this.outboxes.delete(connectionId);
    }
  }
}

async function revokedKeys(
  services: Services,
  subscriptions: readonly FeedSubscription[],
): Promise<Set<string | null>> {
  const keyIds = [...new Set(subscriptions.flatMap(({ keyId }) => keyId ?? []))];
  const keys = await Promise.all(keyIds.map((keyId) => findKey(services, keyId)));
  return new Set(keyIds.filter((_, index) => keys[index]?.revokedAt !== null));
}
