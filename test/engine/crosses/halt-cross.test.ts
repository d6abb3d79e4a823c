import { describe, expect, it } from "vitest";
import { as, clockOf, lasting, marketAt, openMarket, stampOf } from "../support/market.ts";

const displayOnly = () => openMarket().send("halt").send("resume");

describe("a halt (4120(c)(7))", () => {
  it("takes orders and cancels, and trades nothing", () => {
    const market = openMarket()
      .buy("b", 100, "10.00")
      .send("halt")
      .sell("s", 100, "9.00")
      .sell("gone", 100, "9.00")
      .cancel("gone")
      .at("15:00:00");
    expect(market.last("status")).toMatchObject({ halted: true, reason: "news", resumesAt: null });
    expect([market.trades(), market.bids(), market.asks()]).toEqual([[], ["b 100 @ 10.00"], ["s 100 @ 9.00"]]);
    expect(market.all("imbalance")).toEqual([]);
  });

  it("publishes an indicator every second of the display-only period (4753(b)(1))", () => {
    const market = openMarket()
      .send("halt")
      .buy("b", 300, "10.10")
      .sell("s", 100, "9.90")
      .send("resume")
      .at("11:00:00");
    const indicators = market.all("imbalance");
    expect([indicators.length, clockOf(indicators[0]), clockOf(indicators.at(-1))]).toEqual([
      300,
      "10:00:00",
      "10:04:59",
    ]);
    const prices = { referencePrice: "10.10", nearPrice: "10.10", farPrice: "10.10" };
    expect(indicators[0]).toMatchObject({ kind: "halt", ...prices, paired: 100, imbalance: 200, side: "buy" });
  });

  it("is extended by a minute for as long as market orders would be left", () => {
    const market = displayOnly().buy("m", 300, null, as("market")).sell("s1", 100, "10.00").at("10:06:30");
    expect(market.last("imbalance")).toMatchObject({
      referencePrice: null,
      paired: 100,
      imbalance: 200,
      market: "buy",
    });
    expect(market.sell("s2", 200, "10.05").at("11:00:00").crosses()).toEqual(["halt 300 @ 10.05 at 10:07:00"]);
  });

  it.each([
    ["10:04:55", "10.51", "10:05:00"],
    ["10:04:57", "10.50", "10:05:00"],
    ["10:04:57", "10.51", "10:06:00"],
    ["10:04:59.5", "10.51", "10:06:00"],
  ])("after a move at %s to %s ends at %s", (at, price, end) => {
    const market = displayOnly()
      .buy("b", 100, "10.00")
      .sell("s", 100, "10.00")
      .at(at)
      .buy("jump", 500, price)
      .at("11:00:00");
    expect(market.crosses()).toEqual([`halt 100 @ ${price} at ${end}`]);
  });

  it("ends at once when the operator forces it, and only a halt can end", () => {
    const market = displayOnly()
      .buy("m", 300, null, as("market"))
      .sell("s", 100, "10.00")
      .send("resume")
      .at("10:01:00")
      .send("resume", { force: true });
    expect(market.crosses()).toEqual(["halt 100 @ 10.00 at 10:01:00"]);
    expect(market.cancellations()).toEqual(["m 200 noPegPrice"]);
    expect(market.send("resume").rejections()).toEqual(["resume alreadyResuming", "resume notHalted"]);
  });

  it("ends on time once the orders that moved the price have gone", () => {
    const market = displayOnly().buy("b", 100, "10.00").sell("s", 100, "10.00").at("10:01:00.5");
    market.replace("s", { price: "12.00" }).replace("b", { price: "12.00" }).at("10:01:01.5").cancel("b").cancel("s");
    expect(market.at("10:05:00").last("status").halted).toBe(false);
  });

  it("ends on time where market orders balance but nothing gives a price", () => {
    const market = openMarket({ previousClose: undefined }).send("halt").buy("b", 100, null, as("market"));
    market.sell("s", 100, null, as("market")).send("resume").at("10:05:00");
    expect(market.cancellations()).toEqual(["b 100 noPegPrice", "s 100 noPegPrice"]);
  });

  it("starts again if the symbol is halted anew", () => {
    const market = displayOnly()
      .buy("b", 100, "10.00")
      .sell("s", 100, "10.00")
      .at("10:04:00")
      .send("halt")
      .at("11:00:00");
    expect(market.crosses()).toEqual([]);
  });

  it("leaves out the opening cross, and brings market-hours orders to its own", () => {
    const market = marketAt("09:00:00")
      .buy("moo", 100, null, as("MOO"))
      .buy("day", 100, "10.00", lasting("MDAY"))
      .sell("s", 100, "10.00");
    market.send("halt").at("09:40:00").send("resume").at("10:00:00");
    expect(market.cancellations()).toEqual(["moo 100 halted"]);
    expect(market.crosses()).toEqual(["halt 100 @ 10.00 at 09:45:00"]);
  });

  it("holds its display-only period on the next day if the system closes first", () => {
    const market = marketAt("19:58:00")
      .send("halt")
      .buy("b", 100, "10.00", lasting("SGTC"))
      .sell("s", 100, "10.00", lasting("SGTC"));
    expect(stampOf(market.send("resume").at("2026-03-03 05:00:00").last("cross"))).toBe("2026-03-03 04:05:00");
  });
});

describe("the halt cross (4753(b))", () => {
  it("allocates hidden shares last, and cancels what is left of an IOC order", () => {
    const market = displayOnly()
      .buy("dark", 100, "10.00", as("nonDisplayed"))
      .buy("ioc", 200, "10.00", lasting("SIOC"))
      .buy("lit", 100, "10.00");
    market.sell("s", 100, "10.00").at("10:05:00");
    expect(market.fills()).toEqual({ ioc: 100, s: 100 });
    expect(market.cancellations()).toEqual(["ioc 100 immediateOrCancel"]);
  });

  it("aims at the previous close if nothing has traded in market hours", () => {
    const market = marketAt("09:00:00")
      .buy("b0", 100, "10.20")
      .sell("s0", 100, "10.20")
      .at("10:00:00")
      .send("halt")
      .send("resume");
    expect(market.buy("b", 100, "10.50").sell("s", 100, "9.50").at("10:05:00").crosses()).toEqual([
      "halt 100 @ 10.00 at 10:05:00",
    ]);
  });

  it("reopens without a cross where nothing can trade", () => {
    const market = displayOnly().buy("b", 100, "9.00").at("10:05:00").sell("s", 100, "9.00");
    expect([market.crosses(), market.trades()]).toEqual([[], ["b/s 100 @ 9.00"]]);
  });
});
