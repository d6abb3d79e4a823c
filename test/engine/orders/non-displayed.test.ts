import { describe, expect, it } from "vitest";
import { as, marketAt, offeredAt } from "../support/market.ts";

const hidden = (more) => as("nonDisplayed", more);

describe("a Non-Displayed order on entry (4702(b)(3)(A))", () => {
  it("is posted at the locking price, whether it crosses or locks", () => {
    const market = offeredAt("10.99").buy("crosses", 100, "11.00", hidden()).buy("locks", 100, "10.99", hidden());
    expect(market.bids()).toEqual(["crosses 100 @ 10.99 hidden", "locks 100 @ 10.99 hidden"]);
    expect(market.all("repriced")).toMatchObject([
      {
        clientOrderId: "crosses",
        rule: "4702(b)(3)(A)",
        message: expect.stringContaining("not to cross PCX's offer of 10.99"),
      },
    ]);
    expect(market.all("displayed")).toEqual([]);
  });

  it("takes without trading through", () => {
    const market = offeredAt("11.00")
      .buy("at", 100, "10.90")
      .buy("under", 100, "10.89")
      .sell("s", 200, "10.85", hidden());
    expect([market.trades(), market.asks()]).toEqual([["at/s 100 @ 10.90"], ["s 100 @ 10.90 hidden"]]);
  });

  it.each(["08:00:00", "17:00:00"])("is not adjusted at %s", (time) => {
    const market = marketAt(time).away("10.90", "11.00").buy("b", 100, "11.02", hidden()).away("10.90", "10.99");
    expect(market.bids()).toEqual(["b 100 @ 11.02 hidden"]);
  });
});

describe("a Non-Displayed order through RASH, QIX or FIX (4702(b)(3)(B))", () => {
  it("backs away from an offer that crosses it, with a new time stamp", () => {
    const market = offeredAt("11.00").buy("b", 100, "11.00", hidden()).buy("later", 100, "10.99", hidden());
    expect(market.away("10.90", "10.99").bids()).toEqual(["later 100 @ 10.99 hidden", "b 100 @ 10.99 hidden"]);
  });

  it("comes back to its limit and no further", () => {
    const market = offeredAt("11.00").buy("b", 100, "11.00", hidden()).away("10.90", "10.99").away("10.90", "11.05");
    expect(market.bids()).toEqual(["b 100 @ 11.00 hidden"]);
  });
});

describe("a Non-Displayed order through OUCH or FLITE (4702(b)(3)(B))", () => {
  it.each([
    ["keep", ["b 100 @ 11.00 hidden"]],
    ["display", ["b 100 @ 11.00 hidden"]],
    ["cancel", []],
  ])("follows the choice to %s when it could come closer to its limit", (onReprice, bids) => {
    expect(offeredAt("11.00").buy("b", 100, "11.02", hidden({ onReprice })).away("10.90", "11.01").bids()).toEqual(
      bids,
    );
  });

  it("stays at its limit, whatever the choice, when the offer that its limit locked moves away", () => {
    const market = offeredAt("11.00")
      .buy("b", 100, "11.00", hidden({ onReprice: "cancel" }))
      .away("10.90", "11.01");
    expect(market.bids()).toEqual(["b 100 @ 11.00 hidden"]);
  });

  it.each(["keep", "cancel", "display"])(
    "is cancelled when an offer crosses it, though the choice be to %s",
    (onReprice) => {
      const market = offeredAt("11.00").buy("b", 100, "11.00", hidden({ onReprice })).away("10.90", "10.99");
      expect(market.all("cancelled")).toMatchObject([
        {
          quantity: 100,
          rule: "4702(b)(3)(B)",
          message: expect.stringContaining("would now cross PCX's offer of 10.99"),
        },
      ]);
    },
  );
});
