import { describe, expect, it } from "vitest";
import { as, marketAt, quoted } from "../support/market.ts";

const ATTRIBUTES = {
  reserve: { displayQuantity: 100 },
  iso: { iso: true },
  route: { route: "SCAN" },
  primary: { peg: "primary" },
  market: { peg: "market" },
  midpoint: { peg: "midpoint" },
  discretion: { discretionPrice: "10.02" },
  minimum: { minQuantity: 100 },
  cross: { cross: "open" },
  attribution: { attributable: true },
  tradeNow: { tradeNow: true },
  midpointTradeNow: { midpointTradeNow: true },
};

// A displayed type takes a minimum too, which makes it IOC (4703(e)).
describe("which attribute goes with which type", () => {
  it.each([
    [
      "4702(b)(1)(C)",
      "priceToComply",
      "reserve iso route primary market discretion minimum cross tradeNow midpointTradeNow",
    ],
    ["4702(b)(2)(C)", "priceToDisplay", "reserve iso route primary market discretion minimum cross attribution"],
    [
      "4702(b)(3)(C)",
      "nonDisplayed",
      "iso route primary market midpoint discretion minimum cross tradeNow midpointTradeNow",
    ],
    ["4702(b)(4)(C)", "postOnly", "iso minimum cross attribution tradeNow midpointTradeNow"],
    ["4702(b)(5)(C)", "midpointPegPostOnly", "midpoint minimum tradeNow midpointTradeNow"],
    ["4702(b)(6)(B)", "supplemental", ""],
    ["4702(b)(7)(B)", "marketMakerPeg", "cross attribution"],
    ["4702(b)(8)(B)", "MOO", ""],
    ["4702(b)(9)(B)", "LOO", ""],
    ["4702(b)(10)(B)", "OIO", ""],
    ["4702(b)(11)(B)", "MOC", ""],
    ["4702(b)(12)(B)", "LOC", ""],
    ["4702(b)(13)(B)", "IO", ""],
    ["4702(b)(14)(B)", "MELO", "minimum"],
    ["4702(b)(15)", "MELOCB", "minimum"],
  ])("%s: %s", (_rule, type, allowed) => {
    const isTaken = (fields) => {
      const market = marketAt(["MOO", "LOO", "OIO"].includes(type) ? "09:00:00" : "10:00:00").away("10.00", "10.06");
      return (
        market.buy("b", 500, type.startsWith("MO") ? null : "10.00", as(type, fields)).all("accepted").length === 1
      );
    };
    expect(isTaken({})).toBe(true);
    expect(
      Object.keys(ATTRIBUTES)
        .filter((name) => isTaken(ATTRIBUTES[name]))
        .join(" "),
    ).toBe(allowed);
  });
  it("names the type and the attribute that it cannot have", () => {
    expect(
      quoted()
        .buy("b", 100, "11.00", as("postOnly", { route: "SCAN" }))
        .last("rejected"),
    ).toMatchObject({
      reason: "attributeNotAllowed",
      rule: "4702(b)(4)",
      message: expect.stringContaining("a Post-Only order cannot have route"),
    });
  });
});

describe("contradictory orders", () => {
  it.each([
    [{ pegOffset: "0.01" }, "4703(d)", "pegOffset needs peg"],
    [{ peg: "midpoint", pegOffset: "0.01" }, "4703(d)", "takes no offset"],
    [{ minQuantityEach: true }, "4703(e)", "needs minQuantity"],
    [{ minQuantity: 100, route: "SCAN" }, "4703(e)", "cannot go with route"],
    [{ minQuantity: 100, cross: "close" }, "4703(e)", "cannot go with cross"],
    [{ discretionOffset: "0.01" }, "4703(g)", "needs discretionPeg"],
    [{ displayRange: 100 }, "4703(h)", "needs displayQuantity"],
    [{ iso: true, route: "SCAN" }, "4703(j)", "cannot go with route"],
    [{ peg: "primary", onReprice: "keep" }, "4702(b)(1)", "OUCH"],
    [{ discretionPrice: "11.02", onReprice: "cancel" }, "4702(b)(1)", "OUCH"],
    [{ displayQuantity: 100, onReprice: "keep" }, "4702(b)(1)", "OUCH"],
  ])("refuses %j under %s", (fields, rule, words) => {
    const rejected = quoted().buy("b", 500, "11.00", fields).last("rejected");
    expect(rejected).toMatchObject({
      reason: "contradictoryAttributes",
      rule,
      message: expect.stringContaining(words),
    });
  });
  it("refuses an OUCH port's choice on a Market Maker Peg order (4702(b)(7)(A))", () => {
    expect(
      quoted()
        .buy("b", 100, "11.00", as("marketMakerPeg", { onReprice: "keep" }))
        .rejections(),
    ).toEqual(["b attributeNotAllowed"]);
  });
});
