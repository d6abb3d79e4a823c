import { InstancePool } from "./instance-pool.ts";
import { SECOND } from "./timeline.ts";

/** The journal's stream, as one of its readers gets it. */
export class Stream {
  constructor(cloud, name, createHandler) {
    this.cloud = cloud;
    this.readers = new InstancePool(cloud, name, createHandler);
    this.waiting = [];
    this.appended = 0;
    this.isPolling = false;
    /** The keys of the entries for which the reader has received a record. */
    this.receivedKeys = new Set();
  }

  append(Keys) {
    const { faults, random, timeline, losses } = this.cloud;
    const record = { dynamodb: { Keys, SequenceNumber: String(++this.appended) } };
    const later = (callback) => this.cloud.track(timeline.sleep(random.between(1, 20 * SECOND)).then(callback));
    if (faults.occurs("recordExpired")) return void losses.add("record");
    if (faults.occurs("recordDoubled")) {
      // The copy goes to a reader of its own, at once or later, so two can work on one symbol.
      if (random.oneIn(2)) this.cloud.track(this.deliver([record]));
      else later(() => this.offer(record));
    }
    if (faults.occurs("recordOutOfOrder")) later(() => this.offer(record));
    else this.offer(record);
  }

  offer(record) {
    this.waiting.push(record);
    if (!this.isPolling) this.cloud.track(this.poll());
  }

  async poll() {
    const { faults, random, timeline } = this.cloud;
    this.isPolling = true;
    while (this.waiting.length > 0) {
      await timeline.sleep(faults.occurs("recordLate") ? random.between(2, 30) * SECOND : random.between(1, 400));
      const batch = this.waiting.splice(0);
      this.waiting.unshift(...(await this.deliver(batch)));
    }
    this.isPolling = false;
  }

  /** Gives the records to try again: those from the first that failed. */
  async deliver(Records) {
    for (const { dynamodb } of Records) this.receivedKeys.add(`${dynamodb.Keys.pk.S}/${dynamodb.Keys.sk.S}`);
    const outcome = await this.readers.invoke({ Records }, (process) => {
      process.receivedKeys = this.receivedKeys;
    });
    if (outcome === undefined) return Records;
    const failed = outcome.result.batchItemFailures.map(({ itemIdentifier }) => itemIdentifier);
    const first = Records.findIndex(({ dynamodb }) => failed.includes(dynamodb.SequenceNumber));
    return first < 0 ? [] : Records.slice(first);
  }
}
