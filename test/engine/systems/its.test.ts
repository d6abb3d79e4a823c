import { describe, expect, it } from "vitest";
import { lasting, marketAt } from "../support/market.ts";

const listed = (rulebook, more, at = "10:00:00") => marketAt(at, { rulebook, listingMarket: "NYSE", ...more });
const FIRM = { role: "orderEntry" };
const inbound = (market, commitmentId, side, quantity, price) =>
  market.send("commitment", { venue: "CHX", commitmentId, side, quantity, ...(price && { price }) });
const sale = (market, price, at) =>
  market.send("awayTrade", { venue: "NYSE", price, quantity: 100, ...(at && { at }) });
const declines = (market) => market.all("commitmentDeclined").map((each) => `${each.commitmentId} ${each.reason}`);
const notices = (market) => market.all("itsNotice").map((each) => `${each.mpid} ${each.clientOrderId} ${each.reason}`);

describe.each([
  ["2003", "4708(b)(1)"],
  ["2004", "4708(b)(1)"],
  ["2006", "4759(b)(1)"],
])("commitments in %s", (rulebook, errorRule) => {
  it("executes an inbound one at its price or better, and gives back the rest", () => {
    const market = listed(rulebook).sell("s1", 100, "10.00").sell("s2", 100, "10.01").sell("s3", 100, "10.02");
    inbound(market, "c", "buy", 300, "10.01");
    expect(market.trades()).toEqual(["c/s1 100 @ 10.00", "c/s2 100 @ 10.01"]);
    expect(market.last("cancelled")).toMatchObject({ mpid: "ITS-CHX", quantity: 100 });
  });

  it("prices one at the market by our quote", () => {
    const market = listed(rulebook).sell("s1", 100, "10.00").sell("s2", 100, "10.01");
    expect(inbound(market, "c", "buy", 200).trades()).toEqual(["c/s1 100 @ 10.00"]);
  });

  it("declines an obvious error of size or price", () => {
    const market = listed(rulebook).sell("s", 500, "10.00");
    inbound(market, "odd", "buy", 150, "10.00");
    inbound(market, "far", "buy", 100, "100.00");
    inbound(market, "fine", "buy", 100, "10.001");
    expect(declines(market)).toEqual(["odd obviousError", "far obviousError", "fine obviousError"]);
    expect([market.last("commitmentDeclined").rule, market.trades()]).toEqual([errorRule, []]);
  });

  it("declines one that meets no quote, is repeated, or comes after the close", () => {
    const market = listed(rulebook).sell("s", 500, "10.00");
    for (const [id, price] of [
      ["low", "9.99"],
      ["c", "10.00"],
      ["c", "10.00"],
    ])
      inbound(market, id, "buy", 100, price);
    inbound(market.at("16:01"), "late", "buy", 100, "10.00");
    expect(declines(market)).toEqual(["low noQuote", "c duplicateOrderId", "late marketClosed"]);
  });

  it("declines a short sale on a minus tick, and stops one before a lower price", () => {
    const market = listed(rulebook).buy("b1", 200, "9.98").buy("b2", 100, "9.97");
    inbound(sale(market, "9.98"), "zeroMinus", "sellShort", 100, "9.97");
    inbound(market, "exempt", "sellShortExempt", 100, "9.97");
    inbound(sale(sale(market, "9.97"), "9.98"), "zeroPlus", "sellShort", 200, "9.97");
    expect(declines(market)).toEqual(["zeroMinus tickTest"]);
    expect(market.trades()).toEqual(["b1/exempt 100 @ 9.98", "b1/zeroPlus 100 @ 9.98"]);
  });

  it("sends round lots at each market's own price, after our book at that price", () => {
    const market = listed(rulebook).sell("s", 100, "10.01").offer("PCX", 200, "10.01").offer("NYSE", 500, "10.02");
    market.buy("b", 550, "10.05", { route: "ITS", ...lasting("MIOC") });
    expect(market.trades()).toEqual(["b/s 100 @ 10.01"]);
    expect(market.routes()).toEqual(["PCX 200 @ 10.01", "NYSE 200 @ 10.02"]);
    expect(market.cancellations()).toEqual(["b 50 immediateOrCancel"]);
  });

  it("keeps one firm for thirty seconds, and then has its shares back", () => {
    const market = listed(rulebook).link("NYSE").offer("NYSE", 200, "10.01").buy("b", 200, "10.01", { route: "ITS" });
    market.cancel("b", { quantity: 100 }).at("10:00:29.999");
    expect([market.all("recalled"), market.all("returned"), market.cancellations()]).toEqual([[], [], []]);
    market.at("10:00:30");
    expect([market.cancellations(), market.bids()]).toEqual([["b 100 requested"], ["b 100 @ 10.01"]]);
    expect(market.report(1, 200, "10.01").last("errorPosition").quantity).toBe(200);
  });

  it("goes on to our worse price once the other market has declined (IM-4759-1)", () => {
    const market = listed(rulebook).sell("s", 100, "10.02").link("NYSE").offer("NYSE", 100, "10.01");
    market.buy("b", 100, "10.02", { route: "ITS" }).report(1, 0);
    expect(market.trades()).toEqual(["b/s 100 @ 10.02"]);
  });

  it("directs one to a market, at its quote or at a block's price (4759(c)(5))", () => {
    const market = listed(rulebook).link("NYSE").offer("NYSE", 1000, "10.01");
    market
      .buy("q", 100, "10.05", { commitTo: "NYSE" })
      .buy("k", 200, "10.05", { commitTo: "NYSE", atBlockPrice: true });
    market.buy("low", 100, "10.00", { commitTo: "NYSE" }).buy("odd", 150, "10.05", { commitTo: "NYSE" });
    expect(market.routes()).toEqual(["NYSE 100 @ 10.01", "NYSE 200 @ 10.05"]);
    market.report(2, 100, "10.05");
    expect(market.cancellations()).toEqual(["low 100 noQuote", "k 100 routedUnexecuted"]);
    expect(market.rejections()).toEqual(["odd invalidSize"]);
  });

  it("has none in a symbol that is listed here", () => {
    const market = inbound(marketAt("10:00:00", { rulebook }), "c", "buy", 100, "10.00");
    expect(market.buy("b", 100, "10.00", { route: "ITS" }).rejections()).toEqual([
      "commitment notInEdition",
      "b notInEdition",
    ]);
  });
});

