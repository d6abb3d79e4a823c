import { isDeepStrictEqual } from "node:util";
import { describe, expect, it } from "vitest";
import { quotedLevel } from "../../lib/engine/book/displayed-depth.ts";
import { DisplayedBook, Engine } from "../../lib/index.ts";
import { cases } from "./support/cases.ts";

const signOf = ({ side }) => (side === "buy" ? 1 : -1);

const sharesOf = ({ id, pieces }) => [id, pieces.reduce((sum, piece) => sum + piece[1], 0)];

let latest = {};

/** The events of each command, with the open orders after some of them. One run serves all of a case's tests. */
function runOf(days) {
  if (latest.days === days) return latest;
  const engine = new Engine("ABCD");
  const steps = days.commands().map((command) => ({
    events: [...engine.apply({ type: "tick", at: command.at }), ...engine.apply(command)],
    resting: engine.seq % 10 === 0 ? engine.save().orders.map(sharesOf) : undefined,
  }));
  const evening = engine.apply({ type: "tick", at: { day: engine.now.day, nanos: 21 * 3600e9 } });
  latest = { days, steps, evening };
  return latest;
}

/** Gives each event with what an observer of the events knows just before it. */
function* observe(days) {
  const world = { orders: new Map(), legs: new Map(), away: new Map(), displayed: new DisplayedBook(), sweeps: [] };
  for (const { events, resting } of runOf(days).steps) {
    for (const event of events) {
      yield { event, world, events };
      learn(world, event);
    }
    yield { event: { type: "settled" }, world, resting };
  }
}

function learn(world, event) {
  const order = world.orders.get(event.orderId);
  world.displayed.apply(event);
  if (event.type === "listed") Object.assign(world, { rulebook: event.rulebook, listingMarket: event.listingMarket });
  if (event.type === "status") world.status = event;
  if (event.type === "bands") world.bands = event.lower && event;
  if (event.type === "shortSaleTest") world.isRestricted = event.active;
  if (event.type === "awayQuote") world.away.set(event.venue, event);
  if (event.type === "accepted") world.orders.set(event.orderId, { ...event, open: event.quantity });
  if (event.type === "replaced") Object.assign(order, { price: event.price, open: event.openQuantity });
  if (event.type === "cancelled" || event.type === "awayFill") order.open -= event.quantity;
  if (event.type === "trade")
    for (const { orderId } of [event.buy, event.sell]) world.orders.get(orderId).open -= event.quantity;
  if (event.type === "routed") world.legs.set(event.routeId, { ...event, out: event.quantity, lapsed: 0 });
  if (event.type === "awayFill" || event.type === "returned") world.legs.get(event.routeId).out -= event.quantity;
  // An ITS commitment that expires is returned, and can still be reported late.
  if (event.type === "returned" && isDeepStrictEqual(event.at, world.legs.get(event.routeId).answerBy))
    world.legs.get(event.routeId).lapsed = event.quantity;
  if (event.type === "errorPosition") world.legs.get(event.routeId).lapsed -= event.quantity;
  if (event.reason === "routeTimeout") {
    const leg = legsOut(world, event.orderId)[0];
    Object.assign(leg, { out: leg.out - event.quantity, lapsed: event.quantity });
  }
  if (event.type === "displayed" && order.attributes.iso) world.sweeps.push(event);
}

function legsOut({ legs }, orderId) {
  return [...legs.values()].filter((leg) => leg.orderId === orderId && leg.out !== 0);
}

function* tradeSides(days) {
  for (const { event, world, events } of observe(days)) {
    if (event.type !== "trade") continue;
    for (const party of [event.buy, event.sell])
      yield { trade: event, party, order: world.orders.get(party.orderId), world, events };
  }
}

/** The best price that other markets quote to an order of this sign. */
function bestAway({ away }, sign) {
  const prices = [...away.values()].map((quote) => (sign > 0 ? quote.ask : quote.bid)).filter(Boolean);
  return sign > 0 ? Math.min(...prices) : Math.max(...prices);
}

/** Rule 4710(b)(3): in 2003, and for ITS Securities in 2004, orders are displayed locked and crossed before the open. */
function awaitsUnlocking({ rulebook, listingMarket, status }) {
  return status?.phase === "entryOnly" && (rulebook === "2003" || (rulebook === "2004" && listingMarket !== "NASDAQ"));
}

