import { describe, expect, it } from "vitest";
import { as, lasting, openMarket, quoted } from "../support/market.ts";

const upTo = (discretionPrice, more) => ({ discretionPrice, ...more });
const dark = as("nonDisplayed");

describe("a discretionary range (4703(g))", () => {
  it("example: a buy at 11.00 with a range to 11.03 shows only 11.00, and takes hidden orders in the range", () => {
    const market = quoted("10.90")
      .buy("b", 200, "11.00", upTo("11.03"))
      .sell("out", 100, "11.04", dark)
      .sell("in", 100, "11.03", dark);
    expect(market.trades()).toEqual(["b/in 100 @ 11.03"]);
    expect(market.last("trade").taker).toBe("buy");
    expect(market.bids()).toEqual(["b 100 @ 11.00"]);
  });
  it("as an IOC, takes as far as the range and cancels the rest", () => {
    const market = quoted()
      .sell("s", 100, "11.03")
      .buy("b", 200, "11.00", upTo("11.03", lasting("IOC")));
    expect(market.trades()).toEqual(["b/s 100 @ 11.03"]);
    expect(market.cancellations()).toEqual(["b 100 immediateOrCancel"]);
  });
  it("does not trade through a protected quote, and acts once that has gone", () => {
    const market = quoted("10.90", "11.01").buy("b", 100, "11.00", upTo("11.03")).sell("s", 100, "11.02");
    expect(market.trades()).toEqual([]);
    expect(market.away("10.90", "11.06").trades()).toEqual(["b/s 100 @ 11.02"]);
  });
  it("goes to the back of the line after a Discretionary IOC", () => {
    const market = quoted().buy("b", 200, "11.00", upTo("11.03")).buy("other", 100, "11.00").sell("s", 100, "11.02");
    expect(market.bids()).toEqual(["other 100 @ 11.00", "b 100 @ 11.00"]);
  });
  it("serves two ranges in time order", () => {
    const market = quoted().buy("first", 100, "11.00", upTo("11.03")).buy("second", 100, "11.00", upTo("11.03"));
    expect(market.sell("s", 100, "11.02").trades()).toEqual(["first/s 100 @ 11.02"]);
    expect(market.bids()).toEqual(["second 100 @ 11.00"]);
  });
  it("refuses a range on the wrong side of the price", () => {
    expect(quoted().buy("b", 100, "11.00", upTo("10.99")).last("rejected")).toMatchObject({
      reason: "invalidDiscretion",
      rule: "4703(g)",
    });
  });
});

describe("pegged discretion (4703(g))", () => {
  const price = { peg: "primary", pegOffset: "-0.05" };
  const range = { discretionPeg: "primary", discretionOffset: "-0.02" };
  // The seller's minimum keeps it from the small best bid, so that it rests within the range.
  const offer = (market, id, at) => market.sell(id, 1000, at, as("nonDisplayed", { minQuantity: 1000 }));

  it.each([
    ["both pegged", "11.00", null, { ...price, ...range }, "10.95", "10.98", "10.99"],
    ["both pegged", "10.99", null, { ...price, ...range }, "10.94", "10.97", "10.98"],
    ["the price pegged", "10.99", null, upTo("10.98", price), "10.94", "10.98", "10.99"],
    ["the range pegged", "10.99", "10.95", range, "10.95", "10.97", "10.98"],
    ["a limit on the range", "11.00", "10.95", upTo("10.96", range), "10.95", "10.96", "10.97"],
  ])("example: %s, at a best bid of %s", (_name, bid, limit, fields, rests, within, beyond) => {
    const market = openMarket()
      .buy("best", 100, "11.00")
      .buy("b", 1000, limit, as("nonDisplayed", fields))
      .replace("best", { price: bid });
    expect(market.bids()).toContain(`b 1000 @ ${rests} hidden`);
    expect(offer(market, "beyond", beyond).trades()).toEqual([]);
    expect(offer(market, "within", within).trades()).toEqual([`b/within 1000 @ ${within}`]);
  });
  it("acts when the range moves onto a resting order", () => {
    const market = quoted().buy("b", 100, "11.00", { discretionPeg: "midpoint" }).sell("s", 100, "11.04", dark);
    expect(market.trades()).toEqual([]);
    expect(market.away("11.02", "11.06").trades()).toEqual(["b/s 100 @ 11.04"]);
  });
  it("may execute beyond the limit of the peg (4703(d))", () => {
    const market = quoted()
      .buy("b", 100, "11.00", upTo("11.03", { peg: "primary" }))
      .sell("s", 100, "11.03");
    expect(market.trades()).toEqual(["b/s 100 @ 11.03"]);
  });
});
