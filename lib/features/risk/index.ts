import type { Feature } from "../../core/feature.ts";
import { venueNow } from "../../core/venue/clock.ts";
import { checkRisk } from "./checks/check-commands.ts";
import { currentExposure, rebuildExposure } from "./exposure/exposure.ts";
import { readErrand } from "./job-messages.ts";
import { renewErrands, runErrand } from "./jobs.ts";
import { watchExposure } from "./monitor.ts";
import { readRoster } from "./profile.ts";
import { riskRoutes } from "./routes/risk.ts";

export const risk: Feature = {
  name: "Risk",
  description: "Order controls, the Kill Switch, clearing firms' thresholds and cancel-on-disconnect.",
  routes: riskRoutes,
  checkCommands: checkRisk,
  react: watchExposure,
  afterRebuild: rebuildExposure,
  runJob(services, body) {
    const job = readErrand(body);
    return job && runErrand(services, job);
  },
  renewJobs: renewErrands,
  async afterRestore(services) {
    const { day } = await venueNow(services);
    for (const mpid of (await readRoster(services)).watched) await currentExposure(services, mpid, day);
  },
};