describe.each(cases({ usual: 25, ofEachListing: 1, length: 600 }))("all order types mixed, %s", (_, days) => {
  const holds = (invariant, title, check) => invariant in days.exempt || it(title, check);

  holds("shares", "conserve shares", () => {
    for (const { event, world, resting } of observe(days)) {
      const parties =
        event.type === "trade"
          ? [event.buy, event.sell]
          : ["cancelled", "awayFill"].includes(event.type)
            ? [event]
            : [];
      for (const party of parties) {
        expect(event.quantity).toBeGreaterThan(0);
        expect(party.openQuantity).toBe(world.orders.get(party.orderId).open - event.quantity);
      }
      if (resting === undefined) continue;
      expect(resting).toEqual(
        [...world.orders.values()].filter(({ open }) => open !== 0).map(({ orderId, open }) => [orderId, open]),
      );
    }
  });

  holds("routedShares", "account for every routed share, and let none that is away trade here or be cancelled", () => {
    for (const { event, world } of observe(days)) {
      const leg = world.legs.get(event.routeId);
      if (event.type === "routed") {
        const out = legsOut(world, event.orderId).reduce((sum, { out }) => sum + out, event.quantity);
        expect(out).toBeLessThanOrEqual(world.orders.get(event.orderId).open);
      }
      if (event.type === "awayFill") expect(event.quantity).toBeLessThanOrEqual(leg.out);
      if (event.type === "returned") expect(event.quantity).toBe(leg.out);
      if (event.type === "errorPosition") expect(event.quantity).toBeLessThanOrEqual(leg.lapsed);
      if (event.reason === "routeTimeout") expect(event.quantity).toBe(legsOut(world, event.orderId)[0].out);
      else if (["trade", "cancelled", "displayed", "replaced"].includes(event.type))
        for (const { orderId } of [event.buy ?? event, event.sell ?? event])
          expect(legsOut(world, orderId)).toEqual([]);
    }
  });

  holds("routeLimit", "route within the limit, and never past a protected quote or a band", () => {
    for (const { event, world } of observe(days)) {
      if (event.type !== "routed" && event.type !== "awayFill") continue;
      const { price, attributes } = world.orders.get(event.orderId);
      const isWithin = (bound) => (bound - event.price) * signOf(event) >= 0;
      if (price !== null && !attributes.discretionPeg)
        expect([price, attributes.discretionPrice ?? price].some(isWithin), `event ${event.seq}`).toBe(true);
      if (event.type !== "routed" || !event.iso || attributes.iso) continue;
      expect(world.status.halted).toBe(false);
      if (world.status.phase === "marketHours")
        expect(isWithin(bestAway(world, signOf(event))), `event ${event.seq}`).toBe(true);
      if (world.bands && attributes.route !== "DOTI")
        expect(isWithin(event.side === "buy" ? world.bands.upper : world.bands.lower), `event ${event.seq}`).toBe(true);
    }
  });

  holds("nothingAway", "leave no share away once the day and its last answers are over", () => {
    const { world } = [...observe(days)].at(-1);
    for (const event of runOf(days).evening) learn(world, event);
    expect([...world.legs.values()].filter(({ out }) => out !== 0)).toEqual([]);
  });

  holds("limit", "execute no order beyond its limit or its discretionary range", () => {
    for (const { trade, order } of tradeSides(days)) {
      const { discretionPrice, discretionPeg } = order.attributes;
      if (order.price === null || (discretionPeg && discretionPrice === undefined)) continue;
      const room = [order.price, discretionPrice ?? order.price].map((bound) => (bound - trade.price) * signOf(order));
      expect(Math.max(...room), `trade ${trade.tradeId}`).toBeGreaterThanOrEqual(0);
    }
  });

  holds("tradeThrough", "trade through no protected quote in market hours", () => {
    for (const { trade, party, order, world } of tradeSides(days)) {
      const sign = signOf(order);
      if (
        trade.cross ||
        trade.modifier ||
        world.rulebook === "2004" ||
        (bestAway(world, sign) - trade.price) * sign >= 0
      )
        continue;
      const isSwept = world.sweeps.some((iso) => signOf(iso) === sign && (iso.price - trade.price) * sign >= 0);
      const wasCrossedByOthers = world.displayed
        .pieces(sign > 0 ? "buy" : "sell")
        .some(
          ({ displayId, price }) =>
            displayId === party.displayId && price === trade.price && trade[trade.taker] !== party,
        );
      const isAwayCrossed = bestAway(world, -1) > bestAway(world, 1);
      expect(order.attributes.iso || isSwept || wasCrossedByOthers || isAwayCrossed, `trade ${trade.tradeId}`).toBe(
        true,
      );
    }
  });

  holds("lockedBook", "display no locked book while trading is open", () => {
    for (const { event, world } of observe(days)) {
      if (event.type !== "settled" || world.status?.halted || awaitsUnlocking(world)) continue;
      const [[bid], [ask]] = [world.displayed.depth("buy"), world.displayed.depth("sell")];
      if (bid && ask) expect(bid.price).toBeLessThan(ask.price);
    }
  });

  holds("lockedAway", "display nothing that locks a protected quote in market hours", () => {
    for (const { event, world } of observe(days)) {
      const { phase, halted } = world.status ?? {};
      if (event.type !== "displayed" || phase !== "marketHours" || halted || world.rulebook === "2004") continue;
      const sign = signOf(event);
      const isSwept = world.sweeps.some((iso) => signOf(iso) === sign && (iso.price - event.price) * sign >= 0);
      const { iso, displayQuantity } = world.orders.get(event.orderId).attributes;
      // In 2003 a reserve is refreshed at its price, though another market has come to lock it.
      if (isSwept || iso || (world.rulebook === "2003" && displayQuantity)) continue;
      expect((bestAway(world, sign) - event.price) * sign, `event ${event.seq}`).toBeGreaterThan(0);
    }
  });

  holds("bandsAndHalts", "execute nothing outside the bands or during a halt, a cross aside", () => {
    for (const { trade, world } of tradeSides(days)) {
      if (trade.cross) continue;
      const { lower = trade.price, upper = trade.price } = world.bands ?? {};
      expect([trade.tradeId, world.status.halted, trade.price < lower, trade.price > upper]).toEqual([
        trade.tradeId,
        false,
        false,
        false,
      ]);
    }
  });

  holds(
    "shortSale",
    "sell nothing short at or below the national best bid while the test holds, unless it was displayed",
    () => {
      for (const { trade, party, world } of tradeSides(days)) {
        if (party.side !== "sellShort" || !world.isRestricted || trade.cross) continue;
        const shown = world.displayed.pieces("sell").find(({ displayId }) => displayId === party.displayId);
        if (trade.taker === "buy" && shown?.price === trade.price) continue;
        const bid = Math.max(bestAway(world, -1), quotedLevel(world.displayed.depth("buy"), 100)?.price ?? 0);
        expect(trade.price, `trade ${trade.tradeId}`).toBeGreaterThan(bid);
      }
    },
  );

  holds("minQuantity", "never break a minimum quantity", () => {
    for (const { trade, party, order, world, events } of tradeSides(days)) {
      const { minQuantity, minQuantityEach, onReprice } = order.attributes;
      if (minQuantity === undefined) continue;
      const minimum = onReprice || world.rulebook === "2006" ? minQuantity : minQuantity - (minQuantity % 100);
      const own = events.filter(
        (other) => other.buy?.orderId === party.orderId || other.sell?.orderId === party.orderId,
      );
      const addsUp = trade[trade.taker] === party && !minQuantityEach;
      const executed = addsUp ? own.reduce((sum, { quantity }) => sum + quantity, 0) : trade.quantity;
      expect(trade.cross).toBeNull();
      expect(executed, `trade ${trade.tradeId}`).toBeGreaterThanOrEqual(Math.min(minimum, order.open));
    }
  });

  holds(
    "causes",
    "give each rejection, repricing and cancellation a paragraph of its own edition, and come to rest",
    () => {
      for (const { event, world } of observe(days)) {
        if (!["rejected", "repriced", "cancelled"].includes(event.type)) continue;
        expect(event.message).toMatch(/^\w.{10,} \((IM-)?\d{4}.*\)$/);
        expect(event.message.endsWith(`(${event.rule})`)).toBe(true);
        if (world.rulebook !== "2020") expect(event.rule).not.toMatch(/^470[23]/);
        expect(event.reason).not.toBe("tooManyChanges");
      }
    },
  );
});

it("reviews only the orders that depend on the price that moved", () => {
  const engine = new Engine("ABCD");
  const at = { day: 20_514, nanos: 36e12 };
  const quote = (bid, ask) => engine.apply({ type: "awayQuote", at, venue: "PCX", bid, ask });
  engine.apply({ type: "list", at });
  quote(100_000, 100_500);
  const looked = new Set();
  for (const side of ["buy", "sell"]) {
    const attributes = new Proxy({ peg: "primary" }, { get: (terms, name) => looked.add(side) && terms[name] });
    engine.apply({ type: "order", at, mpid: "AAAA", clientOrderId: side, side, quantity: 100, attributes });
  }
  engine.apply({ type: "order", at, mpid: "AAAA", clientOrderId: "rests", side: "buy", quantity: 100, price: 100_100 });
  looked.clear();
  expect(quote(100_000, 100_600).filter(({ type }) => type === "repriced")).toMatchObject([{ clientOrderId: "sell" }]);
  looked.clear();
  engine.apply({
    type: "order",
    at,
    mpid: "AAAA",
    clientOrderId: "better",
    side: "buy",
    quantity: 100,
    price: 100_200,
  });
  expect([...looked]).toEqual(["buy"]);
});
