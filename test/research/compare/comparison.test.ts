import { describe, expect, it } from "vitest";
import { parseCommand } from "../../../lib/protocol/validation.ts";
import { Comparison } from "../../../lib/research/compare/comparison.ts";

function compare(rulebooks, ...commands) {
  const comparison = new Comparison(rulebooks.split(","), "2026-03-02");
  for (const command of commands) comparison.apply(parseCommand({ symbol: "ABCD", ...command }));
  return comparison.finish();
}

const list = (at, more) => ({ type: "list", at, previousClose: "10.00", luld: false, ...more });
const tick = (at) => ({ type: "tick", at });
const order = (mpid, side) => (clientOrderId, quantity, price, more) => ({
  type: "order",
  mpid,
  clientOrderId,
  side,
  quantity,
  ...(price && { price }),
  ...more,
});
const [buy, sell] = [order("BUYR", "buy"), order("SELR", "sell")];
const [LOO, LOC] = [{ orderType: "LOO" }, { orderType: "LOC" }];

/** "2004 hours", followed by the order that it came through. */
const reasonsOf = ({ reasons }) =>
  reasons.map(({ rulebook, reason, through }) => [rulebook, reason, through].filter(Boolean).join(" ")).sort();
const byOrder = ({ orders }) => Object.fromEntries(orders.map((each) => [each.clientOrderId, reasonsOf(each)]));

describe("orders", () => {
  it("with the same outcome are left out", () => {
    const found = compare("2004,2006,2020", list("10:00:00"), sell("s", 300, "10.00"), buy("b", 100, "10.00"));
    expect(found).toMatchObject({ commands: [], crosses: [], orders: [], book: [] });
    expect(found.totals[2004]).toEqual({ trades: 1, shares: 100, rejections: 0 });
  });

  it("are alike if they fill as much at one price and instant, however many commands it takes", () => {
    const hidden = buy("hidden", 100, "10.00", { orderType: "nonDisplayed" });
    const buyers = [hidden, buy("b", 200, "10.00")];
    const found = compare("2004,2020", list("10:00:00"), sell("s", 200, "10.00"), ...buyers);
    expect(Object.keys(byOrder(found))).toEqual(["hidden", "b"]);
  });

  it("keep their listing's other terms under an edition that rejects its pilot group", () => {
    const orders = [buy("b", 100, "10.10", LOO), sell("s", 100, "9.90", LOO), tick("09:31:00")];
    const found = compare("2004,2020", list("09:26:00", { pilotGroup: 1 }), ...orders);
    expect(found).toMatchObject({ commands: [{ request: "list" }], crosses: [], orders: [] });
  });

  it("rest differently by the rules of reserve only if they have a reserve", () => {
    const replace = { type: "replace", mpid: "BUYR", clientOrderId: "b", price: "10.01" };
    const replaced = compare("bonds,2020", list("10:00:00"), buy("b", 100, "10.00"), replace);
    expect(byOrder(replaced)).toEqual({ b: ["bonds modificationNotAllowed"] });
    const reserve = buy("b", 500, "10.00", { displayQuantity: 200 });
    const traded = compare("brut,2020", list("10:00:00"), reserve, sell("s", 100, "10.00"));
    expect(byOrder(traded)).toEqual({ b: ["2020 reserve", "brut reserve"] });
  });

  it("wait off the book for an EVI's cross", () => {
    const evi = { date: "2026-03-02", agent: "SELR" };
    const found = compare("evi,2020", list("10:00:00", { evi }), sell("s", 100, "10.00"));
    expect(byOrder(found)).toEqual({ s: ["evi priority"] });
  });

  it("run under each edition, whether the file lists another or none", () => {
    for (const listing of [[], [list("10:00:00", { rulebook: "2006" })]]) {
      const found = compare("2004,2020", ...listing, buy("b", 100, "10.00", { orderType: "postOnly" }));
      expect(byOrder(found)).toEqual({ b: ["2004 notInEdition"] });
      expect(found.orders[0].results).toMatchObject({ 2004: { rejected: ["order"] }, 2020: { open: 100 } });
    }
  });

  it("pass their reason on to those that they meet, and to those that trade in their place", () => {
    const found = compare(
      "2004,2020",
      list("10:00:00"),
      sell("hidden", 100, "10.00", { orderType: "nonDisplayed" }),
      sell("behind", 100, "10.01"),
      buy("b", 100, "10.01"),
    );
    const followed = ["2004 notInEdition SELR hidden"];
    expect(byOrder(found)).toEqual({ hidden: ["2004 notInEdition"], behind: followed, b: followed });
  });

  it("wait for the edition's hours", () => {
    const found = compare(
      "2004,2020",
      list("08:00:00"),
      sell("s", 100, "10.00"),
      buy("b", 100, "10.00"),
      tick("09:26:00"),
    );
    expect(byOrder(found)).toEqual({ s: ["2004 hours"], b: ["2004 hours"] });
    expect(found.orders[0].reasons[0].message).toContain("from 09:25 to 16:00");
  });

  it("are kept off the final book by the hours", () => {
    const found = compare("2004,2020", list("08:00:00"), sell("s", 100, "10.00"));
    expect(byOrder(found)).toEqual({ s: ["2004 hours"] });
    expect(found.book.map(reasonsOf)).toEqual([["2004 hours SELR s"]]);
  });

  it("execute in the edition's priority", () => {
    const own = sell("own", 100, "10.00", { mpid: "BUYR" });
    const found = compare("2003,2020", list("10:00:00"), sell("first", 100, "10.00"), own, buy("b", 100, "10.00"));
    const priority = ["2003 priority", "2020 priority"];
    expect(byOrder(found)).toEqual({ first: priority, own: priority });
  });

  it("respect another market's quote only in editions that protect it", () => {
    const away = { type: "awayQuote", venue: "PCX", bid: "9.90", ask: "10.00" };
    const found = compare("2004,2020", list("10:00:00"), away, sell("s", 100, "10.02"), buy("b", 100, "10.02"));
    expect(byOrder(found)).toEqual({
      b: ["2004 quotesUnprotected", "2020 protectedQuote"],
      s: ["2004 quotesUnprotected BUYR b", "2020 protectedQuote BUYR b"],
    });
  });
});

