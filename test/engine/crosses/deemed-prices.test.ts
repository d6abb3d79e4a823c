import { describe, expect, it } from "vitest";
import { as, marketAt, openMarket } from "../support/market.ts";

/** A hidden bid of 10.00 that a Post-Only offer locks, and an earlier displayed bid at its deemed price of 9.99. */
const locked = (market, shares) =>
  market
    .buy("lit", 100, "9.99")
    .buy("dark", shares, "10.00", as("nonDisplayed"))
    .sell("post", 100, "10.00", as("postOnly"));

const CROSSES = [
  ["opening cross (4752(d)(2)(G))", "09:00:00", (market) => market.sell("s", 100, null, as("MOO")).at("09:30:00")],
  [
    "halt cross (4753(b)(2)(E))",
    "10:00:00",
    (market) => market.send("halt").sell("s", 100, "9.99").send("resume").at("11:00:00"),
  ],
  ["closing cross (4754(b)(2)(F))", "15:00:00", (market) => market.sell("s", 100, null, as("MOC")).at("16:00:00")],
];

describe.each(CROSSES)("an order that a Post-Only order locks (4703(l)), in the %s", (_, time, sellInCross) => {
  it("counts a tick lower, ahead of the orders there", () => {
    expect(sellInCross(locked(marketAt(time), 100)).trades()).toEqual(["dark/s 100 @ 9.99"]);
  });

  it("moves the cross to its own price if it is filled in part", () => {
    expect(sellInCross(locked(marketAt(time), 300)).trades()).toEqual(["dark/s 100 @ 10.00"]);
  });
});

describe("deemed prices (4703(l))", () => {
  it("keep the two locked orders from crossing each other", () => {
    expect(locked(openMarket(), 100).at("16:00:00").trades()).toEqual([]);
  });

  it("rank an order behind all others at its own price (4754(b)(3)(B))", () => {
    const market = locked(openMarket(), 100).buy("loc", 100, "10.00", as("LOC")).sell("s", 200, null, as("MOC"));
    expect(market.at("16:00:00").trades()).toEqual(["loc/s 100 @ 9.99", "dark/s 100 @ 9.99"]);
  });

  it("put an offer a tick above the Post-Only bid", () => {
    const market = openMarket()
      .sell("lit", 100, "10.01")
      .sell("dark", 100, "10.00", as("nonDisplayed"))
      .buy("post", 100, "10.00", as("postOnly"));
    expect(market.buy("b", 100, null, as("MOC")).at("16:00:00").trades()).toEqual(["b/dark 100 @ 10.01"]);
  });

  it("apply to the hidden price of a Price to Comply order", () => {
    const market = openMarket()
      .away("9.90", "10.00")
      .buy("lit", 100, "9.99")
      .buy("slid", 100, "10.00")
      .sell("post", 100, "10.00", as("postOnly"));
    expect(market.sell("s", 100, null, as("MOC")).at("16:00:00").trades()).toEqual(["slid/s 100 @ 9.99"]);
  });

  it("end when the Post-Only order goes", () => {
    const market = locked(openMarket(), 100).cancel("post").sell("s", 100, "10.00", as("LOC"));
    expect(market.at("16:00:00").trades()).toEqual(["dark/s 100 @ 10.00"]);
  });
});
