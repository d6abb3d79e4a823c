import { describe, expect, it } from "vitest";
import { as, lasting, marketAt, offeredAt, openMarket } from "../support/market.ts";

const postOnly = (more) => as("postOnly", more);
const hidden = as("nonDisplayed");

describe("a Post-Only order on entry (4702(b)(4)(A))", () => {
  it("is posted at its limit where it locks nothing", () => {
    const market = offeredAt("11.00").buy("b", 100, "10.99", postOnly({ cancelOnLock: true }));
    expect([market.bids(), market.all("repriced")]).toEqual([["b 100 @ 10.99"], []]);
  });

  it("takes a hidden order at the protected offer, for a cent on its own limit", () => {
    const market = offeredAt("11.00").sell("s", 100, "11.00", hidden).buy("b", 100, "11.01", postOnly());
    expect(market.trades()).toEqual(["b/s 100 @ 11.00"]);
  });

  it("takes a hidden order inside the protected offer for a cent", () => {
    const market = offeredAt("11.04").sell("s", 100, "11.02", hidden).buy("b", 100, "11.03", postOnly());
    expect(market.trades()).toEqual(["b/s 100 @ 11.02"]);
  });

  it("does not take for half a cent", () => {
    const market = openMarket()
      .away("11.00", "11.03")
      .sell("s", 100, null, as("nonDisplayed", { peg: "midpoint" }))
      .buy("b", 100, "11.02", postOnly());
    expect([market.trades(), market.bids()]).toEqual([[], ["b 100 @ 11.02"]]);
  });

  it("is posted as Price to Comply against a hidden order at the protected offer", () => {
    const market = offeredAt("11.00").sell("s", 100, "11.00", hidden).buy("b", 100, "11.00", postOnly());
    expect([market.trades(), market.bids()]).toEqual([[], ["b 100 @ 11.00 shown at 10.99"]]);
  });

  it("is ranked below a displayed order at the protected offer", () => {
    const market = offeredAt("11.00").sell("s", 100, "11.00").buy("b", 100, "11.00", postOnly());
    expect(market.bids()).toEqual(["b 100 @ 10.99"]);
    expect(market.last("repriced")).toMatchObject({
      rule: "4702(b)(4)(A)",
      message: expect.stringContaining("repriced to 10.99 so as not to lock our displayed offer of 11.00"),
    });
  });

  it("is adjusted before it meets the book, if it is attributable", () => {
    const market = offeredAt("11.00")
      .sell("s", 100, "11.00")
      .buy("b", 100, "11.01", postOnly({ attributable: true }));
    expect([market.trades(), market.bids()]).toEqual([[], ["b 100 @ 10.99"]]);
  });

  it("sells to the bids that pay a cent more, and rests above the next, be it an odd lot", () => {
    const market = openMarket().buy("high", 100, "10.01").buy("at", 10, "10.00").sell("s", 200, "10.00", postOnly());
    expect([market.trades(), market.asks()]).toEqual([["high/s 100 @ 10.01"], ["s 100 @ 10.01"]]);
  });

  it("takes for a cent with IOC, and is cancelled instead of posted", () => {
    const market = openMarket()
      .sell("under", 100, "9.99")
      .sell("at", 100, "10.00")
      .buy("b", 200, "10.00", postOnly(lasting("IOC", { onReprice: "keep" })));
    expect([market.trades(), market.cancellations()]).toEqual([["b/under 100 @ 9.99"], ["b 100 immediateOrCancel"]]);
  });

  it("cannot be IOC through RASH, QIX or FIX (4702(b)(4)(C))", () => {
    const market = openMarket().buy("b", 100, "10.00", postOnly(lasting("IOC", { onReprice: "adjust" })));
    expect(market.all("rejected")).toHaveLength(1);
  });

  it.each(["08:00:00", "17:00:00"])("is bound by our book and no other market at %s", (time) => {
    const market = marketAt(time).away("10.90", "11.00").sell("s", 100, "11.03");
    market.buy("crosses", 100, "11.01", postOnly({ cancelOnLock: true })).buy("locks", 100, "11.03", postOnly());
    expect(market.bids()).toEqual(["locks 100 @ 11.02", "crosses 100 @ 11.01"]);
  });

  it.each([{ displayQuantity: 100 }, { peg: "primary" }, { discretionPrice: "10.97" }, { route: "SCAN" }])(
    "cannot have %o (4702(b)(4)(C))",
    (attribute) => {
      const market = offeredAt("11.00").buy("b", 500, "10.95", postOnly(attribute));
      expect(market.last("rejected")).toMatchObject({ reason: "attributeNotAllowed", rule: "4702(b)(4)" });
    },
  );
});

