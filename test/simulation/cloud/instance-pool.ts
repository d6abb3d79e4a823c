import { Process } from "./process.ts";

/** A function's instances, as Lambda keeps them: each takes one event at a time, and stays warm until it crashes. */
export class InstancePool {
  constructor(cloud, name, createHandler) {
    this.cloud = cloud;
    this.name = name;
    this.createHandler = createHandler;
    this.idle = [];
    this.started = 0;
  }

  /** Resolves to `{ result }`, or to undefined if the handler threw or its process crashed. */
  async invoke(event, onStart = () => {}) {
    const instance = this.take();
    const { process, handle } = instance;
    onStart(process);
    const handled = handle(event).then((result) => ({ result }), this.cloud.recordIfDefect);
    const outcome = await this.cloud.track(Promise.race([handled, process.crashed]));
    if (!process.hasCrashed) this.idle.push(instance);
    return outcome;
  }

  /** The one used last, unless a fault picks one that has stood idle, or a new one. */
  take() {
    const { random, faults } = this.cloud;
    this.idle = this.idle.filter(({ process }) => !process.hasCrashed);
    const last = this.idle.length - 1;
    const index = last >= 0 && faults.occurs("otherProcess") ? random.between(-1, last - 1) : last;
    if (index >= 0) return this.idle.splice(index, 1)[0];
    const process = new Process(this.cloud, `${this.name}-${++this.started}`);
    return { process, handle: this.createHandler(process.services) };
  }
}
