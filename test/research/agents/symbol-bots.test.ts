import { expect, it } from "vitest";
import { instantOf } from "../../../lib/client/demo/demo-market.ts";
import { after, SECOND, timeOfDay } from "../../../lib/engine/time.ts";
import { Exchange } from "../../../lib/index.ts";
import { formatInstant } from "../../../lib/protocol/eastern.ts";
import { parsePrice } from "../../../lib/protocol/fields.ts";
import { SymbolBots } from "../../../lib/research/agents/symbol-bots.ts";
import { DEMO_SYMBOLS } from "../../../lib/research/agents/symbols.ts";
import { soak } from "../../support/soak.ts";

/** One symbol's bots on the bare engine. `play` gives the events up to a time, and `rounds` how each round ended. */
function botsOn(listing, from, { seed = 1, stepSeconds = 1, ignoresEvents = false } = {}) {
  const { symbol } = listing;
  const [exchange, bots, rounds] = [new Exchange(), new SymbolBots(symbol, seed), []];
  const hours = { open: timeOfDay(9, 30), close: timeOfDay(16) };
  const observation = {
    hours,
    phase: "closed",
    halted: false,
    price: parsePrice(listing.previousClose),
    lastTradeId: 0,
  };
  let at = instantOf(from);
  function apply(command) {
    const events = exchange.apply({ ...command, symbol, at: formatInstant(at) });
    for (const event of events) {
      if (event.type === "status") Object.assign(observation, { phase: event.phase, halted: event.halted });
      if (event.type === "trade")
        Object.assign(observation, { price: parsePrice(event.price), lastTradeId: event.tradeId });
      if (!ignoresEvents) bots.onEvent(event);
    }
    return events;
  }
  function play(until) {
    const events = [];
    for (const end = formatInstant(instantOf(until, at.day)); formatInstant(at) < end; ) {
      at = after(at, stepSeconds * SECOND);
      events.push(...apply({ type: "tick" }), ...bots.act({ ...observation, at }).flatMap(apply));
      const { bids, asks, quote } = apply({ type: "book" }).at(-1);
      rounds.push({ quote, pieces: bids.length + asks.length, remembered: bots.trackedOrders });
    }
    return events;
  }
  apply({ type: "list", ...listing });
  return { play, apply, rounds, bots };
}

const [ZVZZT] = DEMO_SYMBOLS;
const only = (type, events) => events.filter((event) => event.type === type);
/** A cancel may come just after a fill, as on any market. */
const rejectionsIn = (events) => only("rejected", events).filter(({ reason }) => reason !== "unknownOrder");
const sharesOf = (trades) => trades.reduce((sum, { quantity }) => sum + quantity, 0);
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

it.each([
  ["ZVZZT", 0.04, 100_000, 400_000],
  ["ZWZZT", 0.02, 80_000, 400_000],
  ["ZJZZT", 0.4, 8_000, 60_000],
  ["ZAZZT", 0.04, 8_000, 80_000],
])("keeps %s two-sided, mostly within $%s, with a believable volume", (symbol, maxSpread, minShares, maxShares) => {
  const { play, rounds } = botsOn(
    DEMO_SYMBOLS.find((each) => each.symbol === symbol),
    "2026-03-02 11:00",
  );
  const events = play("11:15");
  const spreads = rounds.map(({ quote }) => (quote.bid && quote.ask ? quote.ask - quote.bid : Number.NaN));
  expect(spreads.every((spread) => spread > 0)).toBe(true);
  expect(median(spreads)).toBeLessThan(maxSpread + 0.001);
  const trades = only("trade", events);
  expect(sharesOf(trades)).toBeGreaterThan(minShares);
  expect(sharesOf(trades)).toBeLessThan(maxShares);
  expect(trades.filter(({ buy, sell }) => buy.mpid === sell.mpid)).toEqual([]);
  expect(rejectionsIn(events)).toEqual([]);
  expect(only("awayTrade", events).length).toBeGreaterThan(0);
});

it.each([
  ["open", "09:14", "09:31"],
  ["close", "15:44", "16:01"],
])("builds an imbalance that moves, and crosses at the %s", (kind, from, until) => {
  const events = botsOn(ZVZZT, `2026-03-02 ${from}`).play(until);
  expect(
    new Set(
      only("imbalance", events)
        .slice(-45)
        .map(({ imbalance }) => imbalance),
    ).size,
  ).toBeGreaterThan(3);
  expect(only("cross", events)).toMatchObject([{ kind }]);
  expect(only("cross", events)[0].quantity).toBeGreaterThan(10_000);
  expect(rejectionsIn(events)).toEqual([]);
});

it("gathers orders in a halt, while the other markets stand still, and reopens with a cross", () => {
  const { play, apply } = botsOn(ZVZZT, "2026-03-02 11:00");
  play("11:01");
  apply({ type: "halt" });
  const halted = play("11:03");
  expect(only("awayQuote", halted)).toMatchObject([{ bid: null }, { bid: null }]);
  expect([...only("awayTrade", halted), ...rejectionsIn(halted)]).toEqual([]);
  apply({ type: "resume" });
  const reopened = play("11:10");
  expect(only("cross", reopened)).toMatchObject([{ kind: "halt" }]);
  expect(only("trade", reopened).at(-1).cross).toBe(null);
});

soak.each([false, true])(
  "holds few orders through a weekend on a fast clock (ignoring events: %s)",
  (ignoresEvents) => {
    const { play, rounds } = botsOn(ZVZZT, "2026-03-05 03:00", { stepSeconds: 120, ignoresEvents });
    const crosses = only("cross", play("2026-03-09 21:00"));
    expect(crosses.map(({ kind }) => kind).join(" ")).toBe("open close open close open close");
    expect(Math.max(...rounds.map(({ remembered }) => remembered))).toBeLessThan(60);
    expect(Math.max(...rounds.map(({ pieces }) => pieces))).toBeLessThan(80);
    expect(rounds.at(-1).pieces).toBe(0);
  },
);

it("leaves no order behind after a reset", () => {
  const { play, bots, rounds } = botsOn(ZVZZT, "2026-03-02 11:00");
  for (let minute = 1; minute < 6; minute++) {
    play(`11:0${minute}`);
    bots.reset();
  }
  expect(rounds.at(-1).pieces).toBeLessThan(60);
});

it("trades below a dollar in its finer ticks", () => {
  const events = botsOn({ symbol: "PENNY", previousClose: "0.4321" }, "2026-03-02 11:00").play("11:05");
  expect(rejectionsIn(events)).toEqual([]);
  expect(only("trade", events).some(({ price }) => price.length === 6)).toBe(true);
});

it("makes another market from another seed", () => {
  const play = (seed) => only("trade", botsOn(ZVZZT, "2026-03-02 11:00", { seed }).play("11:01"));
  expect(play(7)).toEqual(play(7));
  expect(play(7)).not.toEqual(play(8));
});
