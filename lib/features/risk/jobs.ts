import type { Services } from "../../core/services.ts";
import { checkHeartbeat, HEARTBEATS } from "./cancel-on-disconnect.ts";
import { queueJob, type RiskJob } from "./job-messages.ts";
import { cancelRemaining, enforceLevels } from "./kill-switch.ts";
import { relayNotice } from "./notices.ts";
import { readMonitoredMembers } from "./profile.ts";

export function runJob(services: Services, errand: RiskJob): Promise<void> {
  switch (errand.errand) {
    case "exposure":
      return enforceLevels(services, errand.mpid);
    case "sweep":
      return cancelRemaining(services, errand.mpid, errand.symbol);
    case "heartbeat":
      return checkHeartbeat(services, errand.mpid, errand.beatId);
    case "notice":
      return relayNotice(services, errand.mpid, errand.noticeId);
  }
}

/** Heals lost errands, such as those of a local venue that was stopped. */
export async function renewJobs(services: Services): Promise<void> {
  for (const mpid of (await readMonitoredMembers(services)).watched)
    await queueJob(services, { errand: "exposure", mpid });
  for (const [mpid, { armed }] of await HEARTBEATS.all(services)) {
    if (armed !== null) await queueJob(services, { errand: "heartbeat", mpid, beatId: armed.beatId });
  }
}
