import { describe, expect, it } from "vitest";
import { dayOf, Engine, timeOfDay } from "../../../lib/index.ts";
import { lasting, marketAt, openMarket, stampOf } from "../support/market.ts";

describe("the trading day (4701(g))", () => {
  it("keeps New York's hours over the weekend on which the clocks change", () => {
    const market = marketAt("2026-03-06 19:00:00").at("2026-03-09 16:00:00");
    expect(market.all("status").map(({ time, phase }) => `${time.replace(".000000000", "")} ${phase}`)).toEqual([
      "2026-03-06T19:00:00-05:00 postMarket",
      "2026-03-06T20:00:00-05:00 closed",
      "2026-03-09T04:00:00-04:00 preMarket",
      "2026-03-09T09:30:00-04:00 marketHours",
      "2026-03-09T16:00:00-04:00 postMarket",
    ]);
  });

  it("takes orders from 4:00 until just before 20:00 (4756(a)(3))", () => {
    const market = marketAt("03:59:59.999999999").buy("early", 100, "10.00").at("04:00:00").buy("first", 100, "10.00");
    market.at("19:59:59.999999999").buy("last", 100, "10.00").at("20:00:00").buy("late", 100, "10.00");
    market.at("2026-03-07 10:00:00").buy("saturday", 100, "10.00");
    expect(market.rejections()).toEqual(["early marketClosed", "late marketClosed", "saturday marketClosed"]);
  });

  it("never lets time go backwards", () => {
    expect(stampOf(openMarket().buy("b", 100, "10.00", { at: "09:00:00" }).last("accepted"))).toBe(
      "2026-03-02 10:00:00",
    );
  });
});

describe("times-in-force (4703(a))", () => {
  it.each([
    ["SIOC", "2026-03-02 08:00:00"],
    ["MIOC", "2026-03-02 09:30:00"],
    ["MDAY", "2026-03-02 16:00:00"],
    ["GTMC", "2026-03-02 16:00:00"],
    ["SDAY", "2026-03-02 20:00:00"],
    ["SGTC", "2027-03-02 08:00:00"],
    ["MGTC", "2027-03-02 08:00:00"],
  ])("end %s at %s", (timeInForce, end) => {
    const market = marketAt("08:00:00").buy("b", 100, "10.00", { timeInForce }).at("2027-03-03 00:00:00");
    expect(market.all("cancelled").map(stampOf)).toEqual([end]);
  });

  it("end a SHEX order with the day at the latest, and refuse one without a time ahead", () => {
    const market = openMarket().buy("b", 100, "10.00", lasting("SHEX", { expireAt: "2026-03-04 10:00:00" }));
    market
      .buy("past", 100, "10.00", lasting("SHEX", { expireAt: "10:00:00" }))
      .buy("none", 100, "10.00", lasting("SHEX"));
    expect(market.at("2026-03-05 10:00:00").all("cancelled").map(stampOf)).toEqual(["2026-03-02 20:00:00"]);
    expect(market.rejections()).toEqual(["past invalidExpiry", "none invalidExpiry"]);
  });

  it("refuse after the close what would end with it", () => {
    const market = marketAt("16:00:00");
    for (const timeInForce of ["MDAY", "MIOC", "GTMC", "MGTC", "SDAY"])
      market.buy(timeInForce, 100, "10.00", { timeInForce });
    expect(market.rejections()).toEqual(["MDAY outsideHours", "MIOC outsideHours", "GTMC outsideHours"]);
  });

  it("keep a market-hours order out of the book until the open, and then rank it by its entry", () => {
    const market = marketAt("08:00:00")
      .buy("first", 100, "10.00")
      .buy("waits", 100, "10.00", lasting("MDAY"))
      .buy("third", 100, "10.00");
    expect(market.bids()).toEqual(["first 100 @ 10.00", "third 100 @ 10.00"]);
    expect(market.at("09:30:00").bids()).toEqual(["first 100 @ 10.00", "waits 100 @ 10.00", "third 100 @ 10.00"]);
  });

  it("carry GTC orders through the night, an MGTC order to the next opening cross", () => {
    const market = openMarket().buy("system", 100, "9.99", lasting("SGTC")).buy("hours", 100, "10.00", lasting("MGTC"));
    expect(market.at("16:00:00").bids()).toEqual(["system 100 @ 9.99"]);
    market.at("2026-03-03 05:00:00").sell("s", 200, "9.99").at("09:30:00");
    expect(market.trades()).toEqual(["system/s 100 @ 9.99", "hours/s 100 @ 9.99"]);
    expect(market.crosses()).toEqual(["open 100 @ 9.99 at 09:30:00"]);
  });
});

describe("waking", () => {
  const at = (...time) => ({ day: dayOf(2026, 3, 2), nanos: timeOfDay(...time) });
  const order = { type: "order", mpid: "BUYR", side: "buy", quantity: 100 };

  it("is asked for only when something waits on the clock", () => {
    const engine = new Engine("ABCD");
    engine.apply({ type: "list", at: at(10) });
    expect(engine.nextWake()).toBeNull();
    engine.apply({ ...order, at: at(10), clientOrderId: "day", price: 100_000 });
    expect(engine.nextWake()).toEqual(at(16));
    engine.apply({ ...order, at: at(10), clientOrderId: "close", orderType: "MOC" });
    expect(engine.nextWake()).toEqual(at(15, 50));
    engine.apply({ type: "tick", at: at(20) });
    expect(engine.nextWake()).toBeNull();
  });
});
