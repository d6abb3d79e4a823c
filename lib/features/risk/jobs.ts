import type { Services } from "../../core/services.ts";
import { checkHeartbeat, HEARTBEATS } from "./cancel-on-disconnect.ts";
import { queueJob, type RiskJob } from "./job-messages.ts";
import { cancelRemaining, enforceLevels } from "./kill-switch.ts";
import { readMonitoredMembers } from "./monitored-members.ts";
import { publishNotice } from "./notices.ts";

export function runRiskJob(services: Services, job: RiskJob): Promise<void> {
  switch (job.kind) {
    case "exposure":
      return enforceLevels(services, job.mpid);
    case "sweep":
      return cancelRemaining(services, job.mpid, job.symbol);
    case "heartbeat":
      return checkHeartbeat(services, job.mpid, job.beatId);
    case "notice":
      return publishNotice(services, job.mpid, job.noticeId);
  }
}

/** Queues again the jobs that may have been lost, as they are when a local venue stops. */
export async function renewRiskJobs(services: Services): Promise<void> {
  for (const mpid of (await readMonitoredMembers(services)).watched)
    await queueJob(services, { kind: "exposure", mpid });
  for (const [mpid, { armed }] of await HEARTBEATS.all(services)) {
    if (armed !== null) await queueJob(services, { kind: "heartbeat", mpid, beatId: armed.beatId });
  }
}
