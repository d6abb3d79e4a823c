import { describe, expect, it } from "vitest";
import { as, clockOf, lasting, marketAt, openMarket } from "./support/market.ts";

const in2006 = (at = "10:00:00", more = {}) => marketAt(at, { rulebook: "2006", ...more });
const in2004 = (at, more = {}) => marketAt(at, { rulebook: "2004", ...more });

it("marks trades outside market hours with .T, and not the crosses (4752(b)(4))", () => {
  const market = marketAt("08:00:00").buy("a", 100, "10.00").sell("b", 100, "10.00");
  market.buy("c", 100, "10.00", as("LOO")).sell("d", 100, "10.00", as("LOO"));
  market.buy("e", 100, "10.00", as("LOC")).sell("f", 100, "10.00", as("LOC"));
  market.at("17:00:00").buy("g", 100, "10.00").sell("h", 100, "10.00");
  expect(market.all("trade").map(({ modifier }) => modifier)).toEqual([".T", null, null, ".T"]);
});

it("opens a symbol without a cross in time priority (4752(c))", () => {
  const market = marketAt("09:00:00", { crosses: false }).buy("moo", 100, null, as("MOO"));
  market.buy("b", 100, "10.05", lasting("MDAY")).sell("s", 100, "10.00", lasting("MDAY")).at("09:30:00");
  expect([market.rejections(), market.crosses(), market.trades()]).toEqual([["moo noCross"], [], ["b/s 100 @ 10.05"]]);
});

describe("the 2006 edition", () => {
  it("takes orders from 7:00 (4756(a)(3))", () => {
    const market = in2006("06:59:59").buy("early", 100, "10.00").at("07:00:00").buy("b", 100, "10.00");
    expect([market.rejections(), market.bids()]).toEqual([["early marketClosed"], ["b 100 @ 10.00"]]);
  });

  it("hides a Price to Comply order that would lock, and leaves it there (4751(f)(7))", () => {
    const market = in2006().away("9.90", "10.00").buy("b", 100, "10.02").away("9.90", "10.05");
    expect(market.bids()).toEqual(["b 100 @ 10.00 hidden"]);
    market.away("9.90", "9.99");
    expect(market.last("cancelled").message).toBe("cancelled, as it would now cross PCX's offer of 9.99 (4751(f)(7))");
  });

  it("displays a Price to Comply Post order a tick behind, and never routes it (4751(f)(8))", () => {
    const market = in2006()
      .away("9.90", "10.00")
      .buy("b", 100, "10.02", as("priceToComplyPost", { role: "orderEntry" }));
    market.away("9.90", "10.05").buy("routed", 100, "9.00", as("priceToComplyPost", { route: "SCAN" }));
    expect([market.bids(), market.rejections()]).toEqual([["b 100 @ 9.99"], ["routed attributeNotAllowed"]]);
    expect(openMarket().buy("b", 100, "10.00", as("priceToComplyPost")).rejections()).toEqual(["b notInEdition"]);
  });

  it("has no Post-Only order, midpoint peg or Limit Order Protection", () => {
    const market = in2006().sell("s", 100, "10.00").buy("post", 100, "9.00", as("postOnly"));
    market.buy("mid", 100, null, { peg: "midpoint" }).buy("b", 100, "20.00");
    expect([market.rejections(), market.trades()]).toEqual([
      ["post notInEdition", "mid notInEdition"],
      ["b/s 100 @ 10.00"],
    ]);
  });

  it("displays a peg with an offset, and follows our own inside (4751(f)(4))", () => {
    const market = in2006().buy("b", 100, "10.00").buy("peg", 100, null, { peg: "primary", pegOffset: "0.01" });
    expect(market.bids()).toEqual(["peg 100 @ 10.01", "b 100 @ 10.00"]);
  });

  it("takes a minimum quantity only with IOC, and in any size (4751(f)(5))", () => {
    const market = in2006().sell("s", 140, "10.00").buy("day", 200, "10.00", { minQuantity: 100 });
    market.buy("ioc", 200, "10.00", lasting("SIOC", { minQuantity: 150 }));
    expect([market.rejections(), market.cancellations()]).toEqual([
      ["day invalidMinimum"],
      ["ioc 200 minimumQuantity"],
    ]);
  });

  it("uses discretion on displayed shares or after a trade in its range, not on hidden ones (4751(f)(1))", () => {
    const market = in2006()
      .sell("dark", 300, "10.02", as("nonDisplayed"))
      .buy("b", 100, "10.00", { discretionPrice: "10.03" });
    expect(market.trades()).toEqual([]);
    expect(market.buy("other", 100, "10.02").trades()).toEqual(["other/dark 100 @ 10.02", "b/dark 100 @ 10.02"]);
  });

  it("treats a GTMC order after the close as SIOC (4751(h)(8))", () => {
    expect(in2006("16:30:00").buy("b", 100, "10.00", lasting("GTMC")).cancellations()).toEqual([
      "b 100 immediateOrCancel",
    ]);
  });

  it("closes entry at 15:50, lets an error be cancelled until 15:55, and lets an IO order grow (4754(a))", () => {
    const market = in2006("15:00:00")
      .buy("moc", 100, null, as("MOC"))
      .buy("loc", 100, "10.00", as("LOC"))
      .sell("io", 100, "10.00", as("IO"));
    market.at("15:50:00").buy("late", 100, "10.00", as("LOC")).replace("loc", { quantity: 50, errorCorrection: true });
    market.replace("io", { quantity: 200 }).replace("io", { price: "9.99" }).cancel("moc", { errorCorrection: true });
    market.at("15:55:00").cancel("loc", { errorCorrection: true });
    expect(market.rejections()).toEqual([
      "late tooLateForCross",
      "loc frozenForCross",
      "io frozenForCross",
      "loc frozenForCross",
    ]);
    expect([market.cancellations(), market.last("replaced").quantity]).toEqual([["moc 100 requested"], 200]);
  });

  it("publishes an indicator every five seconds, whose reference price pairs the book too (4754(a)(7), (b)(1))", () => {
    const market = in2006("15:00:00")
      .buy("bid", 100, "9.99")
      .sell("ask", 300, "10.01")
      .buy("moc", 500, null, as("MOC"))
      .at("15:50:10");
    expect(market.all("imbalance").map(clockOf)).toEqual(["15:50:00", "15:50:05", "15:50:10"]);
    expect(market.last("imbalance")).toMatchObject({ referencePrice: "10.01", paired: 300, imbalance: 200 });
  });
});

