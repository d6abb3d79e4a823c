import { expect, it } from "vitest";
import { useVenue } from "../../../support/api.ts";

const venue = useVenue({ symbols: [{ symbol: "AAPL", previousClose: "10.00", rulebook: "brut" }] });

it("holds a Cross order until its effective time, and then takes a Hunter order and Nasdaq's quote", async () => {
  await venue.run({ type: "awayQuote", symbol: "AAPL", venue: "NASDAQ", ask: "10.00" });
  await venue.ABCD.order("s", "sell", { orderType: "hunter", timeInForce: "GTCO", expireDate: "2026-03-03" });
  const later = { quantity: 200, route: "CROSS", timeInForce: "EFT", effectiveAt: "10:05:00" };
  expect((await venue.WXYZ.order("b", "buy", later)).status).toBe(201);
  await venue.moveClock("2026-03-02 10:06");
  const fills = (await venue.events()).filter(({ type }) => type === "trade" || type === "awayFill");
  expect(fills).toMatchObject([
    { type: "trade", quantity: 100, time: expect.stringContaining("10:05:00") },
    { type: "awayFill", venue: "NASDAQ", quantity: 100 },
  ]);
});

it("offers Brut's order types, times-in-force and routes", async () => {
  const { orderTypes } = (await venue.ABCD.get("/v1/symbols/AAPL/order-types")).body;
  const hunter = orderTypes.find(({ name }) => name === "hunter");
  expect(hunter.timesInForce).toEqual(expect.arrayContaining(["GTCO", "GTX", "GTT", "EFT"]));
  expect(hunter.routes.map(({ name }) => name)).toEqual(["CROSS", "AGGRESSIVE", "SUPER", "DCROSS", "THRU"]);
});
