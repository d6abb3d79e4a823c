import { setImmediate as promisesSettled } from "node:timers/promises";

export const SECOND = 1_000;
export const MINUTE = 60 * SECOND;

const MAX_STEPS = 100_000;

/** Simulated time. One step runs at a time, and all that it sets off settles before the next. */
export class Timeline {
  constructor(epochMillis) {
    this.now = epochMillis;
    this.steps = 0;
    /** Latest first. */
    this.pendingSteps = [];
  }

  after(millis, callback) {
    const step = { at: this.now + Math.max(0, Math.ceil(millis)), callback };
    this.pendingSteps.splice(this.pendingSteps.findLastIndex(({ at }) => at > step.at) + 1, 0, step);
    return step;
  }

  cancel(step) {
    const index = this.pendingSteps.lastIndexOf(step);
    if (index >= 0) this.pendingSteps.splice(index, 1);
  }

  sleep(millis) {
    return new Promise((resolve) => this.after(millis, resolve));
  }

  async runUntil(isDone) {
    for (await promisesSettled(); !isDone(); await promisesSettled()) {
      const step = this.pendingSteps.pop();
      if (step === undefined) throw new Error("The venue stands still with work left undone");
      if (++this.steps > MAX_STEPS) throw new Error(`The venue is still busy after ${MAX_STEPS} steps`);
      this.now = step.at;
      step.callback();
    }
  }
}
