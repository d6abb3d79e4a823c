import { matcherHandler } from "../../../lib/core/matcher/handler.ts";
import { InstancePool } from "./instance-pool.ts";
import { MINUTE, SECOND } from "./timeline.ts";

const DEDUPLICATION_MILLIS = 5 * MINUTE;
const MAX_MESSAGES_PER_BATCH = 10;

/** A FIFO queue that all symbols share, and the matchers that it feeds. */
export class CommandQueue {
  constructor(cloud) {
    this.cloud = cloud;
    this.matchers = new InstancePool(cloud, "matcher", matcherHandler);
    /** Every message in the order of its arrival: the order that the journal must have. */
    this.accepted = [];
    this.waiting = [];
    this.acceptedAt = new Map();
    /** The symbols that have a batch in flight. */
    this.held = new Set();
    /** By symbol: the processes that have been handed its messages, the latest last. */
    this.servedBy = new Map();
  }

  accept({ symbol, deduplicationId, body }) {
    const { now } = this.cloud.timeline;
    if (now - this.acceptedAt.get(deduplicationId) < DEDUPLICATION_MILLIS) return;
    this.acceptedAt.set(deduplicationId, now);
    const message = { messageId: `message-${this.accepted.length}`, body, attributes: { MessageGroupId: symbol } };
    this.accepted.push(message);
    this.waiting.push(message);
    this.pollSoon();
  }

  pollSoon() {
    const { timeline, random } = this.cloud;
    this.cloud.track(timeline.sleep(random.between(1, 40)).then(() => this.poll()));
  }

  async poll() {
    const { timeline, random, faults } = this.cloud;
    const free = this.waiting.filter((message) => !this.held.has(symbolOf(message)));
    const batch = free.slice(0, random.between(1, MAX_MESSAGES_PER_BATCH));
    if (batch.length === 0) return;
    const symbols = new Set(batch.map(symbolOf));
    for (const symbol of symbols) this.held.add(symbol);
    if (batch.length < free.length) this.pollSoon();
    const delivery = this.deliver(batch);
    if (faults.occurs("twoMatchers")) {
      // The batch is redelivered while its matcher is still running, and the second matcher may finish it if the first
      // fails.
      delivery.then((isDone) => isDone || this.cloud.losses.add("wakeUp"));
      await timeline.sleep(random.between(0, 10));
    } else if (!(await delivery)) {
      await timeline.sleep(faults.occurs("lateRedelivery") ? random.between(6, 30) * MINUTE : 2 * SECOND);
    }
    for (const symbol of symbols) this.held.delete(symbol);
    this.pollSoon();
  }

  /** True if the whole batch was taken, and deleted. */
  async deliver(Records) {
    const outcome = await this.matchers.invoke({ Records }, (process) => this.recordServed(Records, process));
    if (outcome === undefined) return false;
    const failed = outcome.result.batchItemFailures.map(({ itemIdentifier }) => itemIdentifier);
    const taken = Records.filter(({ messageId }) => !failed.includes(messageId));
    this.waiting = this.waiting.filter((message) => !taken.includes(message));
    if (taken.length > 0 && this.cloud.faults.occurs("lateRedelivery")) this.repeatMuchLater(taken);
    return failed.length === 0;
  }

  /** Worse than SQS: messages that were deleted come again, behind all that has followed them. */
  repeatMuchLater(messages) {
    const { timeline, random } = this.cloud;
    const repeat = () => {
      this.waiting.push(...messages.map((message) => ({ ...message, messageId: `${message.messageId}-again` })));
      this.pollSoon();
    };
    this.cloud.track(timeline.sleep(random.between(6, 30) * MINUTE).then(repeat));
  }

  recordServed(messages, process) {
    for (const symbol of new Set(messages.map(symbolOf))) {
      const earlier = this.servedBy.get(symbol) ?? [];
      if (earlier.includes(process) && earlier.at(-1) !== process) this.cloud.faults.record("staleWarmBook");
      this.servedBy.set(symbol, [...earlier, process]);
    }
  }
}

export function symbolOf(message) {
  return message.attributes.MessageGroupId;
}
