import { describe, expect, it } from "vitest";
import { as, lasting, marketAt, stampOf } from "../support/market.ts";

const brutAt = (at = "10:00:00", more = {}) => marketAt(at, { rulebook: "brut", ...more });
const reserve = { displayQuantity: 100 };

describe("the execution algorithm (XII.F)", () => {
  it("takes displayed shares, reserve, discretion and Hunter orders before the next price", () => {
    const market = brutAt().buy("hunter", 100, "10.02", as("hunter"));
    market.buy("discretion", 100, "10.00", { discretionPrice: "10.02" }).buy("next", 100, "10.01");
    market.buy("reserve", 300, "10.02", reserve).buy("shown", 100, "10.02").sell("s", 700, "10.01");
    expect(market.trades()).toEqual([
      "reserve/s 100 @ 10.02",
      "shown/s 100 @ 10.02",
      "reserve/s 100 @ 10.02",
      "reserve/s 100 @ 10.02",
      "discretion/s 100 @ 10.02",
      "hunter/s 100 @ 10.02",
      "next/s 100 @ 10.01",
    ]);
  });

  it("decrements the reserve first, so that the displayed shares stay first in line", () => {
    const market = brutAt().buy("a", 300, "10.00", reserve).buy("b", 100, "10.00").sell("s", 100, "10.00");
    expect(market.bids()).toEqual(["a 100 @ 10.00", "b 100 @ 10.00", "a 100 @ 10.00 hidden"]);
    expect(market.sell("t", 100, "10.00").bids()).toEqual(["a 100 @ 10.00", "b 100 @ 10.00"]);
  });

  it("uses discretion only as far as is needed", () => {
    const market = brutAt().buy("b", 300, "10.00", { discretionPrice: "10.03" });
    market.sell("s", 100, "10.02", lasting("IOC")).sell("t", 100, "9.90").sell("u", 100, "10.04");
    expect(market.trades()).toEqual(["b/s 100 @ 10.02", "b/t 100 @ 10.00"]);
  });

  it("finds a Discretionary order after a restore", () => {
    const market = brutAt().buy("b", 100, "10.00", { discretionPrice: "10.03" }).restored();
    expect(market.sell("s", 100, "10.02", lasting("IOC")).trades()).toEqual(["b/s 100 @ 10.02"]);
  });

  it("takes reserves by time, ahead of a Hunter order that came between them", () => {
    const market = brutAt().buy("a", 200, "10.00", reserve).buy("hunter", 100, "10.00", as("hunter"));
    market.buy("b", 200, "10.00", reserve).sell("s", 500, "10.00");
    expect(market.trades().map((trade) => trade.split("/")[0])).toEqual(["a", "b", "a", "b", "hunter"]);
  });

  it("takes discretion by time, whatever the displayed price, and not once the order has gone", () => {
    const [market, range] = [brutAt(), { discretionPrice: "10.05" }];
    market.buy("gone", 100, "10.03", range).buy("low", 100, "10.00", range).buy("high", 100, "10.02", range);
    market.cancel("gone").sell("s", 300, "10.05", lasting("IOC"));
    expect(market.trades()).toEqual(["low/s 100 @ 10.05", "high/s 100 @ 10.05"]);
  });

  it.each([
    ["some have discretion", (market) => market.buy("discretion", 100, "9.00", { discretionPrice: "9.10" })],
    ["they cross another market's quote", (market) => market.away("9.00", "9.50")],
  ])("reads no order behind those that trade, though %s", (_, prepare) => {
    const market = prepare(brutAt()).buy("first", 200, "10.00", reserve).buy("deep", 100, "9.90");
    market.buy("hunter", 100, "10.00", as("hunter")).buy("next", 100, "10.00", as("hunter"));
    const seen = new Set();
    for (const piece of [...market.exchange.engines.get("ABCD").market.continuous.bids.pieces()]) {
      const { order } = piece;
      Object.defineProperty(piece, "order", { get: () => seen.add(order.clientOrderId) && order });
    }
    market.sell("s", 300, "10.00");
    expect([...seen]).toEqual(["first", "hunter"]);
  });
});

