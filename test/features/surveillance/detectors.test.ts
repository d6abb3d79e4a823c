import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { MarketWatch } from "../../../lib/features/surveillance/market-watch.ts";
import { toEngineEvent } from "../../../lib/formats/itch/engine-event.ts";
import { Exchange } from "../../../lib/index.ts";
import { DEMO_SYMBOLS } from "../../../lib/research/agents/symbols.ts";
import { demoEvents } from "./demo-day.ts";

const order = (mpid, clientOrderId, side, quantity, price, more = {}) => ({
  type: "order",
  mpid,
  clientOrderId,
  side,
  quantity,
  price,
  ...more,
});
const cancel = (mpid, clientOrderId) => ({ type: "cancel", mpid, clientOrderId });
const at = (time) => ({ type: "tick", at: time });
const OPENING = [
  { type: "list", at: "10:00:00", previousClose: "20.00" },
  { type: "quote", mpid: "MAKR", bid: "19.95", bidSize: 300, ask: "20.05", askSize: 300 },
];
const ONE_FIRM = new Map([
  ["LAYR", "LAYR"],
  ["LAY2", "LAYR"],
]);

/** Also runs with a save and a restore at every event, which must make no difference. */
function alertsIn(events, firms) {
  const whole = new MarketWatch(firms);
  const alerts = events.flatMap((event) => whole.apply(event));
  let watch = new MarketWatch(firms);
  const resumed = events.flatMap((event) => {
    watch = new MarketWatch(firms, JSON.parse(JSON.stringify(watch.save())));
    return watch.apply(event);
  });
  expect(resumed).toEqual(alerts);
  return alerts;
}

function alertsOf(commands, { firms, opening = OPENING } = {}) {
  const exchange = new Exchange();
  const inSymbol = (command) => (command.type === "tick" ? command : { symbol: "ABCD", ...command });
  const events = [...opening, ...commands].flatMap((command) => exchange.apply(inSymbol(command)));
  expect(events.filter(({ type }) => type === "rejected")).toEqual([]);
  return alertsIn(events.map(toEngineEvent), firms);
}

const kindsOf = (...given) => alertsOf(...given).map(({ kind }) => kind);
const evidenceOf = ({ events }) => events.map(({ type, clientOrderId }) => `${type} ${clientOrderId ?? ""}`.trim());

