import { expect, it } from "vitest";
import { useVenue } from "../../support/api.ts";

const venue = useVenue({ start: "2026-03-02 09:00" });
const read = async (subpath) => (await venue.nobody.get(`/v1/symbols/AAPL/${subpath}`)).body;

async function trade(id, terms) {
  await venue.ABCD.order(id, "buy", terms);
  await venue.WXYZ.order(id, "sell", terms);
}

it("reports a day's statistics, auctions, bars and positions, and keeps the statistics on the next day", async () => {
  await trade("early", { price: "9.90" });
  await trade("open", { orderType: "LOO", quantity: 300 });
  await venue.moveClock("10:00");
  await trade("late", { price: "10.20" });
  const day = { open: "10.00", high: "10.20", low: "9.90", last: "10.20", volume: 500, vwap: "10.02", trades: 3 };
  expect(await read("statistics")).toEqual({ ...day, date: "2026-03-02", close: null, previousClose: "10.00" });

  const { imbalances, crosses } = await read("imbalances");
  expect(imbalances.map(({ time }) => time.slice(11, 19))).toEqual(["09:28:00", "09:29:59"]);
  expect(crosses).toMatchObject([{ kind: "open", price: "10.00", quantity: 300 }]);
  expect(crosses[0]).not.toHaveProperty("seq");

  const first = await read("bars?interval=3600&limit=1");
  expect(first.bars).toMatchObject([{ open: "9.90", close: "10.00", volume: 400, vwap: "9.975" }]);
  expect(await read(`bars?interval=3600&after=${first.next}`)).toMatchObject({ bars: [{ volume: 100 }], next: null });

  expect((await venue.WXYZ.get("/v1/positions")).body.positions).toEqual([
    { symbol: "AAPL", shares: -500, bought: 0, sold: 500, cash: "5010.00" },
  ]);
  expect((await venue.ABCD.get("/v1/positions")).body.positions).toMatchObject([{ shares: 500, cash: "-5010.00" }]);
  expect((await venue.ECNX.get("/v1/positions")).body.positions).toEqual([]);

  for (const time of ["2026-03-03 01:00", "2026-03-03 08:00"]) {
    await venue.moveClock(time);
    expect(await read("statistics")).toMatchObject({ open: null, volume: 0, previousClose: "10.20" });
  }
  expect(await read("statistics?date=2026-03-02")).toMatchObject({ ...day, close: "10.20", previousClose: "10.00" });
});

it("measures the day from a close that a split has adjusted", async () => {
  await venue.run({ type: "corporateAction", symbol: "AAPL", exDate: "2026-03-03", split: "2:1" });
  await venue.moveClock("2026-03-03 08:00");
  expect((await read("statistics")).previousClose).toBe("5.00");
});

it("shows the market overview, and the book at a past time", async () => {
  await venue.ABCD.order("b", "buy");
  await venue.moveClock("09:10");
  await venue.ABCD.order("c", "buy", { price: "10.01" });
  expect((await venue.nobody.get("/v1/market?symbols=MSFT,AAPL")).body).toMatchObject({
    clock: { kind: "manual" },
    symbols: [
      { symbol: "MSFT", bid: null, previousClose: null },
      { symbol: "AAPL", phase: "preMarket", bid: "10.01", previousClose: "10.00", statistics: { volume: 0 } },
    ],
  });
  expect((await read("book?at=09:05")).bids).toEqual([{ price: "10.00", quantity: 100 }]);
  expect(await read("book?at=23:00&levels=1")).toMatchObject({
    time: expect.stringContaining("T09:10"),
    bids: [{ price: "10.01" }],
  });
});

it("names the invalid field", async () => {
  for (const [url, field] of [
    ["symbols/AAPL/bars?interval=0", "interval"],
    ["symbols/AAPL/statistics?date=2026-02-30", "date"],
    ["symbols/AAPL/book?at=noon", "at"],
    ["market?symbols=AAPL,,MSFT", "symbols"],
  ]) {
    expect((await venue.nobody.get(`/v1/${url}`)).body).toMatchObject({ status: 400, errors: [{ field }] });
  }
  expect((await venue.nobody.get("/v1/market?symbols=NONE")).body.reason).toBe("unknownSymbol");
});
