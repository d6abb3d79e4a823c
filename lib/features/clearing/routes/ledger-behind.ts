import { Problem } from "../../../core/http/problem.ts";
import type { Route } from "../../../core/http/route.ts";
import { LedgerBehind } from "../ledger/ledger.ts";

export function withLedgerBehindProblem(route: Route): Route {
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
