import { describe, expect, it } from "vitest";
import { as, lasting, marketAt, openMarket, quoted } from "../support/market.ts";

const mppo = (more) => as("midpointPegPostOnly", more);
const dark = (more) => as("nonDisplayed", more);
/** The NBBO is locked at 11.03, and the order locks our displayed offer. */
const locking = () =>
  quoted("11.00", "11.06").sell("lit", 100, "11.03").away("11.03", "11.06").buy("b", 100, "11.10", mppo());

describe("entry (4702(b)(5)(A))", () => {
  it("prices at the midpoint, or at a limit short of it", () => {
    const market = quoted().buy("mid", 100, "11.10", mppo()).buy("held", 100, "11.02", mppo());
    expect(market.bids()).toEqual(["mid 100 @ 11.03 hidden", "held 100 @ 11.02 hidden"]);
  });
  it("needs a limit", () => {
    expect(quoted().buy("b", 100, null, mppo()).rejections()).toEqual(["b priceRequired"]);
  });
  it.each([
    ["11.04", "11.02"],
    ["11.00", null],
  ])("is refused when the NBBO is %s by %s", (bid, ask) => {
    const market = quoted(bid, null).away(null, ask, { venue: "BATS" }).buy("b", 100, "11.10", mppo());
    expect(market.rejections()).toEqual(["b noPegPrice"]);
  });
  it("takes half a cent of improvement", () => {
    const market = quoted("11.00", "11.05").sell("s", 100, "11.02", dark()).buy("b", 100, "11.10", mppo());
    expect(market.trades()).toEqual(["b/s 100 @ 11.02"]);
  });
  it("as an IOC, takes what is better than the midpoint and cancels the rest", () => {
    const market = quoted().sell("below", 100, "11.02", dark()).sell("at", 100, "11.03", dark());
    market.buy("b", 200, "11.10", mppo(lasting("IOC", { onReprice: "keep" })));
    expect(market.trades()).toEqual(["b/below 100 @ 11.02"]);
    expect(market.cancellations()).toEqual(["b 100 immediateOrCancel"]);
  });
  it("example: locking a displayed offer of 11.03, it trades only with a sell below 11.03", () => {
    const market = locking().sell("at", 100, "11.03", lasting("IOC"));
    expect(market.bids()).toEqual(["b 100 @ 11.03 hidden"]);
    expect(market.sell("below", 100, "11.02").trades()).toEqual(["b/below 100 @ 11.03"]);
  });
  it("goes by a pegged seller's price of 11.03, and not by its lower limit", () => {
    expect(
      locking()
        .sell("s", 100, "11.00", dark({ peg: "primary" }))
        .trades(),
    ).toEqual([]);
  });
  it("is refused at a price of $1 or less", () => {
    const market = openMarket({ previousClose: "1.00" }).away("0.99", "1.01").buy("b", 100, "1.05", mppo());
    expect(market.last("rejected")).toMatchObject({
      rule: "4702(b)(5)(A)",
      message: expect.stringContaining("above $1"),
    });
  });
});

describe("after entry (4702(b)(5)(B))", () => {
  it("follows the midpoint to its limit and back", () => {
    const market = quoted().buy("b", 100, "11.04", mppo());
    expect(market.away("11.04", "11.10").bids()).toEqual(["b 100 @ 11.04 hidden"]);
    expect(market.away("11.00", "11.03").bids()).toEqual(["b 100 @ 11.015 hidden"]);
  });
  it("leaves the book while there is no midpoint", () => {
    const market = quoted().buy("b", 100, "11.10", mppo());
    expect(market.away("11.00", null).bids()).toEqual([]);
    expect(market.away("11.00", "11.04").bids()).toEqual(["b 100 @ 11.02 hidden"]);
  });
  it("through OUCH, is cancelled when the midpoint moves", () => {
    const market = quoted()
      .buy("b", 100, "11.10", mppo({ onReprice: "keep" }))
      .away("11.00", "11.08");
    expect(market.cancellations()).toEqual(["b 100 midpointMoved"]);
  });
});

describe("hours (4702(b)(5)(C))", () => {
  it.each(["09:00:00", "16:30:00"])("is refused at %s", (time) => {
    const market = marketAt(time).away("10.00", "10.06").buy("b", 100, "10.10", mppo());
    expect(market.last("rejected")).toMatchObject({ reason: "outsideHours", rule: "4702(b)(5)(C)" });
  });
  it("is cancelled by a halt, and refused during one", () => {
    const market = quoted().buy("b", 100, "11.10", mppo()).send("halt").buy("late", 100, "11.10", mppo());
    expect(market.cancellations()).toEqual(["b 100 halted"]);
    expect(market.rejections()).toEqual(["late halted"]);
  });
  it("stays out of the closing cross, and is cancelled at 16:00", () => {
    const market = quoted()
      .buy("b", 100, "11.10", mppo(lasting("SGTC")))
      .sell("s", 100, null, as("MOC"))
      .at("16:00:00");
    expect(market.trades()).toEqual([]);
    expect(market.all("cancelled").map(({ clientOrderId }) => clientOrderId)).toContain("b");
  });
  it("cannot be IOC through RASH, QIX or FIX", () => {
    const market = quoted().buy("b", 100, "11.10", mppo(lasting("IOC", { onReprice: "adjust" })));
    expect(market.rejections()).toEqual(["b timeInForceNotAllowed"]);
  });
});

describe("Midpoint Trade Now (4703(n))", () => {
  it("takes the order that locks it, and keeps its place with the rest", () => {
    const market = quoted()
      .sell("s", 300, "11.03", dark({ midpointTradeNow: true }))
      .sell("next", 100, "11.03", dark());
    expect(market.buy("b", 100, "11.10", mppo()).last("trade")).toMatchObject({ price: "11.03", taker: "sell" });
    expect(market.asks()).toEqual(["s 200 @ 11.03 hidden", "next 100 @ 11.03 hidden"]);
  });
  it("acts when the lock comes of a repricing", () => {
    const market = quoted()
      .sell("s", 100, "11.04", dark({ midpointTradeNow: true }))
      .buy("b", 100, "11.10", mppo());
    expect(market.away("11.02", "11.06").trades()).toEqual(["b/s 100 @ 11.04"]);
  });
  it("lets a new order pass a locked one that lacks it", () => {
    const market = quoted()
      .sell("s", 100, "11.03", dark({ tradeNow: true }))
      .buy("b", 100, "11.10", mppo());
    expect(market.sell("new", 100, "11.03").trades()).toEqual(["b/new 100 @ 11.03"]);
    expect(market.asks()).toEqual(["s 100 @ 11.03 hidden"]);
  });
});
