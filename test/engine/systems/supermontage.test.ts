import { describe, expect, it } from "vitest";
import { as, lasting, marketAt } from "../support/market.ts";

const named = (mpid, more) => ({ mpid, attributable: true, ...more });

describe.each(["2003", "2004"])("order processing in %s", (rulebook) => {
  const open = () => marketAt("10:00:00", { rulebook });

  it("takes displayed shares, then reserves, then a UTP Exchange's principal interest (4710(b)(1)(B)(i))", () => {
    const market = open().send("participant", { mpid: "CHX", participation: "utpExchange" });
    market.sell("principal", 100, "10.00", named("CHX")).sell("maker", 300, "10.00", { displayQuantity: 100 });
    market.sell("agency", 100, "10.00", { mpid: "CHX" }).buy("b", 500, "10.00");
    expect(market.trades()).toEqual([
      "b/maker 100 @ 10.00",
      "b/agency 100 @ 10.00",
      "b/maker 200 @ 10.00",
      "b/principal 100 @ 10.00",
    ]);
  });

  it("allows a UTP Exchange one principal offer, and no reserve (4710(e)(2), (b)(2)(A))", () => {
    const market = open().send("participant", { mpid: "CHX", participation: "utpExchange" });
    market.sell("one", 100, "10.00", named("CHX")).sell("two", 100, "10.01", named("CHX"));
    market.sell("reserve", 300, "10.00", { mpid: "CHX", displayQuantity: 100 });
    market.send("participant", { mpid: "CHX", participation: "automatic" });
    expect(market.rejections()).toEqual([
      "two invalidQuote",
      "reserve attributeNotAllowed",
      "participant hasOpenOrders",
    ]);
  });

  const behindAnother = () =>
    open().sell("other", 100, "10.00").sell("own", 100, "10.00", { mpid: "BUYR" }).sell("worse", 100, "10.01");

  it("leaves a UTP Exchange's quote standing when it rejects one with a reserve", () => {
    const quote = { mpid: "CHX", bid: "9.90", ask: "10.10" };
    const market = marketAt("10:00:00", { rulebook }).send("participant", {
      mpid: "CHX",
      participation: "utpExchange",
    });
    market.send("quote", quote).send("quote", { ...quote, bidReserve: 500 });
    expect([market.rejections(), market.bids()]).toEqual([["quote attributeNotAllowed"], ["quote-bid-1 100 @ 9.90"]]);
  });

  it("matches a member's own quote first, but only at the best price (4710(b)(1)(B)(ii)(a))", () => {
    expect(behindAnother().buy("b", 100, "10.01").trades()).toEqual(["b/own 100 @ 10.00"]);
    expect(behindAnother().sell("best", 100, "9.99").buy("b", 100, "10.01").trades()).toEqual(["b/best 100 @ 9.99"]);
  });

  it("keeps to time priority under AIQ I", () => {
    const market = behindAnother().buy("b", 200, "10.01", { aiq: "I" });
    expect(market.trades()).toEqual(["b/other 100 @ 10.00", "b/own 100 @ 10.00"]);
  });

  it("returns an AIQ Y order when only its own interest is left, and takes no worse price", () => {
    const market = behindAnother().buy("b", 300, "10.01", { aiq: "Y" });
    expect([market.trades(), market.cancellations()]).toEqual([["b/other 100 @ 10.00"], ["b 200 selfTrade"]]);
  });

  it("honours a Y on the resting order too", () => {
    const market = open().sell("own", 100, "10.00", { mpid: "BUYR", aiq: "Y" }).buy("b", 100, "10.00");
    expect([market.cancellations(), market.asks()]).toEqual([["b 100 selfTrade"], ["own 100 @ 10.00"]]);
  });

  it("gives a preferenced order the quote and reserve of its choice, and returns the rest ((ii)(b))", () => {
    const market = open().sell("first", 100, "10.00").sell("anonymous", 100, "10.00", { mpid: "MMKR" });
    market.sell("chosen", 300, "10.00", named("MMKR", { displayQuantity: 100 }));
    market.buy("b", 500, "10.00", { preferenceTo: "MMKR" });
    expect([market.fills(), market.cancellations()]).toEqual([{ b: 300, chosen: 300 }, ["b 200 preferenced"]]);
  });

  it("returns a preferenced order whose choice is not at the best price", () => {
    const market = open().sell("best", 100, "10.00").sell("chosen", 100, "10.01", named("MMKR"));
    market.buy("b", 100, "10.01", { preferenceTo: "MMKR" }).buy("low", 100, "9.00", { preferenceTo: "MMKR" });
    expect(market.cancellations()).toEqual(["b 100 preferenced", "low 100 immediateOrCancel"]);
  });

  it("sells down to 8.99 from a bid of 10.00 ((ii)(c), first example)", () => {
    const market = open().buy("a", 100, "10.00").buy("b", 100, "8.99").buy("c", 100, "8.98");
    market.sell("s", 300, null, as("market"));
    expect([market.trades(), market.cancellations()]).toEqual([
      ["a/s 100 @ 10.00", "b/s 100 @ 8.99"],
      ["s 100 breakPrice"],
    ]);
  });

  it("buys up to 11.01 from an offer of 10.00 ((ii)(c), second example)", () => {
    const market = open().sell("a", 100, "10.00").sell("b", 100, "11.01").sell("c", 100, "11.02");
    expect(market.buy("big", 300, "12.00").trades()).toEqual(["big/a 100 @ 10.00", "big/b 100 @ 11.01"]);
    expect(market.last("cancelled").message).toContain("break price of 11.01");
  });

  it("takes no fee and no delivery with Auto-Ex, and does not trade through them ((ii)(d))", () => {
    const market = open().send("participant", { mpid: "FEES", accessFee: true });
    market.send("participant", { mpid: "ECNX", participation: "orderDelivery" });
    market.sell("fee", 100, "10.00", { mpid: "FEES" }).sell("ecn", 100, "10.00", { mpid: "ECNX" });
    market.sell("free", 100, "10.00").sell("worse", 100, "10.01").buy("b", 300, "10.01", { autoEx: true });
    expect([market.trades(), market.cancellations()]).toEqual([["b/free 100 @ 10.00"], ["b 200 autoEx"]]);
    expect(market.last("accepted").timeInForce).toBe("SIOC");
  });

  it("rejects a marketable Summary order, and such a change (4701(oo))", () => {
    const summary = { mpid: "ECNX", summary: true };
    const market = open().send("participant", { mpid: "ECNX", participation: "orderDelivery" }).sell("s", 100, "10.00");
    market.buy("locks", 100, "10.00", summary).buy("rests", 100, "9.99", summary).replace("rests", { price: "10.00" });
    expect([market.rejections(), market.bids()]).toEqual([
      ["locks marketable", "rests marketable"],
      ["rests 100 @ 9.99"],
    ]);
    expect(open().buy("b", 100, "9.00", { summary: true }).rejections()).toEqual(
      rulebook === "2004" ? ["b roleNotAllowed"] : [],
    );
  });

  it("moves a regular peg with the inside, and leaves it at its cap for good (4701(mm))", () => {
    const market = open().buy("a", 100, "10.00").buy("peg", 100, "10.02", { peg: "primary" }).buy("b", 100, "10.01");
    expect(market.bids()).toEqual(["b 100 @ 10.01", "peg 100 @ 10.01", "a 100 @ 10.00"]);
    market.buy("c", 100, "10.03").cancel("c").cancel("b").cancel("a");
    expect([market.bids(), market.last("repriced").reason]).toEqual([["peg 100 @ 10.02"], "capped"]);
  });

  it("keeps a reverse peg short of the other side, and cancels it when that is gone (4706(a)(1)(B)(7))", () => {
    const market = open().sell("s", 100, "10.05").buy("peg", 100, "11.00", { peg: "market", pegOffset: "-0.02" });
    expect(market.replace("s", { price: "10.10" }).bids()).toEqual(["peg 100 @ 10.08"]);
    expect(market.cancel("s").cancellations()).toEqual(["s 100 requested", "peg 100 noPegPrice"]);
  });

  it("refuses what the text does not offer", () => {
    const market = open().buy("b", 100, "10.00").buy("offset", 100, null, { peg: "primary", pegOffset: "0.01" });
    market.buy("locking", 100, null, { peg: "market" }).buy("gtc", 100, null, lasting("MGTC", { peg: "primary" }));
    market
      .buy("aon", 100, "9.00", { allOrNone: true })
      .buy("range", 100, "9.00", lasting("MIOC", { discretionPrice: "9.05" }));
    expect(market.rejections()).toEqual([
      "offset invalidPeg",
      "locking invalidPeg",
      "gtc timeInForceNotAllowed",
      "aon attributeNotAllowed",
      "range timeInForceNotAllowed",
    ]);
  });

  it("uses discretion on entry, and at rest at the incoming order's price and in its place ((ii)(f))", () => {
    const market = open().sell("s", 100, "10.02").buy("d", 400, "10.00", { discretionPrice: "10.03" });
    market.buy("behind", 100, "10.00").sell("ioc", 100, "10.01", lasting("SIOC"));
    market.sell("ranges", 100, "10.05", { discretionPrice: "10.02" }).sell("far", 100, "10.04");
    expect(market.trades()).toEqual(["d/s 100 @ 10.02", "d/ioc 100 @ 10.01", "d/ranges 100 @ 10.03"]);
    expect(market.bids()).toEqual(["d 100 @ 10.00", "behind 100 @ 10.00"]);
  });

  it("lets an order entry firm show its name only on an IOC order (4706(a)(2)(A))", () => {
    const firm = named("FIRM", { role: "orderEntry" });
    const market = open()
      .sell("s", 100, "10.00")
      .buy("day", 100, "10.00", firm)
      .buy("ioc", 100, "10.00", lasting("MIOC", firm));
    expect([market.rejections(), market.trades()]).toEqual([["day roleNotAllowed"], ["ioc/s 100 @ 10.00"]]);
  });
});

it("holds market and IOC orders until 9:30 in 2003, and has no cross (4706(a)(1)(F))", () => {
  const market = marketAt("08:00:00", { rulebook: "2003" }).buy("market", 100, null, as("market"));
  market
    .buy("ioc", 100, "9.00", lasting("SIOC"))
    .buy("moo", 100, null, as("MOO"))
    .sell("s", 100, "10.00", lasting("MDAY"));
  expect(market.at("09:29:59").trades()).toEqual([]);
  expect(market.at("16:01:00").trades()).toEqual(["market/s 100 @ 10.00"]);
  expect([market.crosses(), market.all("imbalance"), market.rejections()]).toEqual([[], [], ["moo notInEdition"]]);
  expect(market.cancellations()).toEqual(["ioc 100 immediateOrCancel"]);
});
