import { createHash } from "node:crypto";
import { UnreadableJournal } from "../../../lib/core/journal/layout.ts";
import { createProjector, createPublisher } from "../../../lib/runtimes/handlers.ts";
import { Faults } from "./faults.ts";
import { Process } from "./process.ts";
import { CommandQueue } from "./queue.ts";
import { Store } from "./store.ts";
import { Stream } from "./stream.ts";
import { Timeline } from "./timeline.ts";
import { WakeUps } from "./wake-ups.ts";

/** No simulated fault excuses these, even where a handler catches them and tries again. */
const DEFECTS = [TypeError, RangeError, ReferenceError, SyntaxError, UnreadableJournal];

/** Everything behind `Services`. It injects no faults until `faults.isDisabled` is set to false. */
export class SimulatedCloud {
  constructor(random, epochMillis, disabledSafeguard) {
    this.random = random;
    this.disabledSafeguard = disabledSafeguard;
    this.timeline = new Timeline(epochMillis);
    this.faults = new Faults(random, true);
    this.store = new Store(this);
    this.queue = new CommandQueue(this);
    this.wakeUps = new WakeUps(this);
    this.streams = [
      new Stream(this, "projector", createProjector),
      new Stream(this, "publisher", (services) => createPublisher(services, { freezes: true })),
    ];
    this.bus = [];
    this.connections = new Map();
    /** What is lost until the next boundary's tick: a `wakeUp` or a `record`. */
    this.losses = new Set();
    this.calls = [];
    this.unfinished = 0;
    this.defect = undefined;
    this.recordIfDefect = (error) => {
      if (DEFECTS.some((kind) => error instanceof kind)) this.defect ??= error;
    };
  }

  trace(call) {
    this.calls.push(`${this.timeline.now} ${call}`);
  }

  /** Registers work that must finish before the simulation is idle. If it throws, the run fails. */
  track(work) {
    this.unfinished++;
    const recordDefect = (error) => {
      this.defect ??= error;
    };
    work.catch(recordDefect).then(() => this.unfinished--);
    return work;
  }

  async runUntilIdle() {
    await this.timeline.runUntil(() => this.unfinished === 0 || this.defect !== undefined);
    if (this.defect !== undefined) throw this.defect;
  }

  /** Runs `work` in a new process, and then all else that is unfinished. */
  async run(work) {
    const result = this.track(work(new Process(this, "operator").services));
    await this.runUntilIdle();
    return result;
  }

  /** A hash of every call with its time, and of all that the journal and the views hold. */
  digest() {
    const hash = createHash("sha256").update(this.calls.join("\n"));
    for (const [name, items] of this.store.partitions) {
      if (!/^(journal|views)\//.test(name)) continue;
      for (const { sk, data } of items) hash.update(name + sk.S).update(data?.B ?? "");
    }
    return hash.digest("hex");
  }
}
