import type { Services } from "../../core/services.ts";

/** Work for the timer function. The wake-up queue brings each back until it is done, so each may run twice. */
export type RiskJob =
  | { readonly errand: "exposure"; readonly mpid: string }
  | { readonly errand: "sweep"; readonly mpid: string; readonly symbol: string }
  | { readonly errand: "heartbeat"; readonly mpid: string; readonly beatId: string }
  | { readonly errand: "notice"; readonly mpid: string; readonly noticeId: string };

const FORMAT = 1;
const NAMES: readonly unknown[] = ["exposure", "sweep", "heartbeat", "notice"] satisfies RiskJob["errand"][];

export function queueJob(services: Services, errand: RiskJob, delaySeconds = 0): Promise<void> {
  return services.wakeUp(JSON.stringify({ format: FORMAT, ...errand }), delaySeconds);
}

export function readJob(body: string): RiskJob | undefined {
  try {
    const { format, ...errand } = JSON.parse(body);
    return format === FORMAT && NAMES.includes(errand.errand) && typeof errand.mpid === "string" ? errand : undefined;
  } catch {
    return undefined;
  }
}
