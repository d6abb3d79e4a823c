import type { Feature } from "../../core/feature.ts";
import { DOCKET_WAKE_UP, renewDocketWakeUp, tendDocket } from "./docket.ts";
import { complaintFees } from "./fees.ts";
import { complaintsRoutes } from "./routes.ts";

export const complaints: Feature = {
  name: "Complaints",
  description: "Clearly erroneous trades: complaints, rulings and appeals.",
  routes: complaintsRoutes,
  feesOn: complaintFees,
  onClockChange: tendDocket,
  runJob: (services, body) => (body === DOCKET_WAKE_UP ? tendDocket(services) : undefined),
  renewJobs: renewDocketWakeUp,
};
