import type { Services } from "../services.ts";

/** A feature's background jobs. */
export interface JobHooks {
  /** Runs the job that a message on the wake-up queue names. It returns undefined at once if the message is another's. */
  runJob?(services: Services, body: string): Promise<void> | undefined;
  /** Queues again every job that should be waiting: at a start, at each of the day's boundaries, and after a restore. */
  renewJobs?(services: Services): Promise<void>;
  /** Runs after a restore has written the journals and the records, and before the jobs are renewed. */
  afterRestore?(services: Services): Promise<void>;
}
