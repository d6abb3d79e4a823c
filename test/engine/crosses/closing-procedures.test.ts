import { describe, expect, it } from "vitest";
import { as, clockOf, openMarket } from "../support/market.ts";

const sale = (market, at, price, quantity = 100) => market.send("awayTrade", { at, venue: "PCX", price, quantity });
const disrupted = (at, listing) => openMarket(listing).send("contingency", { at });
const closeOf = (market) =>
  market
    .at("16:00:00")
    .all("officialPrice")
    .map(({ price, source }) => `${price} ${source}`);

describe("auxiliary procedures, Rule 4754(b)(5)", () => {
  it("bring the cut-offs forward, for the day alone", () => {
    const market = openMarket().send("auxiliary", { entryUntil: "15:45:00", changesUntil: "15:40:00" });
    market.at("15:41:00").buy("in", 100, null, as("MOC")).cancel("in").at("15:45:00");
    market.buy("moc", 100, null, as("MOC")).buy("loc", 100, "10.00", as("LOC")).buy("io", 100, "10.00", as("IO"));
    market.at("2026-03-03 15:46:00").buy("next", 100, null, as("MOC"));
    expect(market.all("rejected").map(({ clientOrderId }) => clientOrderId)).toEqual(["in", "moc", "loc", "io"]);
  });

  it("start the indicator earlier, at another pace", () => {
    const market = openMarket().send("auxiliary", { indicatorFrom: "15:40:00", indicatorEverySeconds: 30 });
    market.buy("b", 100, null, as("MOC")).at("15:41:00");
    expect(market.all("imbalance").map(clockOf)).toEqual(["15:40:00", "15:40:30", "15:41:00"]);
  });

  it("widen the threshold", () => {
    const crossed = (market) =>
      market
        .buy("bid", 100, "9.99")
        .sell("ask", 100, "10.01")
        .buy("b", 500, null, as("MOC"))
        .sell("s", 400, "11.50", as("LOC"))
        .at("16:00:00")
        .last("cross");
    expect(crossed(openMarket()).quantity).toBe(100);
    expect(crossed(openMarket().send("auxiliary", { thresholdPercent: 20 }))).toMatchObject({
      quantity: 500,
      price: "11.50",
    });
  });

  it.each([{ entryUntil: "15:39:59" }, { thresholdPercent: 21 }, { at: "15:40:00" }])("refuse %o", (terms) => {
    expect(openMarket().send("auxiliary", terms).rejections()).toEqual(["auxiliary invalidProcedure"]);
  });
});

describe("contingency procedures, Rule 4754(b)(7)", () => {
  it("cancel the orders for the close, take no more, and hold no cross", () => {
    const market = openMarket()
      .buy("moc", 100, null, as("MOC"))
      .sell("io", 100, "10.00", as("IO"))
      .sell("s", 100, "10.00");
    market.send("contingency").buy("late", 100, null, as("MOC")).at("16:00:00");
    expect(market.cancellations()).toEqual(["moc 100 contingency", "io 100 contingency"]);
    expect(market.last("rejected").clientOrderId).toBe("late");
    expect(market.crosses()).toEqual([]);
    expect(market.last("status").phase).toBe("postMarket");
  });

  it("use the alternate exchange's close only if declared by 15:00", () => {
    const given = (at) => disrupted(at).send("officialClose", { price: "10.40" });
    expect(closeOf(given("15:00:00"))).toEqual(["10.40 alternateExchange"]);
    expect(given("15:00:01").rejections()).toEqual(["officialClose tooLate"]);
  });

  it("fall back on the last five minutes' VWAP, the last sale, the previous close, or nothing", () => {
    const sold = () => sale(disrupted("15:30:00"), "15:54:59", "10.90");
    expect(closeOf(sale(sale(sold(), "15:55:00", "10.00", 300), "15:59:00", "10.40"))).toEqual(["10.10 vwap"]);
    expect(closeOf(sold())).toEqual(["10.90 consolidatedLastSale"]);
    expect(closeOf(disrupted("15:30:00"))).toEqual(["10.00 previousClose"]);
    expect(closeOf(disrupted("15:30:00", { previousClose: undefined }))).toEqual([]);
  });

  it("are refused after the close", () => {
    expect(disrupted("16:00:00").rejections()).toEqual(["contingency tooLate"]);
  });
});
