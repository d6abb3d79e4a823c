import { withTimeout } from "../platform/timeouts.ts";
import type { Services } from "../services.ts";
import { findKey } from "../venue/keys.ts";
import type { Subscription } from "./connections.ts";
import { Outbox } from "./outbox.ts";

/** So long is it remembered that a connection lags. */
const REMEMBERED_MILLIS = 60_000;
const FINISHING_MILLIS = 2_000;
const MAX_STRIKES = 3;

/** Sends each connection the frames of its feeds, and waits only for those that keep up. */
export class Delivery {
  private readonly services: Services;
  private readonly outboxes = new Map<string, Outbox>();
  private hasServedPromptly = false;

  constructor(services: Services) {
    this.services = services;
  }

  async deliver(subscriptions: readonly Subscription[], frames: ReadonlyMap<string, readonly string[]>): Promise<void> {
    const byConnection = new Map<string, Subscription[]>();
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
        await outbox.emptiedOrLagging();
        this.hasServedPromptly ||= !outbox.isLagging;
      }),
    );
    this.forgetIdle();
  }

  /**
   * Lambda freezes a process between batches, so there a lagging connection's frames cannot wait. It may finish, but is
   * dropped once it has held up prompt ones for several batches in a row.
   */
  async finish(): Promise<void> {
    const holdsUpOthers = this.hasServedPromptly;
    this.hasServedPromptly = false;
    const busy = [...this.outboxes.values()].filter((outbox) => !outbox.isIdle);
    await Promise.all(
      busy.map(async (outbox) => {
        if (holdsUpOthers && ++outbox.strikes >= MAX_STRIKES) return outbox.drop("it holds up the others");
        return withTimeout(FINISHING_MILLIS, outbox.emptied()).catch(() => outbox.drop("it is too slow"));
      }),
    );
  }

  private forgetIdle(): void {
    const longAgo = this.services.epochMillis() - REMEMBERED_MILLIS;
    for (const [connectionId, { isIdle, isLagging, isDropped, usedAt }] of this.outboxes) {
      if (isIdle && (usedAt < longAgo || !(isLagging || isDropped))) this.outboxes.delete(connectionId);
    }
  }
}

async function revokedKeys(services: Services, subscriptions: readonly Subscription[]): Promise<Set<string | null>> {
  const keyIds = [...new Set(subscriptions.flatMap(({ keyId }) => keyId ?? []))];
  const keys = await Promise.all(keyIds.map((keyId) => findKey(services, keyId)));
  return new Set(keyIds.filter((_, index) => keys[index]?.revokedAt !== null));
}