describe("order types (XII.C)", () => {
  it("displays a To Brut order at its limit, and never routes it", () => {
    const market = brutAt().away("9.90", "10.00").buy("b", 100, "10.01");
    expect([market.bids(), market.routes()]).toEqual([["b 100 @ 10.01"], []]);
  });

  it("stops a market order at its limit, if it has one, and rests none", () => {
    const market = brutAt("08:30:00").sell("s", 100, "10.00").sell("t", 100, "10.50");
    market.buy("b", 200, "10.10", as("market")).buy("c", 200, null, as("market"));
    expect(market.trades()).toEqual(["b/s 100 @ 10.00", "c/t 100 @ 10.50"]);
    expect(market.cancellations()).toEqual(["b 100 immediateOrCancel", "c 100 immediateOrCancel"]);
  });

  it("lets only an Agency Away order take a price worse than another market's", () => {
    const market = brutAt().away("9.90", "10.00").sell("s", 100, "10.05");
    market.buy("b", 100, "10.05").buy("away", 100, "10.05", as("agencyAway"));
    expect([market.cancellations(), market.trades()]).toEqual([["b 100 protectedQuote"], ["away/s 100 @ 10.05"]]);
  });

  it("keeps Agency Away for Nasdaq's symbols", () => {
    const market = brutAt("10:00:00", { listingMarket: "NYSE" }).buy("b", 100, "10.00", as("agencyAway"));
    expect(market.rejections()).toEqual(["b notInEdition"]);
  });

  it("keeps a Principal Inside Only order inside the NBBO, taking or resting", () => {
    const market = brutAt("08:30:00").away("9.90", "10.02").sell("s", 100, "10.05");
    expect(market.buy("b", 100, "10.05", as("principalInsideOnly")).bids()).toEqual(["b 100 @ 10.02"]);
    expect(market.away("9.90", "10.00").sell("t", 100, "9.95").trades()).toEqual(["b/t 100 @ 10.00"]);
  });

  it("rejects a Post Only order that Brut displays a match for, and moves one behind another market", () => {
    const market = brutAt().away("9.90", "10.02").sell("s", 100, "10.05");
    market.buy("b", 100, "10.05", as("postOnly")).buy("c", 100, "10.03", as("postOnly"));
    expect([market.rejections(), market.bids()]).toEqual([["b wouldLock"], ["c 100 @ 10.01"]]);
  });

  it("judges a Post Only order that waited when it comes into force", () => {
    const market = brutAt("07:00:00").sell("s", 100, "10.00").buy("b", 100, "10.00", as("postOnly")).at("08:00:00");
    expect([market.trades(), market.cancellations()]).toEqual([[], ["b 100 wouldLock"]]);
  });

  it.each([
    ["NASDAQ", "9.96"],
    ["NYSE", "9.98"],
  ])("pegs a symbol of %s at %s", (listingMarket, price) => {
    const market = brutAt("10:00:00", { listingMarket }).away("9.98", "10.05");
    market.away("9.95", "10.05", { venue: "NASDAQ" }).buy("b", 100, "11.00", { peg: "primary" });
    expect(market.away("9.96", "10.05", { venue: "NASDAQ" }).bids()).toEqual([`b 100 @ ${price}`]);
  });

  it("refuses what Brut does not have", () => {
    const market = brutAt().buy("a", 100, null, as("MOC")).buy("b", 100, "10.00", { route: "SCAN" });
    market.buy("c", 100, "10.00", { route: "CROSS", peg: "primary" }).send("quote", { mpid: "MMMM", bid: "9.00" });
    expect(market.rejections()).toEqual([
      "a notInEdition",
      "b notInEdition",
      "c contradictoryAttributes",
      "quote notInEdition",
    ]);
  });
});

