import { expect, it } from "vitest";
import { offeredAttributes } from "../../../lib/dashboard/orders/attributes.ts";
import { useVenue } from "../../support/api.ts";

const venue = useVenue({ symbols: ["AAPL", { symbol: "OLD", rulebook: "2006" }] });
const order = async () => (await venue.WXYZ.get("/v1/orders/AAPL/r")).body.order;

it("shows the shares that are away, and a cancel that waits for them", async () => {
  const away = { symbol: "AAPL", venue: "ARCA" };
  await venue.run(
    { type: "awayMarket", ...away, linked: true },
    { type: "awayQuote", ...away, ask: "10.00", askSize: 300 },
  );
  const entered = await venue.WXYZ.order("r", "buy", { quantity: 300, route: "SCAN" });
  expect(entered.body.order).toMatchObject({ openQuantity: 300, awayQuantity: 300, pendingRequest: null });
  await venue.WXYZ.delete("/v1/orders/AAPL/r");
  const report = { type: "routeReport", symbol: "AAPL", routeId: 1, executed: 100, price: "10.00" };
  await venue.run({ ...report, done: false });
  expect(await order()).toMatchObject({ executedQuantity: 100, awayQuantity: 200, pendingRequest: "cancel" });
  await venue.run({ ...report, done: true });
  expect(await order()).toMatchObject({ status: "cancelled", awayQuantity: 0, pendingRequest: null });
});

it("offers the edition's strategies, each with its own attributes", async () => {
  const typeOf = async (symbol) =>
    (await venue.WXYZ.get(`/v1/symbols/${symbol}/order-types`)).body.orderTypes.find(
      ({ name }) => name === "priceToComply",
    );
  expect((await typeOf("OLD")).routes.map(({ name }) => name)).toEqual(["STGY", "SCAN", "SPDY"]);
  const type = await typeOf("AAPL");
  const special = ["destination", "activateAt", "bookFirst", "iso"];
  const offered = (route) => offeredAttributes(type, { route }).filter((name) => special.includes(name));
  expect(["DIRECTED", "RTFY", "SKIP"].map(offered)).toEqual([["destination", "iso"], ["activateAt", "bookFirst"], []]);
});
