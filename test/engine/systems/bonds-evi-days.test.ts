import { expect, it } from "vitest";
import { Engine } from "../../../lib/engine/index.ts";
import { seeds, systemDays } from "../support/flow.ts";
import { throughJson } from "../support/market.ts";
import * as bonds from "../support/systems/bonds.ts";
import * as evi from "../support/systems/evi.ts";

/** Every event of a seeded run, which an engine restored from JSON before each command must give too. */
function eventsOf(system, seed) {
  const whole = new Engine("ABCD");
  const commands = systemDays(system, system.listings[0], seed, 150);
  const nextDay = { type: "tick", at: { day: commands.at(-1).at.day + 1, nanos: 0 } };
  return [...commands, nextDay].flatMap((command) => {
    const restored = Engine.restore(throughJson(whole.save()));
    const events = whole.apply(command);
    expect(restored.apply(command)).toEqual(events);
    return events;
  });
}

const ofType = (events, wanted) => events.filter(({ type }) => type === wanted);
const sum = (events) => events.reduce((total, { quantity }) => total + quantity, 0);

it("fills a fill-or-kill bond order in full or not at all", () => {
  const shares = seeds(4).flatMap((seed) => {
    const events = eventsOf(bonds, seed);
    const trades = ofType(events, "trade");
    return ofType(events, "accepted")
      .filter(({ orderType }) => orderType === "fillOrKill")
      .map(({ orderId, side, quantity }) => {
        return sum(trades.filter((trade) => trade[side === "buy" ? "buy" : "sell"].orderId === orderId)) / quantity;
      });
  });
  expect(new Set(shares)).toEqual(new Set([0, 1]));
});

it("ends each EVI day once, at the price and size that a search of every bid finds", () => {
  const crossed = seeds(12).filter((seed) => {
    const events = eventsOf(evi, seed);
    const [cross] = ofType(events, "cross");
    expect(ofType(events, "eviFee").length + ofType(events, "eviCancelled").length).toBe(1);
    if (cross === undefined) return false;
    const open = new Map();
    for (const event of events.slice(0, events.indexOf(cross))) {
      if (event.type === "accepted" || event.type === "replaced") open.set(event.orderId, { ...event });
      if (event.type === "cancelled") open.get(event.orderId).quantity = event.openQuantity;
    }
    const orders = [...open.values()].filter(({ quantity }) => quantity > 0);
    const bids = orders.filter(({ side }) => side === "buy");
    const offer = orders.find(({ side }) => side === "sell");
    const [best] = bids
      .filter(({ price }) => price >= (offer.price ?? 0))
      .map(({ price }) => ({
        price,
        quantity: Math.min(offer.quantity, sum(bids.filter((bid) => bid.price >= price))),
      }))
      .sort((a, b) => b.quantity - a.quantity || b.price - a.price);
    expect(cross).toMatchObject(best);
    return true;
  });
  expect(crossed.length).toBeGreaterThan(0);
});
