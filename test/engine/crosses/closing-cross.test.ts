import { describe, expect, it } from "vitest";
import { as, clockOf, lasting, openMarket } from "../support/market.ts";

const quoted = (ask = "10.02", listing = {}) => openMarket(listing).buy("bid", 100, "9.98").sell("offer", 100, ask);
const [MOC, LOC, IO] = [as("MOC"), as("LOC"), as("IO")];

describe("the closing price (4754(b)(2))", () => {
  it("(B) leaves the least imbalance, at a price that nobody entered", () => {
    const market = openMarket()
      .buy("high", 200, "10.10", LOC)
      .buy("low", 300, "10.06", LOC)
      .sell("s", 200, "10.00", LOC);
    expect(market.at("16:00:00").crosses()).toEqual(["close 200 @ 10.07 at 16:00:00"]);
  });

  it("(C) prefers an entered price at which shares are left", () => {
    const market = quoted().buy("b", 300, "10.01", LOC).sell("s", 200, "9.99", LOC);
    expect(market.at("16:00:00").crosses()).toEqual(["close 200 @ 10.01 at 16:00:00"]);
  });

  it("(D) aims at the previous close where there is no inside and no sale", () => {
    const market = openMarket().buy("b", 100, "10.50", LOC).sell("s", 100, "9.50", LOC);
    expect(market.at("16:00:00").crosses()).toEqual(["close 100 @ 10.00 at 16:00:00"]);
  });

  it("(E) takes its threshold from the listing's settings", () => {
    const market = quoted("10.02", { settings: { crossThreshold: { percent: 1, minimum: "0.01" } } });
    market.buy("b", 1000, null, MOC).sell("near", 100, "10.12", LOC).sell("far", 800, "10.13", LOC);
    expect(market.at("16:00:00").crosses()).toEqual(["close 200 @ 10.12 at 16:00:00"]);
  });

  it("is found among two billion ticks by their few levels", () => {
    const market = openMarket({ previousClose: "77777.77" })
      .buy("b", 100, "199999.99", LOC)
      .sell("s", 100, "0.0001", LOC);
    expect(market.at("16:00:00").crosses()).toEqual(["close 100 @ 77777.77 at 16:00:00"]);
  });

  it("lets a market-hours order trade in the cross before it expires", () => {
    const market = openMarket().buy("day", 300, "10.00", lasting("MDAY")).sell("moc", 100, null, MOC).at("16:00:00");
    expect(market.fills()).toEqual({ day: 100, moc: 100 });
    expect(market.cancellations()).toEqual(["day 200 expired"]);
  });
});

describe("cut-offs (4702(b)(11) to (13))", () => {
  it.each([
    ["MOC", null, "15:54:59.999", "15:55:00"],
    ["LOC", "10.00", "15:57:59.999", "15:58:00"],
    ["IO", "10.00", "15:59:59.999", "16:00:00"],
  ])("take %s orders until the last moment", (orderType, price, last, late) => {
    const market = quoted().sell("first", 100, null, MOC).at(last).buy("last", 100, price, { orderType });
    expect(market.at(late).buy("late", 100, price, { orderType }).rejections()).toEqual(["late tooLateForCross"]);
  });

  it.each(["MOC", "LOC", "IO"])("allow only corrections of %s orders from 15:50, and none from 15:58", (orderType) => {
    const market = quoted();
    for (const id of ["free", "mistake", "stuck"])
      market.buy(id, 100, orderType === "MOC" ? null : "10.00", { orderType });
    market.at("15:49:59").cancel("free").at("15:50:00").cancel("mistake").cancel("mistake", { errorCorrection: true });
    market.at("15:58:00").cancel("stuck", { errorCorrection: true });
    expect(market.rejections()).toEqual(["mistake frozenForCross", "stuck frozenForCross"]);
    expect(market.cancellations()).toEqual(["free 100 requested", "mistake 100 requested"]);
  });
});

describe("late LOC orders (4702(b)(12)(A))", () => {
  const twoReferences = () =>
    quoted().sell("moc", 100, null, MOC).at("15:52:00").replace("offer", { price: "10.06" }).at("15:55:00");

  it("are held to the more aggressive of the two reference prices", () => {
    const market = twoReferences()
      .buy("b", 100, "10.50", LOC)
      .sell("s", 100, "9.00", LOC)
      .buy("within", 100, "10.01", LOC);
    expect(market.all("repriced").map(({ clientOrderId, price }) => `${clientOrderId} ${price}`)).toEqual([
      "b 10.02",
      "s 10.00",
    ]);
  });

  it("are refused instead at the member's choice", () => {
    expect(
      twoReferences()
        .buy("b", 100, "10.50", as("LOC", { onReprice: "cancel" }))
        .rejections(),
    ).toEqual(["b lateOrderPrice"]);
  });

  it("are refused without a reference price", () => {
    expect(quoted().at("15:55:00").buy("b", 100, "10.00", LOC).rejections()).toEqual(["b noReferencePrice"]);
  });

  it.each([
    [300, 100, "10.01"],
    [100, 300, "10.00"],
    [100, 100, "10.01"],
  ])("round a half-cent reference with %i to buy and %i to sell to %s", (buys, sells, price) => {
    const market = quoted("10.03")
      .buy("b", buys, null, MOC)
      .sell("s", sells, null, MOC)
      .at("15:56:00")
      .buy("late", 100, "10.50", LOC);
    expect(market.last("repriced").price).toBe(price);
  });
});

describe("the closing indicator (4754(b)(1))", () => {
  it("comes every 10 seconds from 15:50 without prices, and every second from 15:55 with them", () => {
    const indicators = quoted().buy("b", 300, null, MOC).sell("s", 200, "10.00", LOC).at("16:30:00").all("imbalance");
    expect(indicators).toHaveLength(30 + 300);
    expect([0, 1, 29, 30, 31, 329].map((n) => clockOf(indicators[n]))).toEqual([
      "15:50:00",
      "15:50:10",
      "15:54:50",
      "15:55:00",
      "15:55:01",
      "15:59:59",
    ]);
    const current = { kind: "close", referencePrice: "10.00", paired: 200, imbalance: 100, side: "buy" };
    expect(indicators[29]).toMatchObject({ ...current, nearPrice: null, farPrice: null, market: null });
    expect(indicators[30]).toMatchObject({ ...current, nearPrice: "10.02", farPrice: null, market: "buy" });
  });

  it("pairs IO orders but counts no imbalance of them", () => {
    const market = quoted().buy("b", 100, null, MOC).sell("io", 900, "9.00", IO).at("15:55:00");
    expect(market.last("imbalance")).toMatchObject({ referencePrice: "10.02", paired: 100, imbalance: 0, side: null });
  });
});
