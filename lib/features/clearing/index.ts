import type { Feature } from "../../core/feature.ts";
import { Problem } from "../../core/http/problem.ts";
import type { Route } from "../../core/http/route.ts";
import { catchUp } from "../../core/projections/consumer.ts";
import { LEDGER, LedgerBehind } from "./ledger.ts";
import { anonymityRoutes } from "./routes/anonymity.ts";
import { meloRoutes } from "./routes/melo.ts";
import { reportRoutes } from "./routes/reports.ts";
import { scheduleRoutes } from "./routes/schedule.ts";

function withLedgerBehindProblem(route: Route): Route {
  return {
    ...route,
    problems: { ...route.problems, 503: "The ledger is catching up with the journal. Each attempt takes it further" },
    handle: (call) =>
      route.handle(call).catch((error: unknown) => {
        if (!(error instanceof LedgerBehind)) throw error;
        const detail = `The ledger of ${error.message}. Ask again, and it goes on from where it stands`;
        throw new Problem(503, "ledgerBehind", detail, { headers: { "retry-after": "1" } });
      }),
  };
}

export const clearing: Feature = {
  name: "Clearing",
  description: "Locked-in trades, net obligations, fees and the end-of-day file.",
  routes: [...[...reportRoutes, ...anonymityRoutes, ...meloRoutes].map(withLedgerBehindProblem), ...scheduleRoutes],
  afterRebuild: (services, symbol) => catchUp(services, LEDGER, symbol),
};
