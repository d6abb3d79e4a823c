import { CHUNK_PREFIX, SNAPSHOT_PREFIX } from "../../../lib/core/journal/layout.ts";
import { DynamoStore } from "../../../lib/runtimes/aws/dynamo-store.ts";
import { failure } from "./faults.ts";
import { SECOND } from "./timeline.ts";

const READS = ["GetItem", "Query", "BatchGetItem"];
const MIN_POLL_MILLIS = 120;
const MAX_SKEW_MILLIS = 3 * SECOND;

/** One instance of a function, with its own `Services`, and so its own caches and its own clock. */
export class Process {
  constructor(cloud, name) {
    this.cloud = cloud;
    this.name = name;
    this.hasCrashed = false;
    this.crashed = new Promise((resolve) => {
      this.resolveCrashed = resolve;
    });
    this.skew = cloud.faults.occurs("clockSkewed") ? cloud.random.between(-MAX_SKEW_MILLIS, MAX_SKEW_MILLIS) : 0;
    this.services = servicesOf(this);
  }

  /** Its code is never resumed, but calls that it has already sent may still take effect. */
  crash() {
    this.hasCrashed = true;
    this.resolveCrashed();
  }

  sleep(millis) {
    return new Promise((resolve) => this.cloud.timeline.after(millis, () => this.hasCrashed || resolve()));
  }

  /** A call to an outside service. `onFault` is called if it stalls or reports a failure. */
  call(name, effect, onFault = () => {}) {
    const { timeline, random, faults } = this.cloud;
    return new Promise((resolve, reject) => {
      if (this.hasCrashed) return;
      if (faults.occurs("crashBeforeCall")) return this.crash();
      const stalls = faults.occurs("stalledCall");
      if (stalls) onFault();
      timeline.after(stalls ? random.between(100, 5 * SECOND) : random.between(1, 12), () => {
        this.cloud.trace(`${this.name} ${name}`);
        try {
          const result = this.perform(name, effect);
          if (!this.hasCrashed) resolve(result);
        } catch (error) {
          onFault();
          if (!this.hasCrashed) reject(error);
        }
      });
    });
  }

  perform(name, effect) {
    const { timeline, random, faults } = this.cloud;
    const writes = !READS.includes(name);
    if (faults.occurs("throttled")) throw failure("ThrottlingException");
    if (writes && faults.occurs("writeLandsLate")) {
      this.cloud.track(timeline.sleep(random.between(1, SECOND)).then(effect).catch(this.cloud.recordIfDefect));
      throw failure("TimeoutError");
    }
    if (writes && faults.occurs("writeRepeatedBySdk")) effect();
    const result = effect();
    if (faults.occurs("crashAfterCall")) this.crash();
    else if (writes && faults.occurs("writeReportedFailed")) throw failure("TimeoutError");
    return result;
  }

  /** Chunks are too rare to leave their failures to the common odds. */
  async send({ constructor: { name: command }, input }) {
    const { store, faults, random } = this.cloud;
    const name = command.replace(/Command$/, "");
    const sk = input.Item?.sk.S ?? "";
    const followsChunk = sk.startsWith(CHUNK_PREFIX) ? !sk.endsWith("0") : input.Item?.chunks !== undefined;
    if (!this.hasCrashed && followsChunk && faults.occurs("failureAmongChunks")) {
      faults.record(sk.includes(SNAPSHOT_PREFIX) ? "halfWrittenSnapshot" : "halfWrittenChunks");
      if (random.oneIn(2)) throw failure("InternalServerError");
      this.crash();
    }
    return this.call(name, () => store[name](input));
  }
}

function servicesOf(process) {
  const { cloud } = process;
  const log = (_message, details) => cloud.recordIfDefect(details?.error);
  return {
    process,
    store: new DynamoStore(
      process,
      (table) => table,
      (millis) => process.sleep(millis),
    ),
    enqueue: (message) => process.call("enqueue", () => cloud.queue.accept(message)),
    wakeUp: (body, delaySeconds) => process.call("wakeUp", () => cloud.wakeUps.accept(body, delaySeconds)),
    queueOutbound: () => Promise.reject(new TypeError("The simulated venue has no links")),
    putEvents: (events) => process.call("putEvents", () => void cloud.bus.push(...events)),
    post(connectionId, text) {
      const connection = cloud.connections.get(connectionId);
      return process.call(
        "post",
        () => connection.receive(text),
        () => connection.markSendFailed(),
      );
    },
    disconnect: (connectionId) => process.call("disconnect", () => cloud.connections.get(connectionId).close()),
    epochMillis: () => cloud.timeline.now + process.skew,
    sleep: (millis) => process.sleep(millis),
    // Most polls of the journal find nothing, so the simulation polls less often than AWS would.
    nextWrite: (_symbol, millis) => process.sleep(Math.max(millis, MIN_POLL_MILLIS)),
    logger: { debug: log, info: log, warn: log, error: log },
    count() {},
  };
}
