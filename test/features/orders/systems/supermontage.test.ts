import { expect, it } from "vitest";
import { useVenue } from "../../../support/api.ts";

const venue = useVenue({ symbols: [{ symbol: "AAPL", previousClose: "10.00", rulebook: "2003" }] });

it("delivers an order to an ECN, which reads it in its reports and answers", async () => {
  await venue.run({ type: "participant", symbol: "AAPL", mpid: "ECNX", participation: "orderDelivery" });
  await venue.ECNX.order("offer", "sell", { quantity: 500, attributable: true });
  const entered = await venue.WXYZ.order("b", "buy", { quantity: 300, timeInForce: "SIOC" });
  expect(entered.body.events.map(({ type }) => type)).toEqual(["accepted", "awaitingAnswer"]);

  const reports = await venue.ECNX.get("/v1/reports/ECNX/AAPL");
  expect(reports.body.reports.at(-1)).toMatchObject({
    type: "delivered",
    deliveryId: 1,
    quantity: 300,
    price: "10.00",
  });
  expect(reports.text).not.toContain("WXYZ");

  const answer = { symbol: "AAPL", deliveryId: 1, quantity: 200 };
  expect((await venue.ABCD.post("/v1/delivery-answers", answer)).status).toBe(422);
  expect((await venue.ECNX.post("/v1/delivery-answers", answer)).status).toBe(200);
  const { executions } = (await venue.WXYZ.get("/v1/executions")).body;
  expect(executions).toMatchObject([{ quantity: 200, price: "10.00" }]);
  expect((await venue.nobody.get("/v1/symbols/AAPL/book")).body.asks).toEqual([]);
});

it("lets a suspended member decline a directed order, and not accept it", async () => {
  await venue.ECNX.order("offer", "sell", { attributable: true });
  await venue.WXYZ.order("b", "buy", { price: "9.99", directTo: "ECNX" });
  expect((await venue.operator.post("/v1/admin/members/ECNX/suspension", { reason: "capital" })).status).toBe(200);
  const answer = (quantity) => venue.ECNX.post("/v1/delivery-answers", { symbol: "AAPL", deliveryId: 1, quantity });
  expect([(await answer(100)).status, (await answer(0)).status]).toEqual([422, 200]);
});
