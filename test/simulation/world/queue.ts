import { matcherHandler } from "../../../lib/core/matcher/handler.ts";
import { Fleet } from "./fleet.ts";
import { MINUTE, SECOND } from "./timeline.ts";

const DEDUPLICATION_MILLIS = 5 * MINUTE;
const MOST_MESSAGES_A_BATCH = 10;

/** A FIFO queue that all symbols share, and the matchers that it feeds. */
export class CommandQueue {
  constructor(world) {
    this.world = world;
    this.matchers = new Fleet(world, "matcher", matcherHandler);
    /** Every message in the order of its arrival: the order that the journal must have. */
    this.accepted = [];
    this.waiting = [];
    this.acceptedAt = new Map();
    /** The symbols that have a batch out. */
    this.held = new Set();
    /** By symbol: the processes that have been handed its messages, the latest last. */
    this.servedBy = new Map();
  }

  accept({ symbol, deduplicationId, body }) {
    const { now } = this.world.timeline;
    if (now - this.acceptedAt.get(deduplicationId) < DEDUPLICATION_MILLIS) return;
    this.acceptedAt.set(deduplicationId, now);
    const message = { messageId: `message-${this.accepted.length}`, body, attributes: { MessageGroupId: symbol } };
    this.accepted.push(message);
    this.waiting.push(message);
    this.pollSoon();
  }

  pollSoon() {
    const { timeline, chance } = this.world;
    this.world.begin(timeline.sleep(chance.between(1, 40)).then(() => this.poll()));
  }

  async poll() {
    const { timeline, chance, faults } = this.world;
    const free = this.waiting.filter((message) => !this.held.has(symbolOf(message)));
    const batch = free.slice(0, chance.between(1, MOST_MESSAGES_A_BATCH));
    if (batch.length === 0) return;
    const symbols = new Set(batch.map(symbolOf));
    for (const symbol of symbols) this.held.add(symbol);
    if (batch.length < free.length) this.pollSoon();
    const delivery = this.deliver(batch);
    if (faults.strikes("twoMatchers")) {
      // The batch shows again while its matcher is at work, and the second may finish it off for a first that fails.
      delivery.then((isDone) => isDone || this.world.losses.add("wakeUp"));
      await timeline.sleep(chance.between(0, 10));
    } else if (!(await delivery)) {
      await timeline.sleep(faults.strikes("lateRedelivery") ? chance.between(6, 30) * MINUTE : 2 * SECOND);
    }
    for (const symbol of symbols) this.held.delete(symbol);
    this.pollSoon();
  }

  /** True if the whole batch was taken, and deleted. */
  async deliver(Records) {
    const outcome = await this.matchers.invoke({ Records }, (process) => this.noteServed(Records, process));
    if (outcome === undefined) return false;
    const failed = outcome.result.batchItemFailures.map(({ itemIdentifier }) => itemIdentifier);
    const taken = Records.filter(({ messageId }) => !failed.includes(messageId));
    this.waiting = this.waiting.filter((message) => !taken.includes(message));
    if (taken.length > 0 && this.world.faults.strikes("lateRedelivery")) this.repeatMuchLater(taken);
    return failed.length === 0;
  }

  /** Worse than SQS: messages that were deleted come again, behind all that has followed them. */
  repeatMuchLater(messages) {
    const { timeline, chance } = this.world;
    const repeat = () => {
      this.waiting.push(...messages.map((message) => ({ ...message, messageId: `${message.messageId}-again` })));
      this.pollSoon();
    };
    this.world.begin(timeline.sleep(chance.between(6, 30) * MINUTE).then(repeat));
  }

  noteServed(messages, process) {
    for (const symbol of new Set(messages.map(symbolOf))) {
      const earlier = this.servedBy.get(symbol) ?? [];
      if (earlier.includes(process) && earlier.at(-1) !== process) this.world.faults.note("staleWarmBook");
      this.servedBy.set(symbol, [...earlier, process]);
    }
  }
}

export function symbolOf(message) {
  return message.attributes.MessageGroupId;
}