describe("the de minimis exemption (2006's 4756(c)(3)(D))", () => {
  const fund = (deMinimis = true) => listed("2006", { deMinimis }).sell("s1", 100, "10.03").sell("s2", 100, "10.04");

  it("trades through by three cents and no more, and hides the rest there", () => {
    const market = fund().offer("NYSE", 100, "10.00").buy("b", 200, "10.05");
    expect([market.trades(), market.bids()]).toEqual([["b/s1 100 @ 10.03"], ["b 100 @ 10.03 hidden"]]);
  });

  it("hides a crossing order at its own price, until the market moves through it", () => {
    const market = fund().offer("NYSE", 100, "10.00").buy("b", 100, "10.02").offer("NYSE", 100, "9.99");
    expect(market.bids()).toEqual(["b 100 @ 10.02 hidden"]);
    expect(market.offer("NYSE", 100, "9.98").cancellations()).toEqual(["b 100 protectedQuote"]);
  });

  it.each([
    [true, "10.01"],
    [false, "10.02"],
  ])("prices an SPDY order in a crossed market without AMEX: %s", (deMinimis, price) => {
    const market = listed("2006", { deMinimis }).away("10.02", null, { venue: "AMEX" });
    market.away("10.01", null, { venue: "CHX" }).offer("PCX", 100, "10.00");
    market.buy("b", 200, null, { route: "SPDY", peg: "market" });
    expect(market.bids()).toEqual([`b 100 @ ${price}`]);
  });

  it("holds any other security to the quote, and sends no commitment unasked", () => {
    const market = fund(false).offer("NYSE", 100, "10.00").buy("b", 200, "10.05");
    expect([market.trades(), market.routes(), market.bids()]).toEqual([[], [], ["b 200 @ 10.00 hidden"]]);
  });
});

