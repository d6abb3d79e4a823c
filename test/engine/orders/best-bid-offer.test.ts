import { describe, expect, it } from "vitest";
import { as, marketAt, openMarket } from "../support/market.ts";

const bookOf = (market) => market.send("book").last("book");

describe("our best bid and offer (4756(c)(2))", () => {
  it("are empty until odd lots make a round lot", () => {
    expect(bookOf(openMarket().buy("a", 50, "10.00").buy("b", 49, "9.99")).quote).toMatchObject({
      bid: null,
      bidSize: 0,
    });
  });

  it("are the prices at which odd lots add up to a round lot, with sizes rounded down", () => {
    const market = openMarket().buy("a", 25, "10.00").buy("b", 25, "9.99").buy("c", 225, "9.98").buy("d", 500, "9.97");
    market.sell("s", 60, "10.01").sell("t", 40, "10.03").sell("u", 500, "10.04");
    expect(bookOf(market).quote).toEqual({ bid: "9.98", bidSize: 200, ask: "10.03", askSize: 100 });
  });

  it("use the listing's round lot", () => {
    expect(bookOf(openMarket({ roundLot: 10 }).buy("b", 25, "10.00")).quote).toMatchObject({
      bid: "10.00",
      bidSize: 20,
    });
  });

  it("count a Price to Comply order at its displayed price", () => {
    const market = openMarket().away("9.90", "10.00").buy("slid", 150, "10.00").buy("lit", 50, "9.99");
    expect(bookOf(market).quote).toMatchObject({ bid: "9.99", bidSize: 200 });
  });

  it("leave out reserve, discretion and hidden orders (4756(c)(3))", () => {
    const market = openMarket()
      .buy("reserve", 900, "10.00", { displayQuantity: 100 })
      .buy("discreet", 100, "10.00", { discretionPrice: "10.05" });
    expect(bookOf(market.buy("dark", 500, "10.02", as("nonDisplayed"))).quote).toMatchObject({
      bid: "10.00",
      bidSize: 200,
    });
  });

  it("enter the NBBO only as round lots", () => {
    const market = openMarket().away("9.90", "10.10").buy("a", 60, "10.00").sell("s", 99, "10.05");
    expect(bookOf(market).nbbo).toMatchObject({ bid: "9.90", ask: "10.10" });
    expect(bookOf(market.buy("b", 40, "9.95")).nbbo).toMatchObject({ bid: "9.95", ask: "10.10" });
  });
});

describe("the book feed (4756(c)(1))", () => {
  it("shows odd lots too", () => {
    expect(openMarket().buy("b", 7, "10.00").all("displayed")).toMatchObject([{ price: "10.00", quantity: 7 }]);
  });
});

describe("a quote (4756(b))", () => {
  const quote = { mpid: "MMKR", bid: "9.99", bidSize: 100, ask: "10.01", askSize: 200 };

  it("is two attributable orders", () => {
    expect(openMarket().send("quote", quote).all("displayed")).toMatchObject([
      { side: "buy", price: "9.99", quantity: 100, attribution: "MMKR" },
      { side: "sell", price: "10.01", quantity: 200, attribution: "MMKR" },
    ]);
  });

  it.each([
    ["marketMaker", "04:00:00", 2],
    ["ecn", "10:00:00", 2],
    ["orderEntry", "10:00:00", 0],
    ["marketMaker", "03:59:59", 0],
  ])("from a %s at %s displays %i sides", (role, time, sides) => {
    expect(
      marketAt(time)
        .send("quote", { ...quote, role })
        .all("displayed"),
    ).toHaveLength(sides);
  });
});