describe("the fee test below $1 (4702(b)(4)(A))", () => {
  const against = (ask, limit, listing) => openMarket(listing).sell("s", 100, ask).buy("b", 100, limit, postOnly());

  it("takes when the improvement equals the fee", () => {
    expect(against("0.4985", "0.50").trades()).toEqual(["b/s 100 @ 0.4985"]);
  });

  it("rests below the offer when the improvement falls short", () => {
    expect(against("0.4986", "0.50").bids()).toEqual(["b 100 @ 0.4985"]);
  });

  it("uses the listing's fee", () => {
    expect(against("0.4995", "0.50", { settings: { subDollarFeePercent: 0.1 } }).trades()).toEqual([
      "b/s 100 @ 0.4995",
    ]);
  });

  it("gives way to the whole cent at a limit of $1", () => {
    expect([against("0.9901", "1.00").fills(), against("0.99", "1.00").fills()]).toEqual([{}, { b: 100, s: 100 }]);
  });
});

describe("a Post-Only order that is to be cancelled, not adjusted (4702(b)(4)(A))", () => {
  const unadjusted = (more) => postOnly({ cancelOnLock: true, ...more });

  it.each([
    ["11.00", "11.05", "a protected quote"],
    ["11.05", "11.00", "an order displayed on our book"],
  ])("is cancelled with offers of %s away and %s here", (away, here, locked) => {
    const market = offeredAt(away).sell("s", 100, here).buy("b", 100, "11.00", unadjusted());
    expect(market.last("cancelled")).toMatchObject({
      reason: "wouldLock",
      rule: "4702(b)(4)(A)",
      message: expect.stringContaining(locked),
    });
  });

  it("is posted against a hidden order", () => {
    expect(offeredAt("11.04").sell("s", 100, "11.02", hidden).buy("b", 100, "11.02", unadjusted()).bids()).toEqual([
      "b 100 @ 11.02",
    ]);
  });

  it("still takes for a cent", () => {
    const market = offeredAt("11.00").sell("s", 100, "11.00").buy("b", 200, "11.01", unadjusted());
    expect([market.trades(), market.cancellations()]).toEqual([["b/s 100 @ 11.00"], ["b 100 wouldLock"]]);
  });

  it("still takes for a cent if it is attributable", () => {
    const market = offeredAt("11.00")
      .sell("s", 100, "11.00")
      .buy("b", 100, "11.01", unadjusted({ attributable: true }));
    expect(market.trades()).toEqual(["b/s 100 @ 11.00"]);
  });
});

describe("a Post-Only order after entry (4702(b)(4)(B))", () => {
  it("follows the offer up, stands when it is locked, and stops at its limit", () => {
    const market = offeredAt("11.00").buy("b", 100, "11.02", postOnly());
    expect(["11.00", "11.01", "11.00", "11.05", "11.01"].flatMap((ask) => market.away("10.90", ask).bids())).toEqual([
      "b 100 @ 11.00 shown at 10.99",
      "b 100 @ 11.01 shown at 11.00",
      "b 100 @ 11.01 shown at 11.00",
      "b 100 @ 11.02",
      "b 100 @ 11.02",
    ]);
  });

  describe.each(["08:00:00", "10:00:00", "17:00:00"])("at %s", (time) => {
    it.each([
      ["adjust", ["b 100 @ 11.00"]],
      ["keep", ["b 100 @ 10.99"]],
      ["display", ["b 100 @ 10.99"]],
      ["cancel", []],
    ])("follows the choice to %s when the order that it would lock goes", (onReprice, bids) => {
      const market = marketAt(time).sell("s", 100, "11.00").buy("b", 100, "11.00", postOnly({ onReprice }));
      expect(market.bids()).toEqual(["b 100 @ 10.99"]);
      expect(market.cancel("s").bids()).toEqual(bids);
    });
  });

  it("is cancelled by choice when the order that it would lock is executed", () => {
    const market = openMarket()
      .sell("s", 100, "11.00")
      .buy("b", 100, "11.00", postOnly({ onReprice: "cancel" }))
      .buy("taker", 100, "11.00");
    expect(market.last("cancelled")).toMatchObject({
      clientOrderId: "b",
      reason: "couldBeRepriced",
      rule: "4702(b)(4)(B)",
    });
  });

  it.each([
    ["11.00", false, "keep", ["b 100 @ 11.00 shown at 10.99"]],
    ["11.00", false, "cancel", []],
    ["11.00", false, "display", ["b 100 @ 11.00"]],
    ["11.02", false, "keep", ["b 100 @ 11.00 shown at 10.99"]],
    ["11.02", false, "cancel", []],
    ["11.02", false, "display", ["b 100 @ 11.00 shown at 10.99"]],
    ["11.00", true, "keep", ["b 100 @ 10.99"]],
    ["11.00", true, "cancel", []],
    ["11.00", true, "display", ["b 100 @ 10.99"]],
  ])(
    "with a limit of %s and attributable %s, follows the choice to %s when the offer rises",
    (limit, attributable, onReprice, bids) => {
      const market = offeredAt("11.00").buy("b", 100, limit, postOnly({ attributable, onReprice }));
      expect(market.away("10.90", "11.05").bids()).toEqual(bids);
    },
  );
});
