import { describe, expect, it } from "vitest";
import { as, marketAt, openMarket, quoted } from "../support/market.ts";

const dark = (peg, more) => as("nonDisplayed", { peg, ...more });
const fixed = dark("midpoint", { onReprice: "keep" });
/** The NBBO becomes 11.08 by 11.06. */
const crossed = (market) => market.away("11.08", null, { venue: "BATS" });

describe("the price of a peg (4703(d))", () => {
  it("example: a market peg to buy is priced at the offer of 11.06", () => {
    const market = quoted().buy("b", 100, null, dark("market"));
    expect(market.bids()).toEqual(["b 100 @ 11.06 hidden"]);
    expect(market.last("repriced")).toMatchObject({
      rule: "4703(d)",
      message: expect.stringContaining("pegged to the best offer"),
    });
  });
  it("displays a primary peg with an offset only if it is attributable", () => {
    const offset = { peg: "primary", pegOffset: "0.02" };
    expect(quoted().sell("s", 100, null, offset).asks()).toEqual(["s 100 @ 11.04 hidden"]);
    expect(
      quoted()
        .sell("s", 100, null, { ...offset, attributable: true })
        .asks(),
    ).toEqual(["s 100 @ 11.04"]);
  });
  it("follows our own best bid only if it is hidden", () => {
    const market = quoted()
      .buy("own", 100, "11.02")
      .buy("lit", 100, null, { peg: "primary" })
      .buy("dark", 100, null, dark("primary"));
    expect(market.bids()).toEqual(["own 100 @ 11.02", "dark 100 @ 11.02 hidden", "lit 100 @ 11.00"]);
  });
  it("stops at its limit, and backs away from it", () => {
    const market = quoted().buy("b", 100, "11.01", { peg: "primary" });
    expect(market.away("11.03", "11.06").bids()).toEqual(["b 100 @ 11.01"]);
    expect(market.away("10.99", "11.06").bids()).toEqual(["b 100 @ 10.99"]);
  });
  it("takes a new time stamp, and executes as a new order, when it moves", () => {
    const market = quoted().buy("b", 100, null, { peg: "primary" }).buy("other", 100, "10.99").away("10.99", "11.06");
    expect(market.bids()).toEqual(["other 100 @ 10.99", "b 100 @ 10.99"]);
    market.sell("s", 100, "11.02", as("nonDisplayed")).away("11.02", "11.06");
    expect(market.trades()).toEqual(["b/s 100 @ 11.02"]);
  });
  it("with nothing to follow, rests at its limit unless it is a midpoint or a displayed primary peg", () => {
    const market = openMarket()
      .buy("litPrimary", 100, "9.00", { peg: "primary" })
      .buy("mid", 100, "9.00", dark("midpoint"));
    market.buy("darkPrimary", 100, "9.03", dark("primary")).buy("darkMarket", 100, "9.02", dark("market"));
    expect(market.bids()).toEqual(["darkPrimary 100 @ 9.03 hidden", "darkMarket 100 @ 9.02 hidden"]);
    expect(market.rejections()).toEqual(["litPrimary noPegPrice", "mid noPegPrice"]);
    expect(openMarket().buy("b", 100, "9.00", { peg: "market" }).bids()).toEqual(["b 100 @ 9.00"]);
  });
  it("is cancelled when the price that it follows goes", () => {
    expect(quoted().buy("b", 100, null, { peg: "primary" }).away(null, "11.06").cancellations()).toEqual([
      "b 100 noPegPrice",
    ]);
  });
  it("lives only in market hours", () => {
    expect(marketAt("09:00:00").away("10.00", "10.06").buy("b", 100, null, { peg: "primary" }).rejections()).toEqual([
      "b outsideHours",
    ]);
    expect(quoted().buy("b", 100, null, { peg: "primary" }).at("16:00:00").last("cancelled").clientOrderId).toBe("b");
  });
});

