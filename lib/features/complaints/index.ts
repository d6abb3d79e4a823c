import type { Feature } from "../../core/feature.ts";
import { DOCKET_WAKE_UP, processDocket, renewDocketWakeUp } from "./docket.ts";
import { complaintFees } from "./fees.ts";
import { complaintsRoutes } from "./routes.ts";

export const complaints: Feature = {
  name: "Complaints",
  description: "Clearly erroneous trades: complaints, rulings and appeals.",
  routes: complaintsRoutes,
  feesOn: complaintFees,
  onClockChange: processDocket,
  runJob: (services, body) => (body === DOCKET_WAKE_UP ? processDocket(services) : undefined),
  renewJobs: renewDocketWakeUp,
};
