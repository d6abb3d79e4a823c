import type { Feature } from "../../core/feature.ts";
import { complaintFees } from "./fees.ts";
import { APPEAL_DEADLINE_WAKE_UP, closeRulingsAndReschedule, renewDeadlineWakeUp } from "./final-rulings.ts";
import { filingRoutes } from "./routes/filing.ts";
import { readingRoutes } from "./routes/reading.ts";
import { stepRoutes } from "./routes/steps.ts";

export const complaints: Feature = {
  name: "Complaints",
  description: "Clearly erroneous trades: complaints, rulings and appeals.",
  routes: [...filingRoutes, ...readingRoutes, ...stepRoutes],
  feesOn: complaintFees,
  onClockChange: closeRulingsAndReschedule,
  runJob: (services, body) => (body === APPEAL_DEADLINE_WAKE_UP ? closeRulingsAndReschedule(services) : undefined),
  renewJobs: renewDeadlineWakeUp,
};
