import { describe, expect, it } from "vitest";
import { as, marketAt, openMarket } from "../support/market.ts";

const official = (market, kind) =>
  market
    .all("officialPrice")
    .filter((e) => e.kind === kind)
    .map((e) => `${e.price} ${e.source}`);
const closeOf = (market) => official(market.at("16:00:00"), "close");
const trade = (market, price, terms) => market.buy(`b${price}`, 100, price, terms).sell(`s${price}`, 100, price, terms);
const awaySale = (market, price) => market.send("awayTrade", { venue: "PCX", price, quantity: 100 });
const etp = (listing) => openMarket({ securityType: "etp", ...listing });

describe("the official open", () => {
  it("is the cross, or else the first sale of market hours", () => {
    expect(official(trade(marketAt("09:00:00"), "10.10", as("LOO")).at("09:30:00"), "open")).toEqual(["10.10 cross"]);
    const market = trade(marketAt("09:00:00"), "10.10").at("09:31:00");
    expect(official(trade(trade(market, "10.20"), "10.30"), "open")).toEqual(["10.20 firstSale"]);
  });
});

describe("the official close", () => {
  it("is the cross, our last sale, the consolidated last sale, or nothing", () => {
    expect(closeOf(trade(trade(openMarket(), "10.10"), "10.20", as("LOC")))).toEqual(["10.20 cross"]);
    expect(closeOf(awaySale(trade(openMarket(), "10.10"), "10.30"))).toEqual(["10.10 lastSale"]);
    expect(closeOf(awaySale(openMarket(), "10.30"))).toEqual(["10.30 consolidatedLastSale"]);
    expect(closeOf(openMarket())).toEqual([]);
  });

  it("can be given before the close, and corrected after it", () => {
    const market = openMarket().send("officialClose", { price: "10.40" }).at("16:30:00");
    expect(official(market.send("officialClose", { price: "10.50" }), "close")).toEqual([
      "10.40 operator",
      "10.50 operator",
    ]);
    expect(market.at("21:00:00").send("officialClose", { price: "10.60" }).rejections()).toEqual([
      "officialClose marketClosed",
    ]);
  });

  it("is the next day's previous close, whatever trades after hours", () => {
    const market = trade(trade(openMarket(), "20.00").at("17:00:00"), "15.00").at("2026-03-03 10:00:00");
    expect(awaySale(market, "18.01").all("shortSaleTest")).toEqual([]);
    expect(awaySale(market, "18.00").last("shortSaleTest").active).toBe(true);
  });
});

describe("an ETP without a cross, Rule 4754(b)(4)(A)", () => {
  it("closes at the mean midpoint of each second from 15:58:00 to 15:59:55", () => {
    const market = etp().away("10.00", "10.02").at("15:58:57.5").away("10.10", "10.12");
    expect(closeOf(market.at("15:59:55.5").away("10.50", "10.52"))).toEqual(["10.06 timeWeightedMidpoint"]);
  });

  it("leaves out wide and crossed quotes", () => {
    const market = etp().away("9.50", "10.50").at("15:58:30").away("9.50", "10.52").at("15:59:00");
    market.away("10.20", "10.30").away("10.40", "10.50", { venue: "BATS" });
    expect(closeOf(market)).toEqual(["10.00 timeWeightedMidpoint"]);
  });

  it("takes the consolidated last sale if it is halted or has no quotes", () => {
    const halted = awaySale(etp(), "10.30").away("10.00", "10.02").at("15:59:00").send("halt");
    expect(closeOf(halted)).toEqual(["10.30 consolidatedLastSale"]);
    expect(closeOf(awaySale(trade(etp(), "10.10"), "10.30"))).toEqual(["10.30 consolidatedLastSale"]);
  });

  it("falls back on the previous close, if it has one", () => {
    expect(closeOf(etp())).toEqual(["10.00 previousClose"]);
    expect(closeOf(etp({ previousClose: undefined }))).toEqual([]);
  });
});
