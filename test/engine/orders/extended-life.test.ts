import { describe, expect, it } from "vitest";
import { as, lasting, marketAt, quoted } from "../support/market.ts";

const melo = (more) => as("MELO", more);
const plus = (more) => as("MELOCB", more);
const midpoint = (more) => as("nonDisplayed", { peg: "midpoint", ...more });
const willing = midpoint({ midpointTradeNow: true });
const pair = (market = quoted()) => market.buy("b", 200, null, melo()).sell("s", 200, null, melo());

describe("M-ELO (4702(b)(14)(A))", () => {
  it("example: a limit of 11.02 starts its holding period only when the midpoint gets there", () => {
    const market = quoted()
      .buy("b", 100, "11.02", melo())
      .sell("s", 100, null, melo())
      .at("10:00:01")
      .away("11.00", "11.04");
    expect(market.at("10:00:01.009").trades()).toEqual([]);
    expect(market.at("10:00:01.010").trades()).toEqual(["b/s 100 @ 11.02"]);
  });
  it("holds again after a larger size", () => {
    const market = pair().at("10:00:00.005").replace("b", { quantity: 300 });
    expect(market.at("10:00:00.014").trades()).toEqual([]);
    expect(market.at("10:00:00.015").trades()).toEqual(["b/s 200 @ 11.03"]);
  });
  it("does not hold again after a smaller size or a new marking", () => {
    const market = pair().at("10:00:00.005").replace("b", { quantity: 100 }).replace("s", { side: "sellShort" });
    expect(market.at("10:00:00.010").trades()).toEqual(["b/s 100 @ 11.03"]);
  });
  it("ranks by time alone, and keeps its place while the midpoint is beyond its limit", () => {
    const market = quoted().buy("first", 100, "11.03", melo()).buy("second", 100, "11.10", melo()).at("10:00:01");
    market.away("11.02", "11.06").away("11.00", "11.06").sell("s", 100, null, melo());
    expect(market.at("10:00:02").trades()).toEqual(["first/s 100 @ 11.03"]);
  });
  it("waits until a hidden order better than the midpoint has gone, or the midpoint meets it", () => {
    const blocked = () => pair(quoted().buy("dark", 100, "11.04", as("nonDisplayed"))).at("10:00:01");
    expect(blocked().trades()).toEqual([]);
    expect(blocked().cancel("dark").trades()).toEqual(["b/s 200 @ 11.03"]);
    expect(blocked().away("11.02", "11.06").trades()).toEqual(["b/s 200 @ 11.04"]);
  });
  it("is held through a halt", () => {
    const market = pair().send("halt").at("10:01:00");
    expect(market.trades()).toEqual([]);
    market.send("resume").at("10:10:00").away("11.00", "11.06");
    expect(market.at("10:10:01").trades()).toEqual(["b/s 200 @ 11.03"]);
  });
});

describe("M-ELO attributes (4702(b)(14)(B))", () => {
  it("applies a minimum to each trade", () => {
    const market = quoted()
      .buy("b", 300, null, melo({ minQuantity: 300 }))
      .sell("small", 200, null, melo());
    expect(market.sell("large", 300, null, melo()).at("10:00:01").trades()).toEqual(["b/large 300 @ 11.03"]);
  });
  it("cancels an odd lot that is left", () => {
    const market = quoted().buy("b", 150, null, melo()).sell("s", 100, null, melo()).at("10:00:01");
    expect(market.last("cancelled")).toMatchObject({ quantity: 50, reason: "oddLot", rule: "4702(b)(14)(B)" });
  });
  it("refuses an odd lot, an IOC and an order after the close", () => {
    const market = quoted()
      .buy("odd", 99, null, melo())
      .buy("ioc", 100, null, melo(lasting("IOC")));
    market.at("16:01:00").buy("late", 100, null, melo());
    expect(market.rejections()).toEqual(["odd invalidSize", "ioc timeInForceNotAllowed", "late outsideHours"]);
  });
  it("is held until the open, and cancelled at the close", () => {
    const market = pair(marketAt("09:00:00").away("10.00", "10.06")).buy("left", 100, null, melo(lasting("SGTC")));
    expect(market.at("09:29:59").trades()).toEqual([]);
    expect(market.at("09:30:01").trades()).toEqual(["b/s 200 @ 10.03"]);
    expect(market.at("16:00:00").last("cancelled").clientOrderId).toBe("left");
  });
});

describe("M-ELO+CB (4702(b)(15), 4703(n))", () => {
  const eligible = (more) => quoted().buy("b", 200, null, plus(more)).at("10:00:01");
  it.each([willing, as("midpointPegPostOnly", { midpointTradeNow: true })])(
    "meets %j once that has rested",
    (fields) => {
      const market = eligible().sell("s", 100, "11.00", fields);
      expect(market.at("10:00:01.009").trades()).toEqual([]);
      expect(market.at("10:00:01.010").trades()).toEqual(["b/s 100 @ 11.03"]);
    },
  );
  it("passes over a midpoint order without Midpoint Trade Now", () => {
    const market = eligible().sell("plain", 100, null, midpoint()).sell("s", 100, null, willing).at("10:00:02");
    expect(market.trades()).toEqual(["b/s 100 @ 11.03"]);
    expect(market.asks()).toEqual(["plain 100 @ 11.03 hidden"]);
  });
  it("reaches the book, as a plain M-ELO does not", () => {
    expect(quoted().buy("b", 100, null, melo()).sell("s", 100, null, willing).at("10:00:01").trades()).toEqual([]);
  });
  it("waits behind a displayed odd lot that is better than the midpoint", () => {
    const market = eligible().sell("odd", 50, "11.02").sell("s", 100, null, willing).at("10:00:02");
    expect(market.trades()).toEqual([]);
    expect(market.cancel("odd").trades()).toEqual(["b/s 100 @ 11.03"]);
  });
  it("holds a midpoint order to its minimum", () => {
    expect(eligible({ minQuantity: 200 }).sell("s", 100, null, willing).at("10:00:02").trades()).toEqual([]);
  });
  it("ranks both kinds by when they became eligible", () => {
    const market = quoted()
      .sell("book", 100, null, willing)
      .at("10:00:01")
      .sell("melo", 100, null, melo())
      .at("10:00:02");
    expect(market.buy("b", 200, null, plus()).at("10:00:03").trades()).toEqual([
      "b/book 100 @ 11.03",
      "b/melo 100 @ 11.03",
    ]);
  });
  it("cites its own paragraph or the M-ELO's when it is refused", () => {
    expect(quoted().buy("b", 99, null, plus()).last("rejected").rule).toMatch(/^4702\(b\)\(1[45]\)/);
  });
});
