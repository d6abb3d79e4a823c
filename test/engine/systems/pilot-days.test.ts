import { describe, expect, it } from "vitest";
import { quotedLevel } from "../../../lib/engine/book/displayed-depth.ts";
import { DisplayedBook, Engine } from "../../../lib/index.ts";
import { seeds, systemDays } from "../support/flow.ts";
import { throughJson } from "../support/market.ts";
import * as pilot from "../support/systems/pilot.ts";

const NICKEL = 500;

function midpointOf(displayed, away) {
  const [bid, ask] = ["buy", "sell"].map((side) => quotedLevel(displayed.depth(side), 100)?.price);
  return (Math.max(bid ?? 0, away.bid?.price ?? 0) + Math.min(ask ?? Infinity, away.ask?.price ?? Infinity)) / 2;
}

describe.each(seeds(3))("days in Test Group Three, seed %i", (seed) => {
  const commands = systemDays(pilot, { rulebook: "2020", pilotGroup: 3 }, seed);

  it("display on nickels, and rank on nickels or at the midpoint", () => {
    const [engine, displayed] = [new Engine("ABCD"), new DisplayedBook()];
    for (const command of commands) {
      for (const event of engine.apply(command)) displayed.apply(event);
      const { market, orders } = engine.save();
      if (market.listing.pilotGroup !== 3) return;
      for (const { id, pieces } of orders.filter(({ book }) => book === "continuous")) {
        for (const [price, , , , displayPrice] of pieces) {
          expect((displayPrice ?? 0) % NICKEL, `order ${id}`).toBe(0);
          const midpoint = midpointOf(displayed, market.away);
          const isCrossed = market.away.bid?.price > market.away.ask?.price;
          const isHeld = market.halt !== null || isCrossed;
          if (price % NICKEL !== 0 && !isHeld) expect(price, `order ${id} at ${engine.seq}`).toBe(midpoint);
        }
      }
    }
  });

  it("trade no hidden shares at a steady protected quote, but for a block, an ISO or in a crossed market", () => {
    const engine = new Engine("ABCD");
    for (const command of commands) {
      engine.apply({ type: "tick", at: command.at });
      const { away, formerQuotes = [], listing } = engine.save().market;
      const events = engine.apply(command);
      const isSteady = formerQuotes.every(
        ({ until }) => until.day < command.at.day || until.nanos < command.at.nanos - 1e9,
      );
      const isSimple = command.type === "order" && command.quantity < 5_000 && !command.attributes?.iso;
      const isMoved = events.some(({ type }) => type === "awayQuote" || type === "repriced");
      if (listing.pilotGroup !== 3 || !isSteady || !isSimple || isMoved || away.bid?.price > away.ask?.price) continue;
      const quoted = [away.bid, away.ask].filter((best) => best?.sweptTo === null).map(({ price }) => price);
      for (const trade of events.filter(({ type, taker, modifier }) => type === "trade" && taker && !modifier)) {
        const resting = trade.taker === "buy" ? trade.sell : trade.buy;
        if (resting.displayId === null) expect(quoted, `trade ${trade.tradeId}`).not.toContain(trade.price);
      }
    }
  });

  it("go on alike when restored after every command", () => {
    const whole = new Engine("ABCD");
    let restored = new Engine("ABCD");
    for (const command of commands) {
      expect(restored.apply(command)).toEqual(whole.apply(command));
      restored = Engine.restore(throughJson(restored.save()));
    }
  });
});
