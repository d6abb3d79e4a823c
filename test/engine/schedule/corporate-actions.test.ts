import { describe, expect, it } from "vitest";
import { as, lasting, openMarket } from "../support/market.ts";

const asked = lasting("SGTC", { adjustForCorporateActions: true });
const notice = (market, action) => market.send("corporateAction", { exDate: "2026-03-03", ...action });
const exDate = (market, ...actions) => actions.reduce(notice, market).at("2026-03-03 04:00:00");
const bid = (quantity = 375) => openMarket().buy("b", quantity, "10.95", asked);

describe("corporate actions, Rule 4761", () => {
  it("cancel an order that did not ask to be adjusted, and not before the ex-date", () => {
    const market = notice(openMarket().buy("b", 100, "10.00", lasting("SGTC")), { cashDividend: "0.10" });
    expect(market.at("2026-03-03 03:59:59").cancellations()).toEqual([]);
    expect(market.at("2026-03-03 04:00:00").cancellations()).toEqual(["b 100 corporateAction"]);
  });

  it("take $0.39 off a bid for dividends of $0.381, and nothing off an offer", () => {
    const market = exDate(bid().sell("s", 100, "11.00", asked), { cashDividend: "0.19" }, { cashDividend: "0.191" });
    expect([...market.bids(), ...market.asks()]).toEqual(["b 375 @ 10.56", "s 100 @ 11.00"]);
  });

  it("ignore a dividend below a cent", () => {
    expect(exDate(bid(), { cashDividend: "0.0099" }).bids()).toEqual(["b 375 @ 10.95"]);
  });

  it("turn 375 at 10.95 into 843 at 4.86 or 4.87 in a split of 2.25 for 1", () => {
    expect(exDate(bid(), { split: "9:4" }).bids()).toEqual(["b 843 @ 4.86"]);
    expect(exDate(openMarket().sell("s", 375, "10.95", asked), { split: "9:4" }).asks()).toEqual(["s 843 @ 4.87"]);
  });

  it("apply a dividend and a split in the order of the notice", () => {
    const both = { cashDividend: "0.95", split: "2:1" };
    expect(exDate(bid(100), both).bids()).toEqual(["b 200 @ 5.00"]);
    expect(exDate(bid(100), { ...both, splitFirst: true }).bids()).toEqual(["b 200 @ 4.52"]);
  });

  it.each([
    [99, { split: "2:1" }],
    [100, { split: "1:2" }],
    [100, { other: "symbolChange" }],
    [100, { cashDividend: "11.00" }],
  ])("cancel a bid for %i on %o", (quantity, action) => {
    expect(exDate(bid(quantity), action).cancellations()).toEqual([`b ${quantity} corporateAction`]);
  });

  it("keep time priority, among the adjusted and over new orders", () => {
    const market = exDate(openMarket().buy("first", 100, "10.00", asked).buy("second", 100, "10.01", asked), {
      split: "2:1",
    });
    expect(market.buy("new", 100, "5.00").bids()).toEqual(["first 200 @ 5.00", "second 200 @ 5.00", "new 100 @ 5.00"]);
  });

  it("derive the close for the opening price test", () => {
    const market = exDate(openMarket(), { split: "2:1" })
      .buy("b", 100, "5.00", as("LOO"))
      .sell("s", 100, "5.00", as("LOO"));
    expect(market.at("2026-03-03 09:30:00").crosses()).toEqual(["open 100 @ 5.00 at 09:30:00"]);
    expect(market.all("shortSaleTest")).toEqual([]);
  });

  it.each([{}, { split: "2:1", exDate: "2026-03-02" }])("refuse an empty or late notice: %o", (action) => {
    expect(notice(openMarket(), action).rejections()).toEqual(["corporateAction invalidCorporateAction"]);
  });
});