it("traces an order to a delivery, and a quote to the rejection of its command", () => {
  const ecn = { type: "participant", mpid: "SELR", participation: "orderDelivery" };
  const delivered = compare("2003,2020", list("10:00:00"), ecn, sell("s", 100, "10.00"), buy("b", 100, "10.00"));
  expect(byOrder(delivered).b).toEqual(["2003 delivered"]);
  const quoted = compare("2006,brut", list("10:00:00"), { type: "quote", mpid: "MAKR", bid: "9.90" });
  expect(byOrder(quoted)).toEqual({ "quote-bid": ["brut notInEdition"] });
});

it("follows a quote's side through its renewals", () => {
  const quote = { type: "quote", mpid: "MAKR", bid: "9.90", ask: "10.10" };
  const found = compare("2004,2020", list("10:00:00"), quote, tick("2026-03-03 09:26:00"));
  expect(byOrder(found)["quote-bid"]).toContain("2004 quoteRenewed");
});

describe("a cross", () => {
  const inside = [buy("bid", 100, "9.98"), sell("ask", 100, "10.14")];

  it("differs by its last tie-break", () => {
    const orders = [buy("b", 500, "10.10", LOO), sell("s", 500, "10.01", LOO)];
    const found = compare("2004,2020", list("09:26:00"), ...inside, ...orders, tick("09:31:00"));
    expect(found.crosses).toMatchObject([
      { kind: "open", results: { 2004: { price: "10.01" }, 2020: { price: "10.06" } } },
    ]);
    expect(found.crosses[0].reasons[0].message).toBe(
      "10.01 beats 10.06, as it is nearer to the previous close, 10.00 (4704(d))",
    );
    expect(byOrder(found).b).toEqual(["2004 nearestToTarget", "2020 nearestToTarget"]);
  });

  it("differs by a step that one edition lacks", () => {
    const orders = [buy("b", 700, "10.10", LOC), sell("s", 500, "10.01", LOC)];
    const found = compare("2004,2020", list("15:00:00"), ...inside, ...orders, tick("16:00:01"));
    expect(found.crosses.map(reasonsOf)).toEqual([["2004 nearestToTarget", "2020 enteredPriceWithSharesLeft"]]);
  });

  it("lacks an order that came after one edition's cut-off", () => {
    const early = [buy("b", 500, "10.05", LOC), sell("s", 200, "10.05", LOC)];
    const late = sell("late", 300, null, { orderType: "MOC", at: "15:52:00" });
    const found = compare("2006,2020", list("15:00:00"), ...inside, ...early, late, tick("16:00:01"));
    expect(found.crosses.map(reasonsOf)).toEqual([["2006 tooLateForCross SELR late"]]);
    expect(byOrder(found)).toEqual({ b: ["2006 tooLateForCross SELR late"], late: ["2006 tooLateForCross"] });
  });

  it("is not held at the open in Brut", () => {
    const orders = [buy("b", 100, "10.00", { timeInForce: "DAY" }), sell("s", 100, "10.00", { timeInForce: "DAY" })];
    const found = compare("brut,2020", list("09:00:00"), ...orders, tick("09:31:00"));
    expect(reasonsOf(found.crosses[0])).toContain("brut noCross");
  });

  it.each(["2006", "2003", "brut"])("ends a halt at another time under %s", (rulebook) => {
    const orders = [buy("b", 100, "10.00"), sell("s", 100, "10.00")];
    const found = compare(
      `${rulebook},2020`,
      list("11:00:00"),
      { type: "halt" },
      { type: "resume" },
      ...orders,
      tick("11:10:00"),
    );
    expect(found.crosses.map(reasonsOf)).toEqual([[`${rulebook} haltLength`, "2020 haltLength"].sort()]);
  });
});

it("shows a command that only some editions take", () => {
  const { commands } = compare("2006,2020", list("10:00:00"), { type: "shortSaleTest", active: true });
  expect(commands).toMatchObject([{ request: "shortSaleTest", results: { 2006: "rejected", 2020: "taken" } }]);
});
