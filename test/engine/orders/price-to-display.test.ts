import { describe, expect, it } from "vitest";
import { as, lasting, marketAt, offeredAt, openMarket } from "../support/market.ts";

const toDisplay = (more) => as("priceToDisplay", more);

describe("a Price to Display order on entry (4702(b)(2)(A))", () => {
  it("is for market makers alone", () => {
    const market = openMarket().buy("b", 100, "10.00", toDisplay({ role: "orderEntry" }));
    expect(market.last("rejected")).toMatchObject({ reason: "roleNotAllowed", rule: "4702(b)(2)(A)" });
  });

  it("is repriced first, and takes only within its new price", () => {
    const market = offeredAt("10.99")
      .sell("under", 100, "10.98")
      .sell("at", 100, "10.99")
      .buy("b", 200, "11.00", toDisplay());
    expect([market.trades(), market.bids()]).toEqual([["b/under 100 @ 10.98"], ["b 100 @ 10.98"]]);
    expect(market.last("repriced")).toMatchObject({
      rule: "4702(b)(2)(A)",
      message: expect.stringContaining("repriced to 10.98 so as not to lock PCX's offer of 10.99"),
    });
  });

  it("is repriced above the protected bid when it sells", () => {
    expect(offeredAt("11.00").sell("s", 100, "10.90", toDisplay()).asks()).toEqual(["s 100 @ 10.91"]);
  });

  it.each(["08:00:00", "17:00:00"])("is not adjusted at %s", (time) => {
    expect(marketAt(time).away("10.90", "11.00").buy("b", 100, "11.02", toDisplay()).bids()).toEqual(["b 100 @ 11.02"]);
  });

  it("takes at the protected offer with IOC, as a Non-Displayed order (4702(b)(2)(C))", () => {
    const market = offeredAt("11.00")
      .sell("s", 100, "11.00")
      .buy("b", 100, "11.02", toDisplay(lasting("IOC")));
    expect(market.trades()).toEqual(["b/s 100 @ 11.00"]);
  });

  it("is always attributable (4702(b)(2)(C))", () => {
    expect(openMarket().buy("b", 100, "10.00", toDisplay()).last("displayed").attribution).toBe("BUYR");
  });
});

describe("a Price to Display order after entry (4702(b)(2)(B))", () => {
  it("follows the offer up, stands when it is locked, and stops at its limit", () => {
    const market = offeredAt("11.00").buy("b", 100, "11.02", toDisplay());
    const bids = ["11.00", "11.01", "11.00", "11.05", "11.01"].flatMap((ask) => market.away("10.90", ask).bids());
    expect(bids).toEqual(["b 100 @ 10.99", "b 100 @ 11.00", "b 100 @ 11.00", "b 100 @ 11.02", "b 100 @ 11.02"]);
  });

  it.each([
    ["keep", ["b 100 @ 10.99"], []],
    ["display", ["b 100 @ 10.99"], []],
    ["cancel", [], ["4702(b)(2)(B)"]],
  ])("is not repriced through an OUCH port that chose to %s", (onReprice, bids, rules) => {
    const market = offeredAt("11.00").buy("b", 100, "11.02", toDisplay({ onReprice })).away("10.90", "11.01");
    expect([market.bids(), market.all("cancelled").map(({ rule }) => rule)]).toEqual([bids, rules]);
  });
});