describe.each(["2003", "2004"])("an ITS Security in %s", (rulebook) => {
  /** We offer at 10.00, 10.01 and 10.03, and NYSE at 10.02. */
  const book = () =>
    listed(rulebook)
      .sell("s0", 100, "10.00")
      .sell("s1", 100, "10.01")
      .sell("s3", 100, "10.03")
      .offer("NYSE", 100, "10.02");
  const INSIDE = ["b/s0 100 @ 10.00", "b/s1 100 @ 10.01"];

  it("sends a market maker's order or quote to the market that it would lock (4708(a)(3))", () => {
    const market = book().buy("b", 500, "10.03");
    expect([market.trades(), market.awayFills()]).toEqual([[...INSIDE, "b/s3 100 @ 10.03"], ["NYSE 100 @ 10.02"]]);
    market.offer("PCX", 100, "10.05").send("quote", { mpid: "MMKR", bid: "10.05", ask: "10.10" });
    expect([market.awayFills().at(-1), market.bids().at(0)]).toEqual(["PCX 100 @ 10.05", "b 100 @ 10.03"]);
  });

  it("rejects an order entry firm's order that would trade through (4708(a)(2))", () => {
    const market = book().buy("big", 300, "10.03", FIRM).buy("b", 200, "10.03", FIRM);
    expect([market.rejections(), market.trades()]).toEqual([["big tradeThrough"], INSIDE]);
  });

  it("lets an order entry firm neither lock, post nor send commitments", () => {
    const market = book().buy("b", 300, "10.02", FIRM).buy("low", 100, "9.00", FIRM);
    market.buy("out", 100, "10.02", { ...FIRM, commitTo: "NYSE" });
    expect(market.cancellations()).toEqual(["b 100 wouldLock", "low 100 cannotPost"]);
    expect([market.rejections(), market.routes()]).toEqual([["out roleNotAllowed"], []]);
  });

  it("fills a Fill or Return order at our best price alone (4706(a)(1)(B)(6))", () => {
    const market = book().buy("b", 300, "10.03", { fillOrReturn: true });
    expect([market.trades(), market.cancellations(), market.routes()]).toEqual([
      [INSIDE[0]],
      ["b 200 fillOrReturn"],
      [],
    ]);
  });

  it("stops an order entry firm's Sweep Order at the other market's quote (4706(a)(1)(B)(10)(i))", () => {
    const market = book().buy("b", 300, "10.03", { ...FIRM, sweep: true });
    expect([market.trades(), market.cancellations()]).toEqual([INSIDE, ["b 100 wouldLock"]]);
  });

  it("lets a market maker's trade through, and passes on the complaint (4706(a)(1)(B)(10)(ii))", () => {
    const market = book().buy("b", 300, "10.03", { sweep: true, fillOrReturn: true });
    expect([market.trades().at(-1), market.routes()]).toEqual(["b/s3 100 @ 10.03", []]);
    for (const venue of ["NYSE", "PCX"]) market.send("itsComplaint", { venue, price: "10.02" });
    expect([notices(market), market.rejections()]).toEqual([["BUYR b complaint"], ["itsComplaint noTradeThrough"]]);
  });

  it("keeps discretion from trading through (4701(nn)(2))", () => {
    const market = book().buy("b", 300, "9.99", { discretionPrice: "10.03", ...lasting("MDAY") });
    expect([market.trades(), market.routes(), market.bids()]).toEqual([INSIDE, [], ["b 100 @ 9.99"]]);
  });

  it("keeps a resting order's discretion from trading through too", () => {
    const market = listed(rulebook).offer("NYSE", 100, "10.02").buy("b", 200, "9.99", { discretionPrice: "10.05" });
    expect(market.sell("through", 100, "10.04").sell("s", 100, "10.02").trades()).toEqual(["b/s 100 @ 10.02"]);
  });

  it("holds an order to one break price, however many commitments it sends (4710(b)(1)(B)(ii)(c))", () => {
    const market = listed(rulebook).sell("s1", 100, "10.00").sell("far", 100, "11.50").offer("NYSE", 100, "10.50");
    market.buy("b", 300, "12.00");
    expect([market.trades(), market.cancellations()]).toEqual([["b/s1 100 @ 10.00"], ["b 100 breakPrice"]]);
  });

  it("sends on an order that comes back during a halt, once trading resumes", () => {
    const market = listed(rulebook).link("NYSE").offer("NYSE", 100, "10.02").buy("b", 100, "10.03").send("halt");
    market.report(1, 0).offer("PCX", 100, "10.03").send("resume");
    expect([market.awayFills(), market.bids()]).toEqual([["PCX 100 @ 10.03"], []]);
  });

  describe("a side of a quote that is used up comes back at a cent (4710(b)(1)(C)(v)(b))", () => {
    const bidding = (market, more) => market.send("quote", { mpid: "MMKR", bid: "10.00", ask: "10.10", ...more });
    const delivering = () =>
      bidding(listed(rulebook).send("participant", { mpid: "MMKR", participation: "orderDelivery" })).sell(
        "s",
        100,
        "10.00",
      );

    it.each([
      ["an ECN's", () => bidding(listed(rulebook), { role: "ecn" }).sell("s", 100, "10.00")],
      ["by a delivery", () => delivering().send("deliveryAnswer", { mpid: "MMKR", deliveryId: 1, quantity: 100 })],
      [
        "by a linked market",
        () => bidding(listed(rulebook).link("NYSE").offer("NYSE", 100, "10.00")).report(1, 100, "10.00"),
      ],
      ["by a simulated market", () => bidding(listed(rulebook).offer("NYSE", 100, "10.00"))],
    ])("%s", (_how, useUp) => {
      const market = useUp();
      expect([market.bids(), market.rejections()]).toEqual([[expect.stringContaining("100 @ 0.01")], []]);
    });

    it("once an odd lot that is left of it is back from a linked market", () => {
      const market = bidding(listed(rulebook).link("NYSE").offer("NYSE", 100, "10.00")).report(1, 60, "10.00", false);
      expect([market.bids(), market.all("suspended")]).toEqual([[], []]);
      expect(market.report(1, 60, "10.00").bids()).toEqual([expect.stringContaining("100 @ 0.01")]);
    });

    it("and so does one that is cancelled on its return from a linked market", () => {
      const market = bidding(listed(rulebook).link("NYSE").offer("NYSE", 100, "10.00"));
      market.send("cancel", { mpid: "MMKR", clientOrderId: "quote-bid-1" });
      expect(market.report(1, 0).bids()).toEqual([expect.stringContaining("100 @ 0.01")]);
    });

    it("or after the grace period, if a halt withdraws the delivery", () => {
      const market = delivering().send("halt").cancel("s").at("10:00:10").send("resume");
      expect([market.bids(), market.at("10:00:30").bids()]).toEqual([[], ["quote-bid-3 100 @ 9.99"]]);
    });
  });

  it("rejects a whole quote that has an odd lot on one side (4706(d)(2))", () => {
    const quote = { mpid: "MMKR", bid: "9.90", ask: "10.10" };
    const market = listed(rulebook)
      .send("quote", quote)
      .send("quote", { ...quote, bidSize: 50 });
    expect([market.rejections(), market.bids()]).toEqual([["quote invalidSize"], ["quote-bid-1 100 @ 9.90"]]);
  });

  it("spares a commitment the break price (4710(b)(1)(B)(ii)(c))", () => {
    const market = listed(rulebook).sell("s1", 100, "10.00").sell("s2", 100, "11.50");
    expect(inbound(market, "c", "buy", 200, "11.50").trades()).toEqual(["c/s1 100 @ 10.00", "c/s2 100 @ 11.50"]);
  });

  it("delivers a commitment for five seconds, and then quotes a cent for the silent market maker", () => {
    const market = listed(rulebook).send("participant", { mpid: "ECNX", participation: "orderDelivery" });
    market.send("quote", { mpid: "ECNX", bid: "10.00", bidSize: 200, ask: "10.10" });
    inbound(market, "c", "sell", 100, "10.00").at("10:00:04.999");
    expect(market.all("deliveryEnded")).toEqual([]);
    expect(market.at("10:00:05").last("deliveryEnded").reason).toBe("timedOut");
    expect(market.bids()).toEqual([expect.stringContaining("100 @ 0.01")]);
  });

  it("queues an order entry firm's order for the open, and then commits what locks another market", () => {
    const market = listed(rulebook, { crosses: false }, "09:00:00").offer("NYSE", 100, "10.02");
    market.buy("b", 200, "10.02").sell("firm", 100, "10.02", FIRM).at("09:30:00");
    expect([market.awayFills(), market.trades()]).toEqual([["NYSE 100 @ 10.02"], ["b/firm 100 @ 10.02"]]);
  });

  it("tells a market maker once that it is locked", () => {
    const market = book().away("10.00", null).away("10.00", null, { bidSize: 200 });
    expect([notices(market), market.asks().length]).toEqual([["SELR s0 locked"], 3]);
  });

  it("tells of a trade-through only after the grace period", () => {
    const market = sale(book(), "10.01", "10:00:09");
    expect(notices(market)).toEqual([]);
    expect(notices(sale(market, "10.01", "10:00:10"))).toEqual(["SELR s0 tradedThrough"]);
  });

  it("executes no member's short sale on a minus tick (4706(a)(1)(C))", () => {
    const short = { side: "sellShort" };
    const market = listed(rulebook).buy("b", 100, "9.98").sell("takes", 100, "9.98", short);
    market.sell("rests", 100, "9.99", short).sell("up", 100, "10.01", short).buy("lifts", 100, "10.01");
    expect(market.cancellations()).toEqual(["takes 100 tickTest", "rests 100 tickTest"]);
    expect(market.trades()).toEqual(["lifts/up 100 @ 10.01"]);
  });

  it("leaves a resting short sale alone until a buyer reaches it", () => {
    const market = listed(rulebook).sell("long", 100, "9.99").sell("short", 100, "9.99", { side: "sellShort" });
    expect([market.buy("b", 100, "9.99").cancellations(), market.asks()]).toEqual([[], ["short 100 @ 9.99"]]);
  });

  it("tests a short sale within a discretionary range, and one that is committed to a market", () => {
    const short = { side: "sellShort" };
    const market = listed(rulebook).sell("range", 100, "10.05", { ...short, discretionPrice: "9.95" });
    market
      .buy("b", 100, "9.98")
      .away("9.90", null)
      .sell("out", 100, "9.90", { ...short, commitTo: "PCX" });
    expect([market.trades(), market.routes(), market.cancellations()]).toEqual([[], [], ["out 100 tickTest"]]);
  });

  it("takes no odd lot and no peg, and cancels odd shares at the end of the day", () => {
    const market = book()
      .buy("odd", 99, "9.00")
      .buy("peg", 100, null, { peg: "primary", ...lasting("MDAY") });
    market.buy("mixed", 250, "9.00", lasting("MGTC")).at("18:30");
    expect(market.rejections()).toEqual(["odd invalidSize", "peg notInEdition"]);
    expect(market.cancellations().at(-1)).toBe("mixed 50 oddLot");
  });

  it("trades the Total orders until 18:30, and the others until the close (4706(a)(1)(B)(11) to (13))", () => {
    const market = listed(rulebook)
      .sell("day", 100, "10.00", lasting("MDAY"))
      .sell("gtc", 100, "10.00", lasting("MGTC"));
    market.sell("x", 200, "10.01", lasting("SDAY")).sell("gtx", 100, "10.02", lasting("SGTC"));
    market.at("18:00").buy("iox", 100, "10.02", lasting("SIOC")).at("18:30");
    expect([market.trades(), market.cancellations()]).toEqual([
      ["iox/x 100 @ 10.01"],
      ["day 100 expired", "x 100 expired"],
    ]);
  });

  it("takes market makers' responses from a pre-opening message until that market trades (4708(a)(1))", () => {
    const market = listed(rulebook, {}, "09:00:00").send("quote", { mpid: "MMKR", bid: "9.90", ask: "10.10" });
    const terms = { mpid: "MMKR", venue: "NYSE", side: "sell", quantity: 500, price: "10.30" };
    const respond = (more) => market.send("preOpeningResponse", { ...terms, ...more }).events.at(-1);
    market.send("preOpening", { venue: "NYSE", kind: "oneSided", side: "buy", quantity: 100 });
    expect(respond().reason).toBe("noPreOpening");
    market.send("preOpening", { venue: "NYSE", kind: "secondLook", low: "10.25", high: "10.50" });
    expect(market.last("preOpening")).toMatchObject({ mpid: "MMKR", low: "10.25" });
    expect([respond().type, respond(FIRM).reason]).toEqual(["preOpeningResponse", "roleNotAllowed"]);
    sale(market, "10.30");
    expect(respond().reason).toBe("noPreOpening");
  });
});
