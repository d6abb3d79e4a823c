import { beforeEach, expect } from "vitest";
import { catchUp } from "../../../lib/core/projections/consumer.ts";
import { projectorOf } from "../../../lib/core/projections/projector.ts";
import { FEATURES } from "../../../lib/features/index.ts";
import { createTimer } from "../../../lib/runtimes/handlers.ts";
import { useVenue } from "../../support/api.ts";
import { sqsEvent } from "../../support/services.ts";

/** Runs the projector, and then the risk jobs that are due, until none is left. */
export async function runRiskJobs({ services }) {
  for (let due = [null]; due.length > 0; ) {
    for (const symbol of ["AAPL", "MSFT"]) await catchUp(services, projectorOf(FEATURES), symbol);
    due = services.wakeUps.filter(({ body, delaySeconds }) => delaySeconds === 0 && body.includes("errand"));
    services.wakeUps = services.wakeUps.filter((each) => !due.includes(each));
    for (const one of due) expect(await createTimer(services)(sqsEvent([one]))).toEqual({ batchItemFailures: [] });
  }
}

/** A venue in which ABCD clears for CORR. */
export function useRiskVenue() {
  const venue = useVenue({ symbols: ["AAPL", "MSFT"].map((symbol) => ({ symbol, previousClose: "10.00" })) });
  let trades = 0;
  beforeEach(async () => {
    const member = { mpid: "CORR", role: "marketMaker", clearingFirm: "ABCD" };
    venue.CORR = venue.client((await venue.operator.post("/v1/admin/members", member)).body.key);
  });
  return Object.assign(venue, {
    async set(what, body, who = "CORR") {
      const answer = await venue[who].patch(`/v1/risk/CORR/${what}`, body);
      expect(answer.status, answer.text).toBe(200);
      return answer.body;
    },
    /** CORR takes WXYZ's order at $10. */
    async trade(side, quantity, symbol = "AAPL") {
      await venue.WXYZ.order(`w${++trades}`, side === "buy" ? "sell" : "buy", { symbol, quantity });
      return venue.CORR.order(`c${trades}`, side, { symbol, quantity });
    },
    risk: async () => (await venue.CORR.get("/v1/risk/CORR")).body,
    openOrders: async () =>
      (await venue.CORR.get("/v1/orders?status=open")).body.orders.map((each) => each.clientOrderId),
    async notices(mpid = "CORR") {
      await runRiskJobs(venue);
      return (await venue[mpid].get(`/v1/risk/${mpid}/notices`)).body.notices.reverse();
    },
  });
}

export function outcomeOf({ status, body, problem = body }) {
  return status < 300 ? status : [status, problem.reason];
}
