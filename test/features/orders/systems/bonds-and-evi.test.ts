import { expect, it } from "vitest";
import { useVenue } from "../../../support/api.ts";

const venue = useVenue({
  symbols: [
    { symbol: "BOND", rulebook: "bonds", minimumUnit: 5 },
    { symbol: "EVI", rulebook: "evi", evi: { date: "2026-03-02", agent: "ABCD" } },
  ],
});
const read = async (client, path) => (await client.get(`/v1/${path}`)).body;

it("trades a bond to three decimals, all or none", async () => {
  const fillOrKill = (quantity) => ({ symbol: "BOND", quantity, price: undefined, orderType: "fillOrKill" });
  await venue.ABCD.order("s", "sell", { symbol: "BOND", quantity: 15, price: "99.875" });
  expect((await venue.WXYZ.order("b1", "buy", fillOrKill(20))).body.order.status).toBe("cancelled");
  expect((await venue.WXYZ.order("b2", "buy", fillOrKill(10))).body.order).toMatchObject({
    status: "filled",
    averagePrice: "99.875",
  });
  expect((await venue.ABCD.patch("/v1/orders/BOND/s", { price: "99" })).body).toMatchObject({ rule: "4000B(g)(2)" });
  expect(await read(venue.WXYZ, "symbols/BOND/quote")).toMatchObject({ ask: "99.875", askSize: 5 });
  expect((await read(venue.WXYZ, "symbols/BOND/trades")).trades).toMatchObject([{ price: "99.875", quantity: 10 }]);
});

it("holds an EVI cross, which costs a buyer nothing, and tells only the issuer its fee", async () => {
  await venue.ABCD.order("s", "sell", { symbol: "EVI", price: undefined });
  await venue.WXYZ.order("b", "buy", { symbol: "EVI", quantity: 150, price: "7.25" });
  await venue.moveClock("17:00");
  const trade = { price: "7.25", quantity: 100, cross: "evi" };
  expect((await read(venue.ECNX, "symbols/EVI/trades")).trades).toMatchObject([trade]);
  expect((await read(venue.ABCD, "orders/EVI/s")).order.status).toBe("filled");
  expect((await read(venue.WXYZ, "clearing/trades")).trades).toMatchObject([{ liquidity: "eviCross", fee: "0.00" }]);
  const fees = async (member) =>
    (await read(member, "symbols/EVI/events?limit=1000")).events.filter(({ type }) => type === "eviFee");
  expect([await fees(venue.ABCD), await fees(venue.WXYZ)]).toMatchObject([[{ value: "725.00", fee: "14.50" }], []]);
});
