import { describe, expect, it } from "vitest";
import { DisplayedBook, Engine } from "../../../lib/index.ts";
import { seeds, systemDays } from "../support/flow.ts";
import * as its from "../support/systems/its.ts";

/** The taker of a trade in market hours may pass another market's round lot only if it answers for itself. */
function expectNoTradeThrough(trade, orders, quotes) {
  const { mpid, attributes } = orders.get(trade[trade.taker].orderId);
  if (attributes.sweep || mpid.startsWith("ITS-")) return;
  for (const { bid, bidSize, ask, askSize } of quotes.values()) {
    if (trade.taker === "buy" && askSize >= 100) expect(trade.price).toBeLessThanOrEqual(ask);
    if (trade.taker === "sell" && bidSize >= 100) expect(trade.price).toBeGreaterThanOrEqual(bid);
  }
}

describe.each(its.listings.slice(0, 2))("seeded days of an ITS Security in $rulebook", (listing) => {
  it.each(seeds(2))("commit round lots, and neither trade through nor lock in market hours, seed %i", (seed) => {
    const [engine, displayed, orders, quotes] = [new Engine("ABCD"), new DisplayedBook(), new Map(), new Map()];
    let isOpen = false;
    for (const command of systemDays(its, listing, seed, 800)) {
      for (const event of engine.apply(command)) {
        displayed.apply(event);
        if (event.type === "status") isOpen = event.phase === "marketHours" && !event.halted;
        if (event.type === "accepted") orders.set(event.orderId, event);
        if (event.type === "awayQuote") quotes.set(event.venue, event);
        if (event.type === "routed") expect([event.quantity % 100, isOpen]).toEqual([0, true]);
        if (event.type === "trade" && event.taker && isOpen) expectNoTradeThrough(event, orders, quotes);
      }
      const [[bid], [ask]] = [displayed.depth("buy"), displayed.depth("sell")];
      if (isOpen && bid && ask) expect(bid.price).toBeLessThan(ask.price);
    }
    expect(orders.size).toBeGreaterThan(10);
  });
});
