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

/** All that lies behind `Services`. It starts calm, and has faults once `faults.isCalm` is false. */
export class World {
  constructor(chance, epochMillis, sabotage) {
    this.chance = chance;
    this.sabotage = sabotage;
    this.timeline = new Timeline(epochMillis);
    this.faults = new Faults(chance, true);
    this.store = new Store(this);
    this.queue = new CommandQueue(this);
    this.wakeUps = new WakeUps(this);
    this.streams = [
      new Stream(this, "projector", createProjector),
      new Stream(this, "publisher", (services) => createPublisher(services, { freezes: true })),
    ];
    this.bus = [];
    this.connections = new Map();
    /** What is gone for good, and so needs healing: a `wakeUp` or a `record`. */
    this.losses = new Set();
    this.calls = [];
    this.unfinished = 0;
    this.defect = undefined;
    this.judge = (error) => {
      if (DEFECTS.some((kind) => error instanceof kind)) this.defect ??= error;
    };
  }

  trace(call) {
    this.calls.push(`${this.timeline.now} ${call}`);
  }

  /** Work that the world must finish before it is at rest. If it throws, the run fails. */
  begin(work) {
    this.unfinished++;
    const noteDefect = (error) => {
      this.defect ??= error;
    };
    work.catch(noteDefect).then(() => this.unfinished--);
    return work;
  }

  async comeToRest() {
    await this.timeline.runUntil(() => this.unfinished === 0 || this.defect !== undefined);
    if (this.defect !== undefined) throw this.defect;
  }

  /** Runs `work` in a new process, and then all else that is unfinished. */
  async run(work) {
    const result = this.begin(work(new Process(this, "operator").services));
    await this.comeToRest();
    return result;
  }

  /** Of every call with its time, and of all that the journal and the views hold. */
  digest() {
    const hash = createHash("sha256").update(this.calls.join("\n"));
    for (const [name, items] of this.store.partitions) {
      if (!/^(journal|views)\//.test(name)) continue;
      for (const { sk, data } of items) hash.update(name + sk.S).update(data?.B ?? "");
    }
    return hash.digest("hex");
  }
}
