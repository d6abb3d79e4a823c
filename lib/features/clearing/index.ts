import type { Feature } from "../../core/feature.ts";
import { catchUp } from "../../core/projections/consumer.ts";
import { LEDGER } from "./ledger/ledger.ts";
import { anonymityRoutes } from "./routes/anonymity.ts";
import { withLedgerBehindProblem } from "./routes/ledger-behind.ts";
import { meloRoutes } from "./routes/melo.ts";
import { clearingReportRoutes } from "./routes/reports.ts";
import { scheduleRoutes } from "./routes/schedule.ts";

export const clearing: Feature = {
  name: "Clearing",
  description: "Locked-in trades, net obligations, fees and the end-of-day file.",
  routes: [
    ...[...clearingReportRoutes, ...anonymityRoutes, ...meloRoutes].map(withLedgerBehindProblem),
    ...scheduleRoutes,
  ],
  afterRebuild: (services, symbol) => catchUp(services, LEDGER, symbol),
};
