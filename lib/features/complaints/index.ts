import type { Feature } from "../../core/feature.ts";
import { APPEAL_DEADLINE_WAKE_UP, closeRulingsAndReschedule, renewDeadlineWakeUp } from "./docket.ts";
import { complaintFees } from "./fees.ts";
import { complaintsRoutes } from "./routes.ts";

export const complaints: Feature = {
  name: "Complaints",
  description: "Clearly erroneous trades: complaints, rulings and appeals.",
  routes: complaintsRoutes,
  feesOn: complaintFees,
  onClockChange: closeRulingsAndReschedule,
  runJob: (services, body) => (body === APPEAL_DEADLINE_WAKE_UP ? closeRulingsAndReschedule(services) : undefined),
  renewJobs: renewDeadlineWakeUp,
};