describe("in a halt", () => {
  const halted = () => brutAt().send("halt");
  const reopened = (market) => market.send("resume").at("10:10:00");

  it("a market order waits for the cross, and what is left of it is cancelled", () => {
    const market = reopened(halted().sell("s", 100, "10.00").buy("b", 300, null, as("market")));
    expect([market.trades(), market.cancellations()]).toEqual([["b/s 100 @ 10.00"], ["b 200 immediateOrCancel"]]);
  });

  it("a Principal Inside Only order moves back, so that the cross does not fill it outside the NBBO", () => {
    const market = halted().sell("s", 100, "10.00").buy("b", 100, "10.10", as("principalInsideOnly"));
    reopened(market.away("9.90", "9.95"));
    expect([market.trades(), market.bids()]).toEqual([[], ["b 100 @ 9.95"]]);
  });

  it("one that is IOC is cancelled", () => {
    const market = halted().away("9.90", "9.95").sell("s", 100, "10.00");
    reopened(market.buy("b", 100, "10.10", as("principalInsideOnly", lasting("IOC"))));
    expect([market.trades(), market.cancellations()]).toEqual([[], ["b 100 immediateOrCancel"]]);
  });
});

describe("hours and times-in-force (XII.D, XIV)", () => {
  const ends = (market) => market.all("cancelled").map((event) => `${event.clientOrderId} ${stampOf(event)}`);

  it("takes orders from 6:30, and holds even an IOC until 8:00", () => {
    const market = brutAt("06:29:59").buy("early", 100, "10.00").at("06:30:00");
    market.sell("s", 100, "10.00", lasting("DAY")).buy("b", 100, "10.00", lasting("IOC")).at("07:59:59");
    expect([market.rejections(), market.trades()]).toEqual([["early marketClosed"], []]);
    expect(market.at("08:00:00").trades()).toEqual(["b/s 100 @ 10.00"]);
  });

  it("ends each order at its time, and holds no cross", () => {
    const market = brutAt("2026-03-02 09:00:00");
    for (const name of ["DAY", "GTC", "GTX", "GTCO"]) market.buy(name, 100, "10.00", lasting(name));
    market.buy("span", 100, "10.00", lasting("GTT", { expireAfterSeconds: 1800 }));
    market.buy("time", 100, "10.00", lasting("GTT", { expireAt: "14:00:00" }));
    market.buy("date", 100, "10.00", lasting("GTCO", { expireDate: "2026-03-03" })).at("2026-03-04 10:00:00");
    expect(ends(market)).toEqual([
      "span 2026-03-02 09:30:00",
      "time 2026-03-02 14:00:00",
      "DAY 2026-03-02 16:00:00",
      "GTC 2026-03-02 16:00:00",
      "GTX 2026-03-02 20:00:00",
      "date 2026-03-03 16:00:00",
    ]);
    expect([market.bids(), market.crosses(), market.all("imbalance")]).toEqual([["GTCO 100 @ 10.00"], [], []]);
  });

  it("after 16:00 refuses DAY and GTC, and executes no GTCO order", () => {
    const market = brutAt("16:30:00").sell("s", 100, "10.00", lasting("GTX"));
    for (const name of ["DAY", "GTC", "GTCO"]) market.buy(name, 100, "10.00", lasting(name));
    expect([market.rejections(), market.trades()]).toEqual([["DAY outsideHours", "GTC outsideHours"], []]);
  });

  it("holds an EFT order until its time", () => {
    const market = brutAt()
      .sell("s", 100, "10.00")
      .buy("b", 100, "10.00", lasting("EFT", { effectiveAt: "15:00" }));
    expect(market.at("14:59:59").trades()).toEqual([]);
    expect(market.at("15:00:00").trades()).toEqual(["b/s 100 @ 10.00"]);
  });

  it.each([
    [lasting("GTT"), "GTT needs either"],
    [lasting("GTT", { expireAt: "11:00:00", expireAfterSeconds: 5 }), "GTT needs either"],
    [lasting("EFT"), "EFT needs an effectiveAt"],
    [lasting("EFT", { effectiveAt: "20:00" }), "EFT needs an effectiveAt"],
    [lasting("GTX", { effectiveAt: "15:00" }), "effectiveAt is for EFT"],
    [lasting("GTCO", { expireDate: "2001-01-02" }), "already passed"],
  ])("refuses %j", (terms, words) => {
    expect(brutAt().buy("b", 100, "10.00", terms).last("rejected").message).toContain(words);
  });
});
