import { beforeEach, expect, it } from "vitest";
import { useVenue } from "../../../support/api.ts";

const venue = useVenue();
const run = (...commands) => venue.run(...commands.map((command) => ({ symbol: "IBM", ...command })));
const eventsOf = async (who, wanted) =>
  (await venue[who].get("/v1/symbols/IBM/events?limit=1000")).body.events.filter(({ type }) => type === wanted);

beforeEach(() => run({ type: "list", rulebook: "2003", listingMarket: "NYSE", previousClose: "10.00" }));

it("sends a market maker's order on as a commitment, and fills the rest from one that comes in", async () => {
  await run({ type: "awayQuote", venue: "NYSE", ask: "10.00", askSize: 200 });
  await venue.ABCD.order("b", "buy", { symbol: "IBM", quantity: 300, price: "10.00" });
  await run({ type: "commitment", venue: "CHX", commitmentId: "c1", side: "sell", quantity: 100, price: "10.00" });
  expect(await eventsOf("ABCD", "awayFill")).toMatchObject([{ venue: "NYSE", quantity: 200 }]);
  expect((await venue.ABCD.get("/v1/orders/IBM/b")).body.order).toMatchObject({ status: "filled" });
});

it("shows a pre-opening message to a market maker alone, and takes its response", async () => {
  await run(
    { type: "quote", mpid: "ECNX", bid: "9.90", ask: "10.10" },
    { type: "preOpening", venue: "NYSE", kind: "administrative", low: "10.25", high: "10.50" },
  );
  expect(await eventsOf("ECNX", "preOpening")).toMatchObject([{ low: "10.25", high: "10.50" }]);
  expect(await eventsOf("WXYZ", "preOpening")).toEqual([]);
  const response = { symbol: "IBM", venue: "NYSE", side: "sell", quantity: 500, price: "10.30" };
  expect((await venue.ECNX.post("/v1/pre-opening-responses", response)).body.events).toMatchObject([response]);
  expect((await venue.WXYZ.post("/v1/pre-opening-responses", response)).status).toBe(403);
});
