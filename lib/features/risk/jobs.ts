import type { Services } from "../../core/services.ts";
import { checkHeartbeat, HEARTBEATS } from "./cancel-on-disconnect.ts";
import { type Errand, sendErrand } from "./job-messages.ts";
import { judgeExposure, sweep } from "./kill-switch.ts";
import { relayNotice } from "./notices.ts";
import { readRoster } from "./profile.ts";

export function runErrand(services: Services, errand: Errand): Promise<void> {
  switch (errand.errand) {
    case "exposure":
      return judgeExposure(services, errand.mpid);
    case "sweep":
      return sweep(services, errand.mpid, errand.symbol);
    case "heartbeat":
      return checkHeartbeat(services, errand.mpid, errand.beatId);
    case "notice":
      return relayNotice(services, errand.mpid, errand.noticeId);
  }
}

/** Heals lost errands, such as those of a local venue that was stopped. */
export async function renewErrands(services: Services): Promise<void> {
  for (const mpid of (await readRoster(services)).watched) await sendErrand(services, { errand: "exposure", mpid });
  for (const [mpid, { armed }] of await HEARTBEATS.all(services)) {
    if (armed !== null) await sendErrand(services, { errand: "heartbeat", mpid, beatId: armed.beatId });
  }
}
