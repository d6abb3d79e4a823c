import { describe, expect, it } from "vitest";
import { as, lasting, marketAt, quoted } from "../support/market.ts";

const supplemental = (more) => as("supplemental", more);
const scan = { route: "SCAN" };
const offered = (shares = 500) => quoted().sell("sup", shares, null, supplemental());

describe("execution (4702(b)(6)(A), 4757(a)(1)(D))", () => {
  it("meets a routable order at the NBBO, after the book and before routing", () => {
    const market = offered().sell("dark", 100, "11.06", as("nonDisplayed")).buy("b", 300, "11.06", scan);
    expect(market.trades()).toEqual(["b/dark 100 @ 11.06", "b/sup 200 @ 11.06"]);
    expect(market.all("awayFill")).toEqual([]);
  });
  it("takes its price from the NBBO of the moment", () => {
    expect(offered().away("11.00", "11.04").buy("b", 100, "11.06", scan).trades()).toEqual(["b/sup 100 @ 11.04"]);
  });
  it("ignores an order that is not routable", () => {
    expect(offered().buy("b", 100, "11.06").trades()).toEqual([]);
  });
  it("fills an order in full or not at all", () => {
    const market = offered().away("11.00", "11.06", { askSize: 1000 }).buy("b", 600, "11.06", scan);
    expect(market.trades()).toEqual([]);
    expect(market.last("awayFill").quantity).toBe(600);
  });
  it("adds several together, in time order", () => {
    const market = offered(200).sell("next", 300, null, supplemental()).buy("b", 400, "11.06", scan);
    expect(market.trades()).toEqual(["b/sup 200 @ 11.06", "b/next 200 @ 11.06"]);
  });
  it.each(["11.06", "11.07"])("does not execute while a bid of %s locks or crosses the NBBO", (bid) => {
    expect(offered().away(bid, null, { venue: "BATS" }).buy("b", 100, "11.06", scan).trades()).toEqual([]);
  });
  it("keeps to its limit", () => {
    expect(quoted().sell("sup", 100, "11.07", supplemental()).buy("b", 100, "11.06", scan).trades()).toEqual([]);
  });
  it("is cancelled once less than a round lot is left", () => {
    const cancelled = offered().buy("b", 450, "11.06", scan).last("cancelled");
    expect(cancelled).toMatchObject({
      quantity: 50,
      rule: "4702(b)(6)(B)",
      message: expect.stringContaining("less than a round lot"),
    });
  });
});

describe("attributes (4702(b)(6)(B))", () => {
  it("refuses an odd lot, an IOC and an order after the close", () => {
    const market = quoted()
      .sell("odd", 99, null, supplemental())
      .sell("ioc", 100, null, supplemental(lasting("IOC")));
    market.at("16:01:00").sell("late", 100, null, supplemental());
    expect(market.rejections()).toEqual(["odd invalidSize", "ioc timeInForceNotAllowed", "late outsideHours"]);
  });
  it("is taken before the open, but executes only in market hours", () => {
    const market = marketAt("09:00:00").away("10.00", "10.06", { askSize: 500 }).sell("sup", 100, null, supplemental());
    market.buy("early", 100, "10.06", scan).buy("moo", 100, null, as("MOO")).at("09:31:00");
    expect(market.buy("b", 100, "10.06", scan).trades()).toEqual(["b/sup 100 @ 10.06"]);
  });
  it("stays out of the closing cross, and is cancelled at the close", () => {
    const market = offered().buy("moc", 100, null, as("MOC")).at("16:00:00");
    expect(market.trades()).toEqual([]);
    expect(market.all("cancelled").map(({ clientOrderId }) => clientOrderId)).toContain("sup");
  });
});
