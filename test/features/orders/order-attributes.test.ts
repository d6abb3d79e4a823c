import { expect, it } from "vitest";
import { useVenue } from "../../support/api.ts";

const venue = useVenue();
const away = (bid, ask) =>
  venue.operator.post("/v1/admin/commands", {
    commands: [{ type: "awayQuote", symbol: "AAPL", venue: "PCX", bid, ask }],
  });

it("tells a member why its order was repriced, and everyone the NBBO", async () => {
  await away("9.90", "10.00");
  const { body } = await venue.WXYZ.order("b", "buy", { price: "10.02" });
  expect(body.order.workingPrice).toBe("10.00");
  expect(body.events.at(-1).message).toBe("displayed at 9.99 so as not to lock PCX's offer of 10.00 (4702(b)(1)(A))");
  expect((await venue.WXYZ.get("/v1/symbols/AAPL/quote")).body).toMatchObject({
    ask: null,
    nbbo: { bid: "9.99", ask: "10.00" },
  });
});

it("carries a peg's signed offset, and counts a fill on another market", async () => {
  await away("9.90", "10.00");
  const pegged = await venue.WXYZ.order("peg", "buy", { price: undefined, peg: "primary", pegOffset: "-0.05" });
  expect(pegged.body.order).toMatchObject({ pegOffset: "-0.05", workingPrice: "9.85" });
  await venue.WXYZ.order("routed", "buy", { route: "SCAN" });
  expect((await venue.WXYZ.get("/v1/orders/AAPL/routed")).body.order).toMatchObject({
    status: "filled",
    averagePrice: "10.00",
  });
});

it("changes a sell order's marking, and lets a locked order trade now", async () => {
  await venue.WXYZ.order("s", "sell", { orderType: "nonDisplayed" });
  expect((await venue.WXYZ.patch("/v1/orders/AAPL/s", { side: "sellShort" })).body.order.side).toBe("sellShort");
  await venue.ABCD.order("b", "buy", { orderType: "postOnly" });
  expect((await venue.WXYZ.post("/v1/trade-now", { symbol: "AAPL", clientOrderId: "s" })).body.order.status).toBe(
    "filled",
  );
});

it("takes a quote from a market maker, and not from an order entry firm", async () => {
  const quote = { symbol: "AAPL", bid: "9.99", ask: "10.01" };
  expect((await venue.ABCD.post("/v1/quotes", quote)).body.events).toMatchObject([{ side: "buy" }, { side: "sell" }]);
  expect(await venue.WXYZ.post("/v1/quotes", quote)).toMatchObject({ status: 403, body: { reason: "roleNotAllowed" } });
});
