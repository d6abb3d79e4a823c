import type { Services } from "../services.ts";

/** A feature's background jobs. */
export interface JobHooks {
  /**
   * Runs the job that a wake-up queue message names. Returns undefined, not a promise, if the job is not this
   * feature's.
   */
  runJob?(services: Services, body: string): Promise<void> | undefined;
  /** Queues every pending job again: at a start, at each of the day's boundaries, and after a restore. */
  renewJobs?(services: Services): Promise<void>;
  /** Runs after a restore has written the journals and the records, and before the jobs are renewed. */
  afterRestore?(services: Services): Promise<void>;
}
