import type { Services } from "../../core/services.ts";

type Work = () => Promise<unknown>;

/** The work that no caller waits for. A failure is logged, and `stop` leaves nothing running. */
export class Background {
  stopped = false;
  private readonly logger: Services["logger"];
  private readonly running = new Set<Promise<unknown>>();
  private readonly timers = new Set<NodeJS.Timeout>();

  constructor(logger: Services["logger"]) {
    this.logger = logger;
  }

  run(work: Work): void {
    if (this.stopped) return;
    const running = work()
      .catch((error) => this.logger.error("Work in the background failed", { error }))
      .finally(() => this.running.delete(running));
    this.running.add(running);
  }

  /** Runs `work` after `millis`. Returns a function that cancels it. */
  later(millis: number, work: Work): () => void {
    if (this.stopped) return () => {};
    const timer = setTimeout(() => {
      this.timers.delete(timer);
      this.run(work);
    }, millis);
    this.timers.add(timer);
    return () => {
      clearTimeout(timer);
      this.timers.delete(timer);
    };
  }

  /** Runs `work` now, and again `millis` after each run ends. */
  repeat(millis: number, work: Work): void {
    const step: Work = () => work().finally(() => this.later(millis, step));
    this.run(step);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    for (const timer of this.timers) clearTimeout(timer);
    await Promise.all(this.running);
  }
}

/** Waits for `work`, or returns undefined after `millis`. The work is not cancelled. */
export function waitAtMost<T>(millis: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), millis);
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}
