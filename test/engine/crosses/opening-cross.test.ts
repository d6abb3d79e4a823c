import { describe, expect, it } from "vitest";
import { as, clockOf, lasting, marketAt } from "../support/market.ts";

const quoted = (listing) => marketAt("09:00:00", listing).buy("bid", 100, "9.98").sell("offer", 100, "10.02");

describe("the opening cross (4752)", () => {
  it("takes an early market order as an MOO order, beyond its collar", () => {
    const market = quoted()
      .buy("m", 300, null, as("market", lasting("MDAY")))
      .sell("s", 200, "10.90", as("LOO"))
      .at("09:30:00");
    expect(market.crosses()).toEqual(["open 300 @ 10.90 at 09:30:00"]);
  });

  it("cancels what it leaves of an early market or IOC order", () => {
    const market = quoted()
      .sell("far", 500, "13.00")
      .buy("m", 300, null, as("market", lasting("MDAY")));
    market.buy("ioc", 100, "13.00", lasting("MIOC")).at("09:30:00");
    expect(market.cancellations()).toEqual(["m 200 crossOver", "ioc 100 crossOver"]);
  });

  it("ranks an early hidden order behind the displayed ones at its price", () => {
    const market = quoted()
      .buy("dark", 100, "9.98", as("nonDisplayed", lasting("MDAY")))
      .buy("lit", 100, "9.98");
    expect(market.sell("moo", 200, null, as("MOO")).at("09:30:00").fills()).toEqual({ bid: 100, lit: 100, moo: 200 });
  });

  it("holds a late market order until the cross is over, and refuses one that is IOC (4702(b)(8)(B))", () => {
    const market = quoted()
      .at("09:28:00")
      .buy("day", 100, null, as("market", lasting("MDAY")))
      .buy("ioc", 100, null, as("market", lasting("MIOC")));
    expect(market.at("09:30:00").all("trade")).toMatchObject([{ buy: { clientOrderId: "day" }, cross: null }]);
    expect(market.rejections()).toEqual(["ioc tooLateForCross"]);
  });

  it("counts a late market-hours order as imbalance-only, and then lets it trade (4752(a)(7))", () => {
    const market = quoted()
      .sell("moo", 300, null, as("MOO"))
      .at("09:29:00")
      .buy("late", 500, "10.05", lasting("MDAY"))
      .at("09:30:00");
    expect(market.trades()).toEqual(["bid/moo 100 @ 9.98", "late/moo 200 @ 9.98", "late/offer 100 @ 10.02"]);
    expect(market.bids()).toEqual(["late 200 @ 10.05"]);
  });

  it("suspends the cancel of a market-hours order until the cross is over", () => {
    const market = quoted()
      .buy("day", 300, "10.00", lasting("MDAY"))
      .sell("moo", 100, null, as("MOO"))
      .at("09:28:00")
      .cancel("day");
    expect(market.last("suspended")).toMatchObject({ clientOrderId: "day", request: "cancel", rule: "4752(a)(7)" });
    expect(market.cancellations()).toEqual([]);
    expect(market.at("09:30:00").fills()).toEqual({ day: 100, moo: 100 });
    expect(market.cancellations()).toEqual(["day 200 requested"]);
  });

  it("applies a suspended replace after the cross, and drops a request whose order is gone", () => {
    const market = quoted()
      .buy("gone", 100, "10.01", lasting("MDAY"))
      .buy("moved", 100, "9.90", lasting("MDAY"))
      .sell("moo", 100, null, as("MOO"));
    market.at("09:29:00").cancel("gone").replace("moved", { price: "9.99" }).at("09:30:00");
    expect(market.bids()).toEqual(["moved 100 @ 9.99", "bid 100 @ 9.98"]);
    expect(market.rejections()).toEqual([]);
  });

  it("prices an OIO order at our bid, and takes it until the cross but freezes it at 9:28 (4702(b)(10))", () => {
    const market = quoted()
      .sell("moo", 300, null, as("MOO"))
      .at("09:29:59")
      .buy("oio", 500, "11.00", as("OIO"))
      .cancel("oio");
    market.at("09:30:00").buy("after", 100, "10.00", as("OIO"));
    expect(market.trades()).toEqual(["bid/moo 100 @ 9.98", "oio/moo 200 @ 9.98"]);
    expect(market.rejections()).toEqual(["oio frozenForCross", "after tooLateForCross"]);
    expect(market.cancellations()).toEqual(["oio 300 crossOver"]);
  });

  it("never executes an imbalance-only order against the continuous book", () => {
    const market = marketAt("09:00:00")
      .sell("offer", 100, "10.00")
      .buy("oio", 500, "10.05", as("OIO"))
      .sell("loo", 200, "10.00", as("LOO"));
    expect(market.at("09:30:00").fills()).toEqual({ oio: 200, loo: 200 });
  });

  it("publishes an indicator every second from 9:28, and none without interest (4752(d)(1))", () => {
    const times = quoted().buy("moo", 100, null, as("MOO")).at("10:00:00").all("imbalance").map(clockOf);
    expect([times.length, times[0], times.at(-1)]).toEqual([120, "09:28:00", "09:29:59"]);
    expect(quoted().at("10:00:00").all("imbalance")).toEqual([]);
  });

  it("cannot cancel an on-open order in part, and ranks a smaller replacement anew (4756(a)(3))", () => {
    const market = quoted()
      .buy("a", 300, null, as("MOO"))
      .buy("b", 100, null, as("MOO"))
      .cancel("a", { quantity: 100 });
    market.replace("a", { quantity: 100 }).at("09:30:00");
    expect(market.rejections()).toEqual(["a partialCancelNotAllowed"]);
    expect(market.fills()).toEqual({ b: 100, offer: 100 });
  });
});

describe("the opening cross of 2004 (4704)", () => {
  const edition = { rulebook: "2004" };

  it("publishes every 15 seconds, and every 5 from 9:29", () => {
    const times = quoted(edition).buy("moo", 100, null, as("MOO")).at("09:29:10").all("imbalance").map(clockOf);
    expect(times).toEqual(["09:28:00", "09:28:15", "09:28:30", "09:28:45", "09:29:00", "09:29:05", "09:29:10"]);
  });

  it("checks a late LOO order against the indicator, and lets it only be improved", () => {
    const market = quoted(edition).buy("moo", 100, null, as("MOO")).at("09:28:05");
    market
      .buy("high", 100, "10.03", as("LOO"))
      .buy("near", 100, "10.01", as("LOO"))
      .sell("low", 100, "9.99", as("LOO"));
    market.replace("near", { price: "10.00" }).replace("near", { price: "10.03" }).replace("near", { price: "10.02" });
    expect(market.rejections()).toEqual([
      "high lateOrderPrice",
      "low lateOrderPrice",
      "near frozenForCross",
      "near lateOrderPrice",
    ]);
    expect(market.last("replaced").price).toBe("10.02");
  });

  it("gives late Day orders only what is left at the cross price", () => {
    const market = marketAt("09:00:00", edition).buy("b", 100, "10.00", as("LOO")).sell("s", 300, "10.00", as("LOO"));
    market
      .at("09:29:00")
      .buy("m", 100, null, as("market", lasting("MIOC")))
      .buy("late", 500, "10.50", lasting("MDAY"));
    expect(market.at("09:30:00").trades()).toEqual(["b/s 100 @ 10.00", "m/s 100 @ 10.00", "late/s 100 @ 10.00"]);
    expect(market.crosses()).toEqual(["open 300 @ 10.00 at 09:30:00"]);
  });
});
