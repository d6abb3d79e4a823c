import { expect, it } from "vitest";
import { createTimer } from "../../../lib/runtimes/handlers.ts";
import { sqsEvent } from "../../support/services.ts";
import { outcomeOf, runRiskJobs, useRiskVenue } from "./risk-venue.ts";

const venue = useRiskVenue();
const reinstate = async (who = "CORR") => outcomeOf(await venue[who].post("/v1/risk/CORR/reinstatement"));

it("gives each notice once, across symbols, and then cancels, refuses and reinstates (6130(c), (e))", async () => {
  await venue.set("levels", { grossExecuted: "10000" });
  await venue.CORR.order("rests", "buy", { price: "9.00" });
  await venue.trade("buy", 500);
  expect(await venue.notices()).toEqual([]);
  await venue.trade("sell", 260, "MSFT");
  expect((await venue.notices()).map(({ percent }) => percent)).toEqual([50, 75]);
  await venue.trade("buy", 240);
  expect((await venue.notices()).map(({ percent }) => percent)).toEqual([50, 75, 85, 90, 95]);
  await venue.trade("buy", 1);
  const notices = await venue.notices();
  expect(notices.slice(5)).toMatchObject([
    { kind: "levelBreached", exposure: "10010.00", level: "10000.00", cancelledOrders: 1, openOrders: 0 },
  ]);
  expect(venue.services.busEvents).toEqual(notices.map((detail) => ({ detailType: "riskNotice", detail })));
  expect((await venue.CORR.get("/v1/orders/AAPL/rests")).body.order.cancelReason).toBe("killSwitch");
  expect(outcomeOf(await venue.CORR.order("next", "buy"))).toEqual([422, "killSwitch"]);
  expect(await reinstate()).toEqual([409, "stillOverLevel"]);
  await venue.set("levels", { grossExecuted: "50000" });
  expect(outcomeOf(await venue.CORR.order("next", "buy"))).toEqual([422, "killSwitch"]);
  expect(await reinstate()).toBe(200);
  expect(outcomeOf(await venue.CORR.order("next", "buy"))).toBe(201);
});

it("leaves an order that the closing cross has frozen, and cancels one that arrives after the breach (6130(e))", async () => {
  await venue.CORR.order("frozen", "buy", { orderType: "LOC" });
  await venue.CORR.order("free", "buy", { symbol: "MSFT" });
  await venue.moveClock("15:59");
  expect((await venue.set("levels", { grossNotional: "1999.9999" })).breach.exposure).toBe("2000.00");
  expect((await venue.notices()).at(-1)).toMatchObject({ cancelledOrders: 1, openOrders: 1 });
  await venue.run({
    type: "order",
    mpid: "CORR",
    symbol: "MSFT",
    clientOrderId: "late",
    side: "buy",
    quantity: 1,
    price: "10",
  });
  await runRiskJobs(venue);
  expect(await venue.openOrders()).toEqual(["frozen"]);
});

it("counts the day before the levels were set, away fills, broken trades and the new day", async () => {
  const exposure = async () => (await venue.risk()).exposure;
  await venue.trade("buy", 700);
  await venue.CORR.order("lasting", "buy", { price: "9.00", timeInForce: "SGTC" });
  await venue.moveClock("2026-03-03 10:00");
  await venue.trade("sell", 300);
  expect(await exposure()).toBeNull();
  await venue.set("levels", { grossNotional: "1000000" });
  expect(await exposure()).toMatchObject({ sales: "3000.00", grossExecuted: "3000.00", grossNotional: "3900.00" });

  await venue.run({ type: "awayQuote", symbol: "MSFT", venue: "ARCA", ask: "10.01", askSize: 100 });
  await venue.CORR.order("away", "buy", { symbol: "MSFT", price: "10.01", quantity: 150, route: "SCAN" });
  await venue.CORR.patch("/v1/orders/AAPL/lasting", { price: "9.50" });
  expect(await exposure()).toMatchObject({ purchases: "1001.00", grossNotional: "5451.50", openOrders: 2 });

  const names = ({ mpid, clientOrderId }) => ({ mpid, clientOrderId });
  for (const { tradeId, time, price, quantity, buy, sell } of (await venue.events()).filter(
    ({ type }) => type === "trade",
  )) {
    const trade = { tradeId, tradedAt: time, price, quantity, buy: names(buy), sell: names(sell) };
    expect((await venue.run({ type: "breakTrade", symbol: "AAPL", ...trade })).body.events[0].type).toBe("tradeBroken");
  }
  expect(await exposure()).toMatchObject({ purchases: "1001.00", sales: "0.00" });
  await venue.moveClock("2026-03-04 10:00");
  expect(await exposure()).toMatchObject({ grossExecuted: "0.00", grossNotional: "950.00" });
});

it("lets the clearing firm alone set allocated levels, until the member takes them back (6130(d))", async () => {
  const setBy = async (who) => outcomeOf(await venue[who].patch("/v1/risk/CORR/levels", { grossExecuted: "5000" }));
  expect([await setBy("ABCD"), await setBy("WXYZ")]).toEqual([
    [403, "notResponsible"],
    [403, "notYourMember"],
  ]);
  await venue.set("allocation", { toClearingFirm: true });
  expect([await setBy("CORR"), await setBy("ABCD")]).toEqual([[403, "notResponsible"], 200]);
  expect(await reinstate()).toEqual([403, "notResponsible"]);
  expect(await venue.risk()).toMatchObject({ levelsSetBy: "ABCD", levels: { grossExecuted: "5000.00" } });
  await venue.set("allocation", { toClearingFirm: false });
  expect(await setBy("CORR")).toBe(200);
  expect((await venue.ABCD.get("/v1/risk")).body.members.map(({ mpid }) => mpid)).toEqual(["ABCD", "CORR"]);
});

it("cancels though the bus is down, and puts the notices there once it is back", async () => {
  const { services } = venue;
  await venue.CORR.order("a", "buy");
  await venue.set("levels", { grossNotional: "10" });
  const deliver = (to) => createTimer(to)(sqsEvent(services.wakeUps.filter(({ body }) => body.includes("errand"))));
  const down = { ...services, putEvents: () => Promise.reject(new Error("down")) };
  await deliver(down);
  expect((await deliver(down)).batchItemFailures.length).toBeGreaterThan(0);
  expect(await venue.openOrders()).toEqual([]);
  await deliver(services);
  await deliver(services);
  expect(services.busEvents.map(({ detail }) => detail.cancelledOrders ?? detail.percent).sort()).toEqual([
    1, 50, 75, 85, 90, 95,
  ]);
});
