import { setSteppedTimeout, withTimeout } from "../platform/timeouts.ts";
import type { Services } from "../services.ts";
import { type FeedSubscription, removeConnection, removeSubscriptions } from "./connections.ts";

/** A connection that takes longer for a frame is lagging, and nobody waits for it. */
const LAG_THRESHOLD_MILLIS = 100;
const FRAME_TIMEOUT_MILLIS = 2_000;
/** Connections share the strings of their frames, so this limit is not multiplied by their number. */
const MAX_WAITING_CHARACTERS = 16_000_000;

/** The frames on their way to one connection, which go in order and at its own pace. */
export class Outbox {
  isLagging = false;
  isDropped = false;
  /** How many batches in a row this connection has delayed. */
  delayedBatches = 0;
  usedAt = 0;
  private readonly services: Services;
  private readonly connectionId: string;
  private subscriptions: readonly FeedSubscription[] = [];
  private readonly waiting: string[] = [];
  private characters = 0;
  private sending: Promise<void> | null = null;
  private dropping: Promise<void> | null = null;
  private readonly onLag: (() => void)[] = [];

  constructor(services: Services, connectionId: string) {
    this.services = services;
    this.connectionId = connectionId;
  }

  get isIdle(): boolean {
    return this.sending === null;
  }

  add(subscriptions: readonly FeedSubscription[], frames: readonly string[]): void {
    this.subscriptions = subscriptions;
    this.usedAt = this.services.epochMillis();
    if (this.isDropped || frames.length === 0) return;
    if (this.characters > MAX_WAITING_CHARACTERS) return void this.drop("it is too far behind");
    for (const frame of frames) {
      this.waiting.push(frame);
      this.characters += frame.length;
    }
    this.sending ??= this.send();
  }

  async drained(): Promise<void> {
    await this.sending;
    await this.dropping;
  }

  async drainedOrLagging(): Promise<void> {
    if (this.isLagging) return;
    await Promise.race([this.drained(), new Promise<void>((resolve) => this.onLag.push(resolve))]);
    if (this.isIdle) this.onLag.length = 0;
  }

  /** Closes the connection, so that a subscriber is never left with a gap. This does not fail the publisher's batch. */
  drop(cause: string): Promise<void> {
    this.isDropped = true;
    this.waiting.length = 0;
    this.dropping ??= this.closeConnection(cause);
    return this.dropping;
  }

  private async send(): Promise<void> {
    try {
      for (let frame = this.waiting.shift(); frame !== undefined; frame = this.waiting.shift()) {
        this.characters -= frame.length;
        if (!(await this.post(frame))) await this.drop("it is gone");
      }
    } catch (error) {
      await this.drop(String(error));
    }
    this.sending = null;
  }

  private async post(frame: string): Promise<boolean> {
    let isLate = false;
    const cancel = setSteppedTimeout(LAG_THRESHOLD_MILLIS, () => {
      isLate = true;
      this.isLagging = true;
      for (const resolve of this.onLag.splice(0)) resolve();
    });
    try {
      return await withTimeout(FRAME_TIMEOUT_MILLIS, this.services.post(this.connectionId, frame));
    } finally {
      cancel();
      if (!isLate && this.waiting.length === 0) this.isLagging = false;
    }
  }

  private async closeConnection(cause: string): Promise<void> {
    const { services, connectionId } = this;
    services.logger.info("A subscriber was dropped", { connectionId, cause });
    services.count("DroppedSubscribers");
    const outcomes = await Promise.allSettled([
      withTimeout(FRAME_TIMEOUT_MILLIS, services.disconnect(connectionId)),
      removeSubscriptions(services, this.subscriptions).then(() => removeConnection(services, connectionId)),
    ]);
    for (const outcome of outcomes) {
      if (outcome.status === "fulfilled") continue;
      services.logger.warn("A subscriber could not be cleared away", { connectionId, error: outcome.reason });
    }
  }
}
