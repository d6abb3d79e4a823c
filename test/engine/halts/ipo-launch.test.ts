import { describe, expect, it } from "vitest";
import { as, clockOf, marketAt } from "../support/market.ts";

function offering(listing = {}, reason = "ipo") {
  return marketAt("04:00:00", { previousClose: undefined, ...listing })
    .send("halt", { reason, price: "20.00", underwriter: "UNDW" })
    .at("10:00:00");
}
const displayOnly = (...terms) =>
  offering(...terms)
    .buy("b", 100, "22.00")
    .sell("s", 100, "18.00")
    .send("resume");
const preLaunch = (...terms) => displayOnly(...terms).at("10:10:00");
const act = (market, action, more) => market.send("ipo", { mpid: "UNDW", action, ...more });

describe("a first pricing (4120(c)(8) and (9))", () => {
  it.each(["ipo", "directListing"])("takes %s through ten minutes of display and a pre-launch period", (reason) => {
    const market = act(displayOnly({}, reason).at("10:09:59"), "ready");
    expect(market.last("status")).toMatchObject({ code: "IPOQ", period: "displayOnly" });
    expect(market.at("10:30:00").last("status")).toMatchObject({ period: "preLaunch", resumesAt: null });
    act(act(market, "approve"), "ready");
    expect(market.last("expectedPrice")).toMatchObject({ mpid: "UNDW", price: "20.00" });
    expect(act(market, "approve").crosses()).toEqual(["ipo 100 @ 20.00 at 10:30:00"]);
    expect(market.rejections()).toEqual(["ipo notPreLaunch", "ipo noExpectedPrice"]);
    expect(market.last("officialPrice")).toMatchObject({ kind: "open", price: "20.00" });
  });

  it.each([
    ["buy", "20.25", { upperBand: "0.25" }, []],
    ["buy", "20.26", { upperBand: "0.25", lowerBand: "0.50" }, ["ipo priceValidation"]],
    ["sell", "19.75", { lowerBand: "0.25" }, []],
    ["sell", "19.74", { lowerBand: "0.25", upperBand: "0.50" }, ["ipo priceValidation"]],
    ["buy", "20.01", {}, ["ipo priceValidation"]],
    ["buy", "20.01", { upperBand: "0.51" }, ["ipo invalidPriceBand"]],
  ])("tests a late %s at %s against %o", (side, price, bands, rejections) => {
    const market = act(preLaunch(), "ready")[side]("late", 50, price);
    market.cancel(side === "buy" ? "b" : "s").replace("late", { quantity: 500 });
    expect(act(market, "approve", bands).rejections()).toEqual(rejections);
    expect(market.last("status").halted).toBe(rejections.length > 0);
  });

  it("begins again while market orders would be left", () => {
    const market = act(preLaunch(), "ready").buy("m", 300, null, as("market"));
    act(act(market, "ready").sell("more", 300, "20.00"), "approve");
    expect(market.rejections()).toEqual(["ipo marketOrderImbalance", "ipo noExpectedPrice"]);
    expect(act(act(market, "ready"), "approve").crosses()).toEqual(["ipo 400 @ 20.00 at 10:10:00"]);
  });

  it("obeys only the underwriter and the operator", () => {
    const market = act(preLaunch(), "ready", { mpid: "BUYR" }).send("ipo", { action: "ready" });
    expect([market.rejections(), market.all("expectedPrice").length]).toEqual([["ipo roleNotAllowed"], 1]);
  });

  it("keeps its orders when postponed, and needs a new display-only period", () => {
    const market = act(act(preLaunch(), "ready"), "postpone");
    expect(market.last("status")).toMatchObject({ halted: true, code: "IPO1", period: null });
    act(market.at("11:00:00").send("resume").at("11:10:00"), "approve");
    expect(market.rejections()).toEqual(["ipo noExpectedPrice"]);
    expect(act(act(market, "ready"), "approve").crosses()).toEqual(["ipo 100 @ 20.00 at 11:10:00"]);
  });

  it("is postponed by the end of the day", () => {
    const market = offering().send("resume").at("20:00:00");
    expect(market.last("status")).toMatchObject({ halted: true, code: "IPO1", period: null });
  });

  it("cannot launch while the market is halted", () => {
    const market = act(act(preLaunch().send("circuitBreaker", { level: 1 }), "ready"), "approve");
    expect(market.rejections()).toEqual(["ipo halted"]);
    expect(act(market.at("10:25:00"), "approve").crosses()).toEqual(["ipo 100 @ 20.00 at 10:25:00"]);
  });

  it("is only for a symbol listed here", () => {
    expect(act(offering({ listingMarket: "NYSE" }), "ready").rejections()).toEqual([
      "halt invalidHalt",
      "ipo noOffering",
    ]);
  });
});

describe("an IPO in 2006 (4120(b)(7))", () => {
  it("crosses by itself, up to 15 seconds after 15 minutes of display", () => {
    const market = displayOnly({ rulebook: "2006" });
    expect(market.at("10:15:00").crosses()).toEqual([]);
    expect(market.at("10:15:15").last("cross")).toMatchObject({ kind: "ipo", price: "20.00" });
  });

  it("is extended three times by five minutes, and then crosses whatever is left", () => {
    const market = displayOnly({ rulebook: "2006" }).buy("m", 300, null, as("market")).at("10:30:00");
    const extensions = market.all("status").filter(({ code }) => code === "IPOE");
    expect([extensions.map(clockOf), market.crosses()]).toEqual([["10:15:00", "10:20:00", "10:25:00"], []]);
    expect(market.at("10:30:15").fills()).toEqual({ m: 100, s: 100 });
  });

  it.each([
    ["10:14:44", "22.01", "displayOnly"],
    ["10:14:46", "22.00", "displayOnly"],
    ["10:14:46", "22.01", "extended"],
  ])("after a move at %s to %s stands in the %s period", (at, price, period) => {
    const market = displayOnly({ rulebook: "2006" }).at(at).buy("jump", 500, price).at("10:15:00");
    expect(market.last("status").period).toBe(period);
  });
});
