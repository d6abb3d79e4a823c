import { describe, expect, it } from "vitest";
import { as, lasting, marketAt, offeredAt, openMarket } from "../support/market.ts";

describe("a Price to Comply order on entry (4702(b)(1)(A))", () => {
  it("says why it is displayed below its price", () => {
    expect(offeredAt("11.00").buy("b", 100, "11.00").last("repriced")).toMatchObject({
      price: "11.00",
      displayPrice: "10.99",
      rule: "4702(b)(1)(A)",
      message: expect.stringContaining("displayed at 10.99 so as not to lock PCX's offer of 11.00"),
    });
  });

  it("gives its ranked price to a seller who asks for less", () => {
    expect(offeredAt("11.00").buy("b", 100, "11.00").sell("s", 100, "10.95").trades()).toEqual(["b/s 100 @ 11.00"]);
  });

  it("takes up to the protected offer, and posts the rest without trading through", () => {
    const market = offeredAt("11.00")
      .sell("under", 100, "10.99")
      .sell("at", 100, "11.00")
      .sell("over", 100, "11.01")
      .buy("b", 300, "11.02");
    expect(market.trades()).toEqual(["b/under 100 @ 10.99", "b/at 100 @ 11.00"]);
    expect(market.bids()).toEqual(["b 100 @ 11.00 shown at 10.99"]);
  });

  it("is displayed above the protected bid when it sells", () => {
    expect(offeredAt("11.00").sell("s", 100, "10.88").asks()).toEqual(["s 100 @ 10.90 shown at 10.91"]);
  });

  it("steps back by the smaller increment from an offer of $1", () => {
    expect(openMarket().away("0.98", "1.00").buy("b", 100, "1.00").bids()).toEqual(["b 100 @ 1.00 shown at 0.9999"]);
  });

  it("is not executed by an incoming order that does not take", () => {
    const market = offeredAt("11.00").buy("b", 100, "11.00").sell("s", 100, "11.00", as("postOnly"));
    expect([market.trades(), market.asks()]).toEqual([[], ["s 100 @ 11.00"]]);
  });

  it.each(["08:00:00", "17:00:00"])("is not adjusted at %s", (time) => {
    expect(marketAt(time).away("10.90", "11.00").buy("b", 100, "11.02").bids()).toEqual(["b 100 @ 11.02"]);
  });

  it("is never displayed with IOC (4702(b)(1)(C))", () => {
    const market = offeredAt("11.00").buy("b", 100, "10.95", lasting("IOC"));
    expect([market.all("displayed"), market.cancellations()]).toEqual([[], ["b 100 immediateOrCancel"]]);
  });
});

describe("a Price to Comply order through RASH, QIX or FIX (4702(b)(1)(B))", () => {
  it("gets a new time stamp with each new price", () => {
    const market = offeredAt("11.00")
      .buy("moved", 100, "11.02")
      .buy("iso", 100, "11.02", as("nonDisplayed", { iso: true }));
    market.away("10.90", "11.02");
    expect(market.bids()).toEqual(["iso 100 @ 11.02 hidden", "moved 100 @ 11.02 shown at 11.01"]);
  });

  it("takes what its new price reaches, as a new order would (4702(a))", () => {
    const market = offeredAt("11.00").sell("s", 100, "11.01").buy("b", 200, "11.02").away("10.90", "11.05");
    expect([market.trades(), market.bids()]).toEqual([["b/s 100 @ 11.01"], ["b 100 @ 11.02"]]);
  });

  it("stands when another market crosses its displayed price", () => {
    expect(offeredAt("11.00").buy("b", 100, "11.02").away("10.90", "10.95").bids()).toEqual([
      "b 100 @ 11.00 shown at 10.99",
    ]);
  });

  it("is adjusted no more once it is at its limit", () => {
    const market = offeredAt("11.00")
      .buy("b", 100, "11.02")
      .away("10.90", "11.03")
      .away("10.90", "11.00")
      .away("10.90", "11.01");
    expect(market.bids()).toEqual(["b 100 @ 11.02"]);
    expect(market.all("repriced").map(({ rule }) => rule)).toEqual(["4702(b)(1)(A)", "4702(b)(1)(B)"]);
  });

  it("returns to its limit in its former priority (4702(a))", () => {
    const market = offeredAt("11.00")
      .buy("first", 100, "11.00")
      .buy("second", 100, "11.00", as("postOnly"))
      .buy("third", 100, "11.00");
    expect(market.away("10.90", "11.01").bids()).toEqual([
      "first 100 @ 11.00",
      "second 100 @ 11.00",
      "third 100 @ 11.00",
    ]);
  });
});

describe("a Price to Comply order through OUCH or FLITE (4702(b)(1)(B))", () => {
  it.each([
    ["keep", ["b 100 @ 11.00 shown at 10.99"]],
    ["cancel", []],
    ["display", ["b 100 @ 11.00"]],
  ])("follows the choice to %s when its limit locks no longer", (onReprice, bids) => {
    expect(offeredAt("11.00").buy("b", 100, "11.00", { onReprice }).away("10.90", "11.01").bids()).toEqual(bids);
  });

  it("is never moved to a limit that crossed", () => {
    const market = offeredAt("11.00").buy("b", 100, "11.02", { onReprice: "display" }).away("10.90", "11.05");
    expect(market.bids()).toEqual(["b 100 @ 11.00 shown at 10.99"]);
  });

  it("is cancelled only when it could come closer to its limit, and is told why", () => {
    const market = offeredAt("11.00")
      .buy("b", 100, "11.02", { onReprice: "cancel" })
      .away("10.90", "10.99")
      .away("10.91", "11.00");
    expect(market.cancellations()).toEqual([]);
    expect(market.away("10.90", "11.01").last("cancelled")).toMatchObject({
      reason: "couldBeRepriced",
      rule: "4702(b)(1)(B)",
      message: expect.stringContaining("could now be posted at 11.00"),
    });
  });

  it.each([{ displayQuantity: 100 }, { peg: "primary" }, { discretionPrice: "10.97" }, { route: "SCAN" }])(
    "cannot have %o (4702(b)(1)(C))",
    (attribute) => {
      const market = offeredAt("11.00").buy("b", 500, "10.95", { onReprice: "keep", ...attribute });
      expect(market.rejections()).toEqual(["b contradictoryAttributes"]);
    },
  );
});
