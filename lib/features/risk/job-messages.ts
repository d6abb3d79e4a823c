import type { Services } from "../../core/services.ts";

/**
 * A job for the timer function. The wake-up queue redelivers it until it succeeds, so it may run twice. `exposure`
 * enforces the levels, `sweep` cancels the orders that remain after a breach, `heartbeat` checks for a disconnect, and
 * `notice` puts a notice on the bus.
 */
export type RiskJob =
  | { readonly kind: "exposure"; readonly mpid: string }
  | { readonly kind: "sweep"; readonly mpid: string; readonly symbol: string }
  | { readonly kind: "heartbeat"; readonly mpid: string; readonly beatId: string }
  | { readonly kind: "notice"; readonly mpid: string; readonly noticeId: string };

const FORMAT = 1;
const JOB_KINDS: readonly unknown[] = ["exposure", "sweep", "heartbeat", "notice"] satisfies RiskJob["kind"][];

/** The queued message is a stored format, in which the kind is named `errand`. */
export function queueJob(services: Services, { kind, ...job }: RiskJob, delaySeconds = 0): Promise<void> {
  return services.wakeUp(JSON.stringify({ format: FORMAT, errand: kind, ...job }), delaySeconds);
}

export function parseRiskJob(body: string): RiskJob | undefined {
  try {
    const { format, errand: kind, ...job } = JSON.parse(body);
    return format === FORMAT && JOB_KINDS.includes(kind) && typeof job.mpid === "string" ? { kind, ...job } : undefined;
  } catch {
    return undefined;
  }
}
