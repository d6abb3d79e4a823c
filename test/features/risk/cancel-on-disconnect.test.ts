import { expect, it } from "vitest";
import { createSession, createTimer } from "../../../lib/runtimes/handlers.ts";
import { sqsEvent } from "../../support/services.ts";
import { useRiskVenue } from "./risk-venue.ts";

const venue = useRiskVenue();
const beat = async () => (await venue.CORR.post("/v1/heartbeat", { timeoutSeconds: 10 })).body;

/** Lets real time pass, and delivers every heartbeat's wake-up, due or not. */
async function wait(seconds) {
  const { services } = venue;
  const then = services.epochMillis() + seconds * 1000;
  services.epochMillis = () => then;
  await createTimer(services)(sqsEvent(services.wakeUps.splice(0).filter(({ body }) => body.includes("heartbeat"))));
}

it("cancels all but cross and GTC orders once the heartbeats stop (IM-6200-1(c))", async () => {
  await venue.CORR.order("day", "buy", { symbol: "MSFT" });
  await venue.CORR.order("cross", "buy", { orderType: "LOC" });
  await venue.CORR.order("lasting", "buy", { timeInForce: "SGTC" });
  await beat();
  await wait(9);
  const { lapsesAt } = await beat();
  await wait(9);
  expect(await venue.openOrders()).toHaveLength(3);
  await wait(1);
  expect(await venue.openOrders()).toEqual(["cross", "lasting"]);
  expect(await venue.notices()).toMatchObject([{ kind: "disconnected", cancelledOrders: 1 }]);
  expect((await venue.risk()).heartbeat).toEqual({ lapsesAt: null, lastLapsedAt: lapsesAt });
});

it("cancels nothing once disarmed, and gets a lost wake-up back from the schedule", async () => {
  await venue.CORR.order("day", "buy");
  await beat();
  await venue.CORR.delete("/v1/heartbeat");
  await wait(11);
  expect(await venue.openOrders()).toEqual(["day"]);
  await beat();
  venue.services.wakeUps.length = 0;
  await createSession(venue.services)({ boundary: "marketClose" });
  await wait(11);
  expect(await venue.openOrders()).toEqual([]);
});

it("gets a lost wake-up back when the clock is given a speed", async () => {
  await venue.CORR.order("day", "buy");
  await beat();
  venue.services.wakeUps.length = 0;
  await venue.operator.post("/v1/admin/clock", { speed: 2 });
  await wait(11);
  expect(await venue.openOrders()).toEqual([]);
});