describe("the 2004 edition", () => {
  it("wakes orders at 9:25, and executes those that would lock only once the others stand (4704(b))", () => {
    const market = in2004("08:00:00")
      .sell("s1", 100, "10.05")
      .buy("b", 100, "10.10")
      .sell("s2", 100, "10.02")
      .at("09:25:00");
    expect([market.trades(), market.last("trade").modifier]).toEqual([["b/s2 100 @ 10.02"], ".T"]);
  });

  it("opens a symbol without a cross through the queue, market and IOC orders included (4704(c))", () => {
    const market = in2004("09:00:00", { crosses: false }).buy("market", 100, null, as("market", lasting("MIOC")));
    market.buy("ioc", 100, "9.00", lasting("MIOC")).sell("s", 100, "10.05", lasting("MDAY")).at("09:30:00");
    expect([market.trades(), market.cancellations()]).toEqual([
      ["market/s 100 @ 10.05"],
      ["ioc 100 immediateOrCancel"],
    ]);
  });

  it("ignores the other markets", () => {
    expect(in2004("10:00:00").away("9.90", "10.00").buy("b", 100, "10.02").bids()).toEqual(["b 100 @ 10.02"]);
  });

  it("holds the opening cross near the mean price of the last five seconds", () => {
    const market = in2004("09:00:00")
      .buy("moo", 200, null, as("MOO"))
      .sell("near", 100, "10.50", as("LOO"))
      .sell("far", 100, "12.00", as("LOO"));
    market.at("09:29:56").buy("b", 100, "10.00").sell("s", 100, "10.00").at("09:30:00");
    expect(market.crosses()).toEqual(["open 100 @ 10.50 at 09:30:00"]);
  });

  it("takes on-close orders from the open, and ranks IO orders with the reserve", () => {
    const market = in2004("09:00:00")
      .buy("early", 100, null, as("MOC"))
      .at("10:00:00")
      .sell("io", 100, "10.00", as("IO"));
    market.sell("loc", 100, "10.00", as("LOC")).buy("moc", 100, null, as("MOC")).at("16:00:00");
    expect([market.rejections(), market.trades()]).toEqual([["early outsideHours"], ["moc/loc 100 @ 10.00"]]);
  });
});
