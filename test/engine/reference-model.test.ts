import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { dayOf, Engine, timeOfDay } from "../../lib/index.ts";
import { fillsOf } from "./support/market.ts";
import { ReferenceBook, referenceCross } from "./support/reference.ts";

const CLOSE = 100_000;
const at = (...time) => ({ day: dayOf(2026, 3, 2), nanos: timeOfDay(...time) });
const pick = fc.constantFrom;
const cents = (spread) => fc.integer({ min: -spread, max: spread }).map((n) => CLOSE + n * 100);
const size = pick(30, 100, 100, 150, 200, 300, 500);
const side = pick("buy", "sell");

const flavour = pick(
  {},
  {},
  {},
  { orderType: "nonDisplayed" },
  { timeInForce: "SIOC" },
  { attributes: { displayQuantity: 100 } },
  { attributes: { displayQuantity: 200, attributable: true } },
);
const order = fc.tuple(side, size, cents(6), flavour).map(([side, quantity, price, more]) => {
  // Leaning each order to its own side lets a book build up.
  return { type: "order", side, quantity, price: price + (side === "buy" ? -300 : 300), ...more };
});
const change = fc.oneof(
  fc.record({ type: pick("cancel"), target: fc.nat(), quantity: size }, { requiredKeys: ["type", "target"] }),
  fc.record(
    { type: pick("replace"), target: fc.nat(), quantity: size, price: cents(6) },
    { requiredKeys: ["type", "target", "quantity"] },
  ),
  fc.record({ type: pick("replace"), target: fc.nat(), price: cents(6) }),
);
const flow = (maxLength) => fc.array(fc.oneof({ arbitrary: order, weight: 2 }, change), { maxLength, size: "max" });

/** The engine and the reference, after the same continuous trading. */
function trade(steps, start) {
  const engine = new Engine("ABCD");
  const settings = { openingTestA: { percent: 100, minimum: 0 } };
  engine.apply({ type: "list", at: start, previousClose: CLOSE, luld: false, limitOrderProtection: false, settings });
  const book = new ReferenceBook();
  const events = [];
  let orders = 0;
  for (const { target, ...step } of steps) {
    if (step.type !== "order" && orders === 0) continue;
    const command = {
      ...step,
      at: start,
      mpid: "ABCD",
      clientOrderId: `c${step.type === "order" ? orders++ : target % orders}`,
    };
    events.push(...engine.apply(command));
    book[step.type === "order" ? "enter" : step.type](command);
  }
  return { engine, book, events };
}

describe("against a brute-force reference", () => {
  it("the book makes the same trades and ranks the same pieces", () => {
    const property = fc.property(flow(120), (steps) => {
      const { engine, book, events } = trade(steps, at(10));
      const trades = events.filter(({ type }) => type === "trade");
      expect(
        trades.map(({ buy, sell, quantity, price }) => ({
          buy: buy.clientOrderId,
          sell: sell.clientOrderId,
          quantity,
          price,
        })),
      ).toEqual(book.trades);
      const [{ bids, asks }] = engine.apply({ type: "book", at: at(10) });
      const rows = (pieces) => pieces.map((row) => [row.clientOrderId, row.quantity, row.price, row.displayPrice]);
      expect([rows(bids), rows(asks)]).toEqual([book.rows(1), book.rows(-1)]);
    });
    fc.assert(property, { seed: 4757, numRuns: 300 });
  });

  const crosses = {
    open: {
      start: at(9),
      end: at(9, 30),
      types: [{ orderType: "MOO" }, { orderType: "LOO" }, { orderType: "OIO" }, { timeInForce: "MDAY" }],
    },
    close: {
      start: at(15),
      end: at(16),
      types: [{ orderType: "MOC" }, { orderType: "LOC" }, { orderType: "IO" }, { orderType: "LOC" }],
    },
  };
  const forCross = fc.record({
    side,
    quantity: pick(100, 200, 500, 1500),
    price: fc.oneof(cents(8), cents(8), cents(160)),
    kind: fc.nat(3),
  });

  it.each(Object.keys(crosses))("the %s cross has the same price, size and fills", (kind) => {
    const { start, end, types } = crosses[kind];
    const seen = { crosses: 0, held: 0, oneSided: 0 };
    const property = fc.property(flow(16), fc.array(forCross, { minLength: 1, maxLength: 9 }), (steps, orders) => {
      const { engine, book } = trade(steps, start);
      const waiting = orders.map(({ side, quantity, price, kind: index }, n) => {
        const limit = index === 0 ? undefined : price;
        engine.apply({
          type: "order",
          at: start,
          mpid: "ABCD",
          clientOrderId: `x${n}`,
          side,
          quantity,
          price: limit,
          ...types[index],
        });
        const order = { id: `x${n}`, sign: side === "buy" ? 1 : -1 };
        return {
          order,
          kind: index === 2 ? "imbalanceOnly" : "onCross",
          limit,
          shares: quantity,
          stamp: ++book.stamps,
        };
      });
      const expected = referenceCross(book, waiting, CLOSE);
      const events = engine.apply({ type: "tick", at: end }).filter((event) => event.type === "cross" || event.cross);
      expect(events.slice(0, 1)).toMatchObject(
        expected ? [{ kind, price: expected.price, quantity: expected.quantity }] : [],
      );
      if (!expected) return;
      const kindOf = ({ clientOrderId }) => waiting.find(({ order }) => order.id === clientOrderId)?.kind;
      for (const kinds of events.slice(1).map(({ buy, sell }) => [kindOf(buy), kindOf(sell)])) {
        if (kinds.includes("imbalanceOnly")) expect(kinds).toContain("onCross");
      }
      // Without a price on its side, an imbalance-only order may have to be passed over, which the reference cannot do.
      if (expected.twoSided || waiting.every(({ kind }) => kind === "onCross"))
        expect(fillsOf(events)).toEqual(expected.fills);
      seen.crosses += 1;
      seen.held += expected.held;
      seen.oneSided += !expected.twoSided;
    });
    fc.assert(property, { seed: 4754, numRuns: 300 });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
  });
});
