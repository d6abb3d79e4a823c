import type { Feature } from "../../core/feature.ts";
import { readClock, venueNow } from "../../core/venue/clock.ts";
import { checkRisk } from "./checks/check-commands.ts";
import { currentExposure, rebuildExposure } from "./exposure/exposure.ts";
import { parseRiskJob } from "./job-messages.ts";
import { renewRiskJobs, runRiskJob } from "./jobs.ts";
import { monitorExposure } from "./monitor.ts";
import { readMonitoredMembers } from "./monitored-members.ts";
import { riskRoutes } from "./routes/risk.ts";

export const risk: Feature = {
  name: "Risk",
  description: "Order controls, the Kill Switch, clearing firms' thresholds and cancel-on-disconnect.",
  routes: riskRoutes,
  checkCommands: checkRisk,
  react: monitorExposure,
  afterRebuild: rebuildExposure,
  runJob(services, body) {
    const job = parseRiskJob(body);
    return job && runRiskJob(services, job);
  },
  renewJobs: renewRiskJobs,
  async onClockChange(services) {
    if ((await readClock(services)).kind === "scaled") await renewRiskJobs(services);
  },
  async afterRestore(services) {
    const { day } = await venueNow(services);
    for (const mpid of (await readMonitoredMembers(services)).watched) await currentExposure(services, mpid, day);
  },
};
