import type { Services } from "../../core/services.ts";

/**
 * A job for the timer function. The wake-up queue redelivers it until it succeeds, so it may run twice. `errand` is the
 * kind of job: `exposure` enforces the levels, `sweep` cancels the orders that remain after a breach, `heartbeat`
 * checks for a disconnect, and `notice` puts a notice on the bus.
 */
export type RiskJob =
  | { readonly errand: "exposure"; readonly mpid: string }
  | { readonly errand: "sweep"; readonly mpid: string; readonly symbol: string }
  | { readonly errand: "heartbeat"; readonly mpid: string; readonly beatId: string }
  | { readonly errand: "notice"; readonly mpid: string; readonly noticeId: string };

const FORMAT = 1;
const JOB_KINDS: readonly unknown[] = ["exposure", "sweep", "heartbeat", "notice"] satisfies RiskJob["errand"][];

export function queueJob(services: Services, job: RiskJob, delaySeconds = 0): Promise<void> {
  return services.wakeUp(JSON.stringify({ format: FORMAT, ...job }), delaySeconds);
}

export function parseRiskJob(body: string): RiskJob | undefined {
  try {
    const { format, ...job } = JSON.parse(body);
    return format === FORMAT && JOB_KINDS.includes(job.errand) && typeof job.mpid === "string" ? job : undefined;
  } catch {
    return undefined;
  }
}
