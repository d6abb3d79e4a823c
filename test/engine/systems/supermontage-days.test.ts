import { expect, it } from "vitest";
import { Engine } from "../../../lib/engine/engine.ts";
import { seeds, systemDays } from "../support/flow.ts";
import { throughJson } from "../support/market.ts";
import * as system from "../support/systems/supermontage.ts";

const SEEDS = seeds(3).map((seed) => seed + 1);

function expectOrderly({ market, orders }, engine) {
  const deliveries = market.processing?.deliveries ?? [];
  const counterparts = orders.filter(({ notes }) => notes?.isCounterpart);
  expect(counterparts.map(({ open }) => open)).toEqual(
    deliveries.filter(({ counterpart }) => counterpart !== null).map(({ quantity }) => quantity),
  );
  const unevenOrders = orders.filter(({ open, pieces }) => pieces.reduce((sum, piece) => sum + piece[1], 0) !== open);
  expect(unevenOrders).toEqual([]);
  const [bid, ask] = [engine.firstInLine("buy"), engine.firstInLine("sell")];
  if (bid && ask && market.phase === "marketHours" && market.halt === null) expect(bid.price).toBeLessThan(ask.price);
}

it.each(system.listings)(
  "keeps deliveries and the book in step in $rulebook, restored after every command",
  (listing) => {
    let deliveries = 0;
    for (const seed of SEEDS) {
      const steady = new Engine("ABCD");
      let state = steady.save();
      for (const command of systemDays(system, listing, seed, 200)) {
        const restored = Engine.restore(state);
        expect(restored.apply(command)).toEqual(steady.apply(command));
        state = throughJson(restored.save());
        expectOrderly(state, restored);
      }
      deliveries += state.market.processing?.deliveryIds ?? 0;
    }
    expect(deliveries).toBeGreaterThan(0);
  },
);
