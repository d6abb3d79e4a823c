import { CHUNK_PREFIX, SNAPSHOT_PREFIX } from "../../../lib/core/journal/layout.ts";
import { DynamoStore } from "../../../lib/runtimes/aws/dynamo-store.ts";
import { failure } from "./faults.ts";
import { SECOND } from "./timeline.ts";

const READS = ["GetItem", "Query", "BatchGetItem"];
const LEAST_POLL_MILLIS = 120;
const MOST_SKEW_MILLIS = 3 * SECOND;

/** One instance of a function, with its own `Services`, and so its own caches and its own clock. */
export class Process {
  constructor(world, name) {
    this.world = world;
    this.name = name;
    this.isDead = false;
    this.death = new Promise((resolve) => {
      this.announceDeath = resolve;
    });
    this.skew = world.faults.strikes("clockSkewed") ? world.chance.between(-MOST_SKEW_MILLIS, MOST_SKEW_MILLIS) : 0;
    this.services = servicesOf(this);
  }

  /** Its code is never resumed, but calls that it has already sent may still take effect. */
  crash() {
    this.isDead = true;
    this.announceDeath();
  }

  sleep(millis) {
    return new Promise((resolve) => this.world.timeline.after(millis, () => this.isDead || resolve()));
  }

  /** A call to the outside. `onTrouble` hears if it stalls or reports a failure. */
  call(name, effect, onTrouble = () => {}) {
    const { timeline, chance, faults } = this.world;
    return new Promise((resolve, reject) => {
      if (this.isDead) return;
      if (faults.strikes("crashBeforeCall")) return this.crash();
      const stalls = faults.strikes("stalledCall");
      if (stalls) onTrouble();
      timeline.after(stalls ? chance.between(100, 5 * SECOND) : chance.between(1, 12), () => {
        this.world.trace(`${this.name} ${name}`);
        try {
          const result = this.perform(name, effect);
          if (!this.isDead) resolve(result);
        } catch (error) {
          onTrouble();
          if (!this.isDead) reject(error);
        }
      });
    });
  }

  perform(name, effect) {
    const { timeline, chance, faults } = this.world;
    const writes = !READS.includes(name);
    if (faults.strikes("throttled")) throw failure("ThrottlingException");
    if (writes && faults.strikes("writeLandsLate")) {
      this.world.begin(timeline.sleep(chance.between(1, SECOND)).then(effect).catch(this.world.judge));
      throw failure("TimeoutError");
    }
    if (writes && faults.strikes("writeRepeatedBySdk")) effect();
    const result = effect();
    if (faults.strikes("crashAfterCall")) this.crash();
    else if (writes && faults.strikes("writeReportedFailed")) throw failure("TimeoutError");
    return result;
  }

  /** Chunks are too rare to leave their failures to the common odds. */
  async send({ constructor: { name: command }, input }) {
    const { store, faults, chance } = this.world;
    const name = command.replace(/Command$/, "");
    const sk = input.Item?.sk.S ?? "";
    const followsChunk = sk.startsWith(CHUNK_PREFIX) ? !sk.endsWith("0") : input.Item?.chunks !== undefined;
    if (!this.isDead && followsChunk && faults.strikes("failureAmongChunks")) {
      faults.note(sk.includes(SNAPSHOT_PREFIX) ? "halfWrittenSnapshot" : "halfWrittenChunks");
      if (chance.oneIn(2)) throw failure("InternalServerError");
      this.crash();
    }
    return this.call(name, () => store[name](input));
  }
}

function servicesOf(process) {
  const { world } = process;
  const log = (_message, details) => world.judge(details?.error);
  return {
    process,
    store: new DynamoStore(
      process,
      (table) => table,
      (millis) => process.sleep(millis),
    ),
    enqueue: (message) => process.call("enqueue", () => world.queue.accept(message)),
    wakeUp: (body, delaySeconds) => process.call("wakeUp", () => world.wakeUps.accept(body, delaySeconds)),
    queueOutbound: () => Promise.reject(new TypeError("The simulated venue has no links")),
    putEvents: (events) => process.call("putEvents", () => void world.bus.push(...events)),
    post(connectionId, text) {
      const connection = world.connections.get(connectionId);
      return process.call(
        "post",
        () => connection.receive(text),
        () => connection.disturb(),
      );
    },
    disconnect: (connectionId) => process.call("disconnect", () => world.connections.get(connectionId).close()),
    epochMillis: () => world.timeline.now + process.skew,
    sleep: (millis) => process.sleep(millis),
    // Most looks at the journal find nothing, so a run takes fewer than the cloud would.
    nextWrite: (_symbol, millis) => process.sleep(Math.max(millis, LEAST_POLL_MILLIS)),
    logger: { debug: log, info: log, warn: log, error: log },
    count() {},
  };
}