describe("midpoint pegs (4703(d))", () => {
  it.each([
    ["11.01", "11.005"],
    ["11.00", "11.00"],
  ])("under an offer of %s trade at %s", (ask, price) => {
    const market = quoted("11.00", null)
      .away(null, ask, { venue: "BATS" })
      .buy("b", 100, null, dark("midpoint"))
      .sell("s", 100, null, dark("midpoint"));
    expect(market.trades()).toEqual([`b/s 100 @ ${price}`]);
  });
  it("are off the book, and refused, while the NBBO is crossed", () => {
    const market = crossed(quoted().buy("b", 100, null, dark("midpoint"))).buy("new", 100, null, dark("midpoint"));
    expect(market.bids()).toEqual([]);
    expect(market.rejections()).toEqual(["new noPegPrice"]);
    expect(market.away("11.02", null, { venue: "BATS" }).bids()).toEqual(["b 100 @ 11.04 hidden"]);
  });
  it("are cancelled by a halt, and refused during one", () => {
    const market = quoted().buy("b", 100, null, dark("midpoint")).send("halt").buy("new", 100, null, dark("midpoint"));
    expect(market.cancellations()).toEqual(["b 100 halted"]);
    expect(market.rejections()).toEqual(["new halted"]);
  });
});

describe("midpoint pegs through OUCH (4703(d))", () => {
  it.each([
    ["11.10", "11.00", null, "noPegPrice"],
    ["11.10", "11.00", "11.08", "midpointMoved"],
    ["11.10", "11.00", "11.04", "midpointMoved"],
    ["11.02", "11.00", "11.02", "midpointMoved"],
  ])("with a limit of %s are cancelled by an NBBO of %s by %s", (limit, bid, ask, reason) => {
    expect(quoted().buy("b", 100, limit, fixed).away(bid, ask).cancellations()).toEqual([`b 100 ${reason}`]);
  });
  it("stay at their limit while the midpoint is at or beyond it", () => {
    const market = quoted().buy("b", 100, "11.03", fixed).away("11.02", "11.10").away("11.00", "11.06");
    expect(market.bids()).toEqual(["b 100 @ 11.03 hidden"]);
  });
  it.each([
    ["11.02", "11.02"],
    ["11.03", "11.01"],
  ])("with a limit of %s, in a crossed NBBO, are cancelled by a sell at %s", (limit, price) => {
    const market = crossed(quoted().buy("b", 100, limit, fixed));
    expect(market.cancellations()).toEqual([]);
    expect(market.sell("s", 100, price).cancellations()).toEqual(["b 100 midpointMoved"]);
    expect(market.trades()).toEqual([]);
  });
  it("in a crossed NBBO, are cancelled by a sell that locks them without taking", () => {
    const market = crossed(quoted().buy("b", 100, "11.03", fixed)).sell("s", 100, "11.03", as("postOnly"));
    expect(market.cancellations()).toEqual(["b 100 midpointMoved"]);
  });
});

describe("the collar (4703(d))", () => {
  it.each([
    ["10.00", "10.50", "10.51"],
    ["2.00", "2.25", "2.26"],
  ])("from an offer of %s reaches %s and not %s", (best, last, beyond) => {
    const market = openMarket({ previousClose: best })
      .sell("best", 100, best)
      .sell("last", 100, last)
      .sell("beyond", 100, beyond);
    expect(market.buy("b", 300, null, { peg: "market" }).fills()).toEqual({ b: 200, best: 100, last: 100 });
    expect(market.last("cancelled")).toMatchObject({
      reason: "collar",
      rule: "4703(d)",
      message: expect.stringContaining(last),
    });
  });
  it("cancels a primary peg as soon as its price passes it", () => {
    const market = quoted("9.99", "10.00").buy("b", 100, null, { peg: "primary" });
    expect(market.away("10.50", "10.60").bids()).toEqual(["b 100 @ 10.50"]);
    expect(market.away("10.51", "10.60").cancellations()).toEqual(["b 100 collar"]);
  });
  it("binds a routed order too", () => {
    const market = quoted("9.99", "10.00")
      .away(null, "10.51", { venue: "BATS" })
      .buy("b", 200, null, { peg: "market", route: "SCAN" });
    expect(market.all("awayFill").map(({ price }) => price)).toEqual(["10.00"]);
    expect(market.cancellations()).toEqual(["b 100 collar"]);
  });
});
