import { isDeepStrictEqual } from "node:util";
import { beforeAll, describe, expect, it } from "vitest";
import { after, applyChanges, DisplayedBook, Engine, elapsed, isBefore } from "../../lib/engine/index.ts";
import { cases } from "./support/cases.ts";
import { randomOf } from "./support/flow.ts";
import { throughJson } from "./support/market.ts";

function run(commands) {
  const engine = new Engine("ABCD");
  return commands.flatMap((command) => engine.apply(command));
}

/** Thousands of events compare far more quickly as text, and the first that differs says enough. */
function expectSame(actual, expected) {
  const index = expected.findIndex((event, n) => JSON.stringify(event) !== JSON.stringify(actual[n]));
  expect(actual[index]).toEqual(expected[index]);
  expect(actual.length).toBe(expected.length);
}

describe.each(cases({ usual: 30, ofEachListing: 1, length: 300 }))("days of %s", (_, days) => {
  const { seed } = days;
  let [commands, usual] = [[], []];
  beforeAll(() => {
    commands = days.commands();
    usual = run(commands);
  });

  it("give the same events when the state is saved and restored at any point", () => {
    let engine = new Engine("ABCD");
    const events = commands.flatMap((command) => {
      engine = Engine.restore(throughJson(engine.save()));
      return engine.apply(command);
    });
    expectSame(events, usual);
  });

  // A local venue's readers get the engine's own events, where those in the cloud get what was stored.
  it("give events that are plain JSON, and that later commands leave alone", () => {
    const engine = new Engine("ABCD");
    const given = commands.flatMap((command) => engine.apply(command).map((event) => [event, throughJson(event)]));
    const differs = ([event, stored]) => !isDeepStrictEqual(event, stored);
    for (const [event, stored] of given.filter(differs)) expect(event).toEqual(stored);
  });

  it("leave recorded changes that add up to the state", () => {
    const { chance } = randomOf(seed);
    const engine = new Engine("ABCD");
    let state = engine.save();
    engine.takeChange();
    for (const command of commands) {
      engine.apply(command);
      if (chance(30)) continue;
      state = applyChanges(state, [throughJson(engine.takeChange())]);
      if (JSON.stringify(state) !== JSON.stringify(engine.save())) expect(state).toEqual(throughJson(engine.save()));
    }
    expect(state.market.seq).toBeGreaterThan(commands.length / 2);
  });

  it("give the same events with ticks added anywhere", () => {
    const { below } = randomOf(seed);
    const ticked = commands.flatMap((command, n) => {
      const from = (commands[n - 1] ?? command).at;
      const offsets = [below(5), below(5)]
        .sort()
        .map((quarters) => Math.floor((elapsed(from, command.at) * quarters) / 4));
      return [...offsets.map((offset) => ({ type: "tick", at: after(from, offset) })), command];
    });
    expectSame(run(ticked), usual);
  });

  it("ask to be woken for every event of an order, a cross or an indicator", () => {
    const engine = new Engine("ABCD");
    for (const command of commands) {
      const wake = engine.nextWake();
      const timed = engine.apply({ type: "tick", at: command.at }).filter(({ type }) => type !== "status");
      expect(timed.filter(({ at }) => wake === null || isBefore(at, wake))).toEqual([]);
      engine.apply(command);
    }
  });

  it("number their events without gaps, and tell all that is displayed", () => {
    const displayed = new DisplayedBook();
    const events = run(commands.flatMap((command) => [command, { type: "book", at: command.at }]));
    for (const event of events) {
      displayed.apply(event);
      if (event.type !== "book") continue;
      const shown = (rows) =>
        rows
          .filter((row) => row.displayPrice)
          .map((row) => `${row.quantity} @ ${row.displayPrice}`)
          .sort();
      const built = (side) =>
        displayed
          .pieces(side)
          .map((piece) => `${piece.quantity} @ ${piece.price}`)
          .sort();
      expect([built("buy"), built("sell")]).toEqual([shown(event.bids), shown(event.asks)]);
    }
    expect(events.filter(({ seq }, n) => seq !== n + 1)).toEqual([]);
  });
});

it("throws if a rule always has another follow-up", () => {
  const engine = new Engine("ABCD");
  const at = { day: 20_514, nanos: 36e12 };
  engine.apply({ type: "list", at });
  const { market } = engine;
  Object.assign(market, { hasSystems: true, rules: { ...market.rules, systems: [{ followUp: () => true }] } });
  expect(() => engine.apply({ type: "tick", at })).toThrow(/has not settled/);
});

it("refuses a state of another format", () => {
  expect(() => Engine.restore({ ...new Engine("ABCD").save(), format: 99 })).toThrow(/format 99/);
});
