import { describe, expect, it } from "vitest";
import { blockCategoriesOf } from "../../../lib/features/clearing/blocks.ts";
import { chargeAt, formatCharge } from "../../../lib/features/clearing/charge.ts";
import { useVenue } from "../../support/api.ts";
import { breakOf, matchingOrders, order, report, rowsOf, runAccepted } from "./trades-and-reports.ts";

const venue = useVenue({
  symbols: [
    { symbol: "AAPL", previousClose: "10.00", tier: 1 },
    { symbol: "SMALL", tier: 2 },
  ],
});
const quote = (symbol = "AAPL") => ({
  type: "awayQuote",
  symbol,
  venue: "NYSE",
  bid: "9.90",
  bidSize: 100,
  ask: "10.10",
  askSize: 100,
});
const bill = async (mpid, query) => rowsOf((await report(venue[mpid], "fees", query))[0].lines, "item quantity fee");
const amend = async (body) => (await venue.operator.post("/v1/admin/clearing/schedule", body)).body;
const melo = (quantity, symbol = "AAPL") =>
  matchingOrders("ABCD", "WXYZ", quantity, null, { orderType: "MELO", symbol });

describe("fees and rebates", () => {
  it("follow the liquidity flag", async () => {
    await runAccepted(
      venue,
      quote(),
      order("ABCD", "shown", "sell", 100, "9.98"),
      order("ABCD", "hidden", "sell", 200, "9.99", { orderType: "nonDisplayed" }),
      order("WXYZ", "sweep", "buy", 300, "9.99"),
      order("ABCD", "middle", "sell", 400, null, { orderType: "nonDisplayed", peg: "midpoint" }),
    );
    // The midpoint order must be remembered from one reading to the next.
    await bill("ABCD");
    await runAccepted(venue, order("WXYZ", "lift", "buy", 400, "10.00"), melo(500));
    await runAccepted(venue, matchingOrders("WXYZ", "ABCD", 600, "10.00", { orderType: "LOC" }));
    await venue.moveClock("16:01");
    expect(await bill("ABCD")).toEqual([
      "addedDisplayed 100 -0.20",
      "addedHidden 200 -0.10",
      "addedMidpoint 400 -0.40",
      "closeCross 600 0.60",
      "melo 500 0.20",
    ]);
    expect(await bill("WXYZ")).toEqual(["removed 700 2.10", "closeCross 600 0.60", "melo 500 0.20"]);
  });

  it("are a share of the value below $1, and are not rounded", async () => {
    await runAccepted(venue, matchingOrders("ABCD", "WXYZ", 333, "0.1237", { symbol: "SMALL" }));
    expect([await bill("ABCD"), await bill("WXYZ")]).toEqual([["removed 333 0.1235763"], ["addedDisplayed 333 0.00"]]);
    const rate = { perShare: "-0.000001", percentBelowDollar: "0.0001" };
    expect(formatCharge(chargeAt(rate, true, 1, 10n ** 20n + 1n))).toBe("10000000000.0000000001");
    expect(formatCharge(chargeAt(rate, false, 7, 0n))).toBe("-0.000007");
  });

  it("change from a date on, and never for a past day", async () => {
    await runAccepted(venue, matchingOrders("ABCD", "WXYZ", 100, "10.00"));
    await amend({ rates: { removed: { perShare: "0.00295" } } });
    expect((await amend({ rates: { removed: { percentBelowDollar: "0.2" } } })).rates.removed).toEqual({
      perShare: "0.00295",
      percentBelowDollar: "0.2",
    });
    await venue.moveClock("2026-03-03 10:00");
    await runAccepted(venue, matchingOrders("ABCD", "WXYZ", 100, "10.00"));
    expect([await bill("ABCD", "date=2026-03-02"), await bill("ABCD")]).toEqual([
      ["removed 100 0.30"],
      ["removed 100 0.295"],
    ]);
    expect(await amend({ from: "2026-03-02", settlementDays: { 2020: 1 } })).toMatchObject({ reason: "pastDate" });
    expect((await amend({ rates: { removed: { perShare: "3" } } })).detail).toContain("must be text in dollars");
    expect((await amend({ rates: { taken: {} } })).detail).toContain("taken");
  });

  it("include the fee for a third complaint that fails in a month (11890(e)(1))", async () => {
    for (const tradeId of [1, 2, 3]) {
      await runAccepted(venue, matchingOrders("ABCD", "WXYZ", 100, "10.00"));
      const { body } = await venue.ABCD.post("/v1/complaints", {
        symbol: "AAPL",
        tradeIds: [tradeId],
        basis: "A slip",
      });
      const ruled = await venue.operator.post(`/v1/admin/complaints/${body.complaintId}/ruling`, { ruling: "stand" });
      expect([body.detail, ruled.body.detail]).toEqual([undefined, undefined]);
    }
    await venue.moveClock("19:00");
    expect(await bill("ABCD")).toEqual(["removed 300 0.90", "complaint 0 250.00"]);
  });
});

describe("M-ELO statistics (4702(b)(14))", () => {
  const published = async (period) => (await venue.nobody.get(`/v1/melo/${period}?date=2026-03-04`)).body;

  it("come two weeks late for Tier 1, four for the rest, and a month late for blocks", async () => {
    await runAccepted(venue, quote(), quote("SMALL"), melo(100), melo(3_000), melo(15_000), melo(200, "SMALL"));
    const { events } = (await venue.moveClock("10:01")).body;
    await runAccepted(venue, breakOf(events.find(({ type, quantity }) => type === "trade" && quantity === 100)));
    const weekOn = async (date) => {
      await venue.moveClock(`${date} 02:00`);
      return rowsOf((await published("weekly")).symbols, "symbol trades shares");
    };
    expect(await weekOn("2026-03-22")).toEqual([]);
    expect(await weekOn("2026-03-23")).toEqual(["AAPL 2 18000"]);
    expect(await weekOn("2026-04-05")).toEqual(["AAPL 2 18000"]);
    expect(await weekOn("2026-04-06")).toEqual(["AAPL 2 18000", "SMALL 1 200"]);
    await venue.moveClock("2026-04-30 23:00");
    expect(await published("monthly")).toEqual({ month: "2026-03", publishedOn: "2026-05-01", blocks: [] });
    await venue.moveClock("2026-05-01 00:00");
    const blocks = (await venue.nobody.get("/v1/melo/monthly")).body.blocks.filter(({ trades }) => trades > 0);
    expect(rowsOf(blocks, "category shares")).toEqual(["largeShares 15000", "mediumShares 3000", "mediumValue 15000"]);
  });

  it("count a block in every category that it meets", () => {
    expect(blockCategoriesOf(10_000, 200_000e4)).toEqual(["largeShares", "largeValue", "largeBoth"]);
    expect(blockCategoriesOf(2_000, 100_000e4)).toEqual(["mediumShares", "mediumValue", "mediumBoth"]);
    expect(blockCategoriesOf(1_999, 100_000e4 - 1)).toEqual([]);
  });
});