describe("layering (2170(a)(i)(a))", () => {
  const layers = (prices = ["19.94", "19.93", "19.92"], more = {}, name = "l") =>
    prices.map((price, index) => order("LAYR", name + index, "buy", 1000, price, more));
  const sale = (mpid = "LAYR", quantity = 200, id = "s") => [
    order(mpid, id, "sell", quantity, "20.04"),
    order("BUYR", id, "buy", quantity, "20.04"),
  ];
  const cancelAll = { type: "cancelAll", mpid: "LAYR" };

  it("finds the example file's pattern, with the events that show it", () => {
    const commands = readFileSync("examples/layering.jsonl", "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    const [alert, ...others] = alertsOf(commands, { opening: [] });
    expect(others).toEqual([]);
    expect(alert).toMatchObject({ kind: "layering", rule: "2170(a)(i)(a)", mpids: ["LAYR"], frequent: false });
    expect(alert.summary).toBe("Bid for 6,000 shares at 3 prices, sold 400, and then withdrew 6,000");
    const each = (type) => [1, 2, 3].map((layer) => `${type} layer${layer}`);
    expect(evidenceOf(alert)).toEqual(["accepted wanted", ...each("accepted"), "trade", ...each("cancelled")]);
  });

  it("finds offers that help a purchase", () => {
    const offers = ["20.06", "20.07", "20.08"].map((price) => order("LAYR", price, "sell", 1000, price));
    expect(alertsOf([...offers, order("LAYR", "b", "buy", 100, "20.05"), cancelAll])).toMatchObject([
      { summary: expect.stringMatching(/^Offered 3,000/) },
    ]);
  });

  it("takes a move away from the market as a cancel", () => {
    const moves = [0, 1, 2].map((index) => ({
      type: "replace",
      mpid: "LAYR",
      clientOrderId: `l${index}`,
      price: "19.50",
    }));
    expect(kindsOf([...layers(), ...sale(), ...moves])).toEqual(["layering"]);
  });

  it("joins the MPIDs of one firm", () => {
    const commands = [...layers(), ...sale("LAY2"), cancelAll];
    expect(kindsOf(commands)).toEqual([]);
    expect(alertsOf(commands, { firms: ONE_FIRM })).toMatchObject([{ mpids: ["LAY2", "LAYR"], firm: "LAYR" }]);
  });

  it("counts an execution on another exchange (2170(a)(ii))", () => {
    const away = { type: "awayQuote", venue: "ARCA", bid: "19.99", bidSize: 200 };
    const [alert] = alertsOf([
      ...layers(),
      away,
      order("LAYR", "s", "sell", 200, "19.99", { route: "SCAN" }),
      cancelAll,
    ]);
    expect(evidenceOf(alert)).toContain("awayFill s");
  });

  it("calls the day's third a frequent pattern, and counts each day separately", () => {
    const round = (name) => [...layers(undefined, {}, name), ...sale("LAYR", 200, name), cancelAll];
    const alerts = alertsOf([...["a", "b", "c"].flatMap(round), at("2026-03-03 10:00"), ...round("d")]);
    expect(alerts.map(({ occurrence, frequent }) => [occurrence, frequent])).toEqual([
      [1, false],
      [2, false],
      [3, true],
      [1, false],
    ]);
  });

  it.each(
    Object.entries({
      "two prices": [...layers(["19.94", "19.94", "19.93"]), ...sale(), cancelAll],
      "hidden orders": [...layers(undefined, { orderType: "nonDisplayed" }), ...sale(), cancelAll],
      "orders lost in a deep book": [order("DEEP", "d", "buy", 50_000, "19.94"), ...layers(), ...sale(), cancelAll],
      "orders that have long stood": [...layers(), at("10:02:01"), ...sale(), cancelAll],
      "no execution": [...layers(), sale()[0], cancelAll],
      "an execution of like size": [...layers(), ...sale("LAYR", 2000), cancelAll],
      "like size on both sides": [...layers(), order("LAYR", "o", "sell", 2000, "20.06"), ...sale(), cancelAll],
      "an execution on the same side": [...layers(), order("LAYR", "b", "buy", 100, "20.05"), cancelAll],
      "cancels before the execution": [...layers(), cancelAll, ...sale()],
      "cancels long after": [...layers(), ...sale(), at("10:00:11"), cancelAll],
      "most orders left standing": [...layers(), ...sale(), cancel("LAYR", "l0")],
      "orders that trade": [...layers(), ...sale(), order("SELR", "s", "sell", 2300, "19.92"), cancelAll],
      "cancels by the kill switch": [...layers(), ...sale(), { ...cancelAll, reason: "killSwitch" }],
    }),
  )("ignores %s", (_, commands) => expect(kindsOf(commands)).toEqual([]));
});

describe("narrowing the spread (2170(a)(i)(b))", () => {
  const bait = order("LAYR", "bait", "buy", 100, "20.02");
  const join = order("JOIN", "j", "buy", 500, "20.02");
  const cancelAndSell = (price = "20.02", more = {}) => [
    cancel("LAYR", "bait"),
    order("LAYR", "s", "sell", 300, price, more),
  ];

  it("finds a sale to one who joined the new bid", () => {
    const [alert, ...others] = alertsOf([bait, join, ...cancelAndSell()]);
    expect(others).toEqual([]);
    expect(alert.summary).toBe("Bid 20.02 inside 19.95 x 20.05, and sold 300 shares at 20.02 once JOIN had joined");
    expect(evidenceOf(alert)).toEqual([
      "accepted bait",
      "displayed",
      "accepted j",
      "cancelled bait",
      "accepted s",
      "trade",
    ]);
  });

  it("finds a purchase from one who joined the new offer", () => {
    const offers = [order("LAYR", "bait", "sell", 100, "19.98"), order("JOIN", "j", "sell", 500, "19.98")];
    expect(kindsOf([...offers, cancel("LAYR", "bait"), order("LAYR", "b", "buy", 300, "19.98")])).toEqual([
      "spreadNarrowing",
    ]);
  });

  it("finds a pegged order that was drawn along", () => {
    const peg = order("JOIN", "j", "buy", 500, undefined, { peg: "midpoint" });
    const [alert] = alertsOf([peg, bait, order("LAYR", "s", "sell", 300, "20.03")]);
    expect(evidenceOf(alert)).toContain("repriced j");
  });

  it("finds one who joined on another exchange (2170(a)(ii))", () => {
    const away = { type: "awayQuote", venue: "ARCA", bid: "20.02", bidSize: 500 };
    const [alert] = alertsOf([bait, away, ...cancelAndSell("20.02", { route: "SCAN" })]);
    expect(alert.summary).toMatch(/once ARCA had joined$/);
  });

  it.each(
    Object.entries({
      "an order that only joins the best bid": [join, bait, ...cancelAndSell()],
      "an order behind another market's bid": [
        { type: "awayQuote", venue: "ARCA", bid: "20.02", bidSize: 100 },
        bait,
        join,
        ...cancelAndSell(),
      ],
      "a hidden order": [{ ...bait, orderType: "nonDisplayed" }, join, ...cancelAndSell()],
      "a sale at the old bid": [bait, ...cancelAndSell("19.95")],
      "a sale to one who was there first": [{ ...join, orderType: "nonDisplayed" }, bait, ...cancelAndSell()],
      "a sale long after": [bait, join, at("10:00:11"), ...cancelAndSell()],
      "another's sale": [bait, join, order("SELR", "s", "sell", 300, "20.02")],
    }),
  )("ignores %s", (_, commands) => expect(kindsOf(commands)).toEqual([]));
});

describe("trades with oneself", () => {
  const pair = (seller, more) => [
    order("LAYR", "b", "buy", 100, "20.00", more),
    order(seller, "s", "sell", 100, "20.00", more),
  ];

  it("finds one MPID on both sides", () => {
    expect(alertsOf(pair("LAYR")).map(evidenceOf)).toEqual([["accepted b", "accepted s", "trade"]]);
  });

  it("finds two MPIDs of one firm", () => {
    expect(kindsOf(pair("LAY2"))).toEqual([]);
    expect(alertsOf(pair("LAY2"), { firms: ONE_FIRM })).toMatchObject([{ kind: "selfTrade", firm: "LAYR" }]);
  });

  it("ignores one that was prevented", () => {
    expect(kindsOf(pair("LAYR", { selfTrade: "cancelOldest" }))).toEqual([]);
  });
});

describe("unusual price and volume", () => {
  let count = 0;
  const trade = (time, price, quantity = 100) => [
    at(time),
    order("BUYR", `${++count}`, "buy", quantity, price),
    order("SELR", `${count}`, "sell", quantity, price),
  ];
  const summaries = (...trades) =>
    alertsOf(trades.flat(), { opening: [{ ...OPENING[0], luld: false }] }).map(({ summary }) => summary);

  it("finds 3% in five minutes, once", () => {
    expect(
      summaries(trade("10:00", "20.00"), trade("10:02", "20.30"), trade("10:04", "20.60"), trade("10:04", "20.61")),
    ).toEqual(["Rose 3.0% to 20.60, from 20.00 at 10:00:00"]);
  });

  it("ignores a smaller move, and a slower one", () => {
    expect(summaries(trade("10:00", "20.00"), trade("10:01", "19.41"))).toEqual([]);
    expect(summaries(trade("10:00", "20.00"), trade("10:04", "20.30"), trade("10:08", "20.60"))).toEqual([]);
  });

  it("finds a first trade 10% from the close, but not on an ex-date", () => {
    expect(summaries(trade("10:00", "18.00"))).toEqual(["Fell 10.0% to 18.00, from 20.00 at the previous close"]);
    const split = { type: "corporateAction", exDate: "2026-03-03", split: "2:1" };
    expect(summaries([split], trade("2026-03-03 10:00", "10.00"))).toEqual([]);
  });

  const steady = (minutes, quantity) =>
    Array.from({ length: minutes }, (_, minute) => trade(`10:${10 + minute}`, "20.00", quantity)).flat();

  it("finds a minute with five times the usual shares, once", () => {
    expect(summaries(steady(10, 2000), trade("10:20", "20.00", 10_000), trade("10:20:30", "20.00", 10_000))).toEqual([
      "10,000 shares traded in the minute from 10:20, against 2,000 a minute in the 10 before",
    ]);
  });

  it("ignores less, a small number of shares, and the day's first minutes", () => {
    expect(summaries(steady(10, 2100), trade("10:20", "20.00", 10_000))).toEqual([]);
    expect(summaries(steady(10, 100), trade("10:20", "20.00", 9_900))).toEqual([]);
    expect(summaries(steady(9, 100), trade("10:19", "20.00", 50_000))).toEqual([]);
  });
});

it("raises the same alerts from the demo's events, wherever it is saved and restored", () => {
  const firm = new Map(["ZNOI", "ZMMA", "ZDEP"].map((mpid) => [mpid, "ZMMA"]));
  const events = [...demoEvents(DEMO_SYMBOLS[0], { from: "09:29:50", until: "09:30:20" })];
  expect(alertsIn(events, firm).length).toBeGreaterThan(5);
});
