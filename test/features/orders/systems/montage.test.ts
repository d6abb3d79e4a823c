import { expect, it } from "vitest";
import { Feeds } from "../../../../lib/core/streaming/feeds.ts";
import { Engine } from "../../../../lib/engine/engine.ts";
import { useVenue } from "../../../support/api.ts";

const venue = useVenue({ symbols: [{ symbol: "AAPL", previousClose: "10.00", rulebook: "2003" }] });

const bids = async () => (await venue.nobody.get("/v1/symbols/AAPL/montage")).body.bids;

it("shows the public the montage, and restores a side on the venue's clock", async () => {
  await venue.ABCD.post("/v1/quotes", { symbol: "AAPL", bid: "10.00", bidSize: 250, ask: "10.10" });
  await venue.WXYZ.order("b", "buy", { price: "9.98", quantity: 900, displayQuantity: 300 });
  expect(await bids()).toEqual({
    quotes: [
      { mpid: "ABCD", price: "10.00", quantity: 200 },
      { mpid: "SIZE", price: "9.98", quantity: 300 },
    ],
    levels: [
      { price: "10.00", quantity: 200 },
      { price: "9.98", quantity: 300 },
    ],
    beyond: 0,
  });
  await venue.WXYZ.order("s", "sell", { quantity: 250 });
  await venue.moveClock("10:01");
  expect((await bids()).quotes.at(-1)).toEqual({ mpid: "ABCD", price: "9.97", quantity: 100 });
});

it.each([
  ["2003", "SIZE"],
  ["2004", "SIZE"],
  ["2020", "NSDQ"],
])("names anonymous shares in the live montage of %s %s, also after a restart", (rulebook, mpid) => {
  const [engine, feeds, at] = [new Engine("AAPL"), new Feeds("AAPL"), { day: 20_514, nanos: 36e12 }];
  feeds.apply(engine.apply({ type: "list", at, rulebook }));
  feeds.apply(
    engine.apply({ type: "order", at, mpid: "WXYZ", clientOrderId: "b", side: "buy", quantity: 100, price: 100_000 }),
  );
  const { state, pieces } = feeds.save();
  for (const each of [feeds, new Feeds("AAPL", state, pieces)])
    expect(each.snapshot("montage")).toMatchObject([{ mpid }]);
});
