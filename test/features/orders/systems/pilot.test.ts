import { expect, it } from "vitest";
import { useVenue } from "../../../support/api.ts";

const venue = useVenue();

it("lists a symbol in Test Group Three, and applies its increment and the Trade-at Prohibition", async () => {
  const symbol = "TICK";
  await venue.run(
    { type: "list", symbol, previousClose: "10.00", pilotGroup: 3 },
    { type: "awayQuote", symbol, venue: "PCX", bid: "10.00", ask: "10.10" },
  );
  venue.restart();
  expect((await venue.nobody.get("/v1/symbols")).text).toContain('"pilotGroup":3');
  const order = (id, side, more) => venue.ABCD.order(id, side, { symbol, price: "10.10", ...more });

  expect((await order("penny", "buy", { price: "10.01" })).text).toContain("4770(d)(1)");
  await order("hidden", "sell", { orderType: "nonDisplayed" });
  expect((await order("barred", "buy", { timeInForce: "SIOC" })).text).toContain("immediateOrCancel");
  expect((await order("swept", "buy", { iso: true, tradeAtIso: true })).text).toContain('"type":"trade"');
});
