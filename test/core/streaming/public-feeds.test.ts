import { expect, it } from "vitest";
import { PUBLIC_CHANNELS } from "../../../lib/core/streaming/channels.ts";
import { Feeds } from "../../../lib/core/streaming/feeds.ts";
import { Engine } from "../../../lib/engine/index.ts";
import { formatPrice } from "../../../lib/engine/units.ts";
import { formatUnits } from "../../../lib/protocol/events.ts";
import { randomDays, seeds } from "../../engine/support/flow.ts";
import { at, order } from "../../support/pipeline.ts";

const BOOK_CHANNELS = ["depth", "orders", "montage"];
const snapshotsOf = (feeds) => PUBLIC_CHANNELS.map((channel) => [feeds.seqOf(channel), feeds.snapshot(channel)]);

function publish(feeds, events) {
  const messages = new Map(PUBLIC_CHANNELS.map((channel) => [channel, []]));
  feeds.apply(events, messages);
  return Object.fromEntries(messages);
}

function totals(rows, keyOf) {
  const sums = {};
  for (const row of rows) sums[keyOf(row)] = (sums[keyOf(row)] ?? 0) + row.quantity;
  return sums;
}

const byPrice = ({ side, price }) => `${side} ${price}`;
const byMpid = (row, anonymous) => `${row.mpid ?? row.attribution ?? anonymous} ${byPrice(row)}`;

/** What a subscriber keeps. */
function subscriber() {
  const seen = { depth: new Map(), montage: new Map(), orders: new Map(), level1: null };
  const keep = (rows, key, row) => (row.quantity === 0 ? rows.delete(key) : rows.set(key, row));
  const take = (message) => {
    const { type, displayId, quantity } = message;
    const piece = seen.orders.get(displayId);
    if (type === "level1") seen.level1 = message;
    if (type === "level") keep(seen.depth, byPrice(message), message);
    if (type === "montage") keep(seen.montage, byMpid(message), message);
    if (type === "add") keep(seen.orders, displayId, message);
    if (type === "execute" || type === "remove")
      keep(seen.orders, displayId, { ...piece, quantity: piece.quantity - quantity });
  };
  return { seen, take };
}

/** Each command's events, with the engine's own account of the book after it. */
function* run(seed) {
  const engine = new Engine("ABCD");
  for (const command of randomDays(seed, 400)) {
    const events = [...engine.apply(command), ...engine.apply({ type: "book", at: command.at })];
    yield { events, book: events.findLast(({ type }) => type === "book") };
  }
}

function displayedRows({ bids, asks }) {
  return [...bids.map((row) => ({ ...row, side: "buy" })), ...asks.map((row) => ({ ...row, side: "sell" }))]
    .filter(({ displayPrice }) => displayPrice !== null)
    .map((row) => ({ ...row, price: formatPrice(row.displayPrice) }));
}

it.each(seeds(12))("rebuilds exactly the displayed book, from updates and from a snapshot (seed %i)", (seed) => {
  const feeds = new Feeds("ABCD");
  const { seen, take } = subscriber();
  const [{ rulebook }] = randomDays(seed, 1);
  const pieces = (rows) => [...rows].map((row) => `${byPrice(row)} ${row.quantity}`).sort();
  for (const { events, book } of run(seed)) {
    Object.values(publish(feeds, events)).flat().forEach(take);
    const rows = displayedRows(book);
    // Under an edition without protected quotes the engine's own NBBO leaves out the other markets.
    expect(seen.level1).toMatchObject(formatUnits({ ...book.quote, ...(rulebook === "2020" && { nbbo: book.nbbo }) }));
    expect([pieces(seen.orders.values()), pieces(feeds.snapshot("orders"))]).toEqual([pieces(rows), pieces(rows)]);
    for (const [channel, keyOf, truth] of [
      ["depth", byPrice, rows],
      ["montage", (row) => byMpid(row, rulebook === "2004" ? "SIZE" : "NSDQ"), seen.orders.values()],
    ]) {
      const expected = totals(truth, keyOf);
      expect([totals(seen[channel].values(), keyOf), totals(feeds.snapshot(channel), keyOf)]).toEqual([
        expected,
        expected,
      ]);
    }
  }
});

it.each(seeds(12))("publishes the same messages with everything private removed from the journal (seed %i)", (seed) => {
  const events = [...run(seed)].flatMap((step) => step.events);
  const shown = new Set(events.filter(({ type }) => type === "displayed").map(({ orderId }) => orderId));
  const PRIVATE = [
    "accepted",
    "rejected",
    "replaced",
    "repriced",
    "suspended",
    "awayFill",
    "expectedPrice",
    "explanation",
    "book",
  ];
  const anonymize = ({ displayId }) => ({ mpid: "ZZZZ", displayId });
  const redacted = events
    .filter(({ type, orderId }) => !PRIVATE.includes(type) && (type !== "cancelled" || shown.has(orderId)))
    .map((event) =>
      event.type === "trade"
        ? { ...event, taker: null, buy: anonymize(event.buy), sell: anonymize(event.sell) }
        : event,
    )
    .map((event, index) => ({ ...event, seq: index + 1 }));
  const [whole, censored] = [new Feeds("ABCD"), new Feeds("ABCD")];
  const published = publish(whole, events);
  expect(published).toEqual(publish(censored, redacted));
  expect(snapshotsOf(whole)).toEqual(snapshotsOf(censored));
  for (const messages of Object.values(published))
    expect(messages.map(({ seq }) => seq)).toEqual(messages.map((_, i) => i + 1));
  expect(JSON.stringify(published)).not.toMatch(/rderId|taker|openQuantity|displayQuantity|discretion/);
  const unnamed = {
    ...published,
    orders: published.orders.map((each) => ({ ...each, attribution: null })),
    montage: [],
  };
  expect(JSON.stringify(unnamed)).not.toMatch(/AAAA|BBBB|CCCC|DDDD/);
});

it.each(seeds(6))("continues from a stored feed snapshot as if it had never stopped (seed %i)", (seed) => {
  const steady = new Feeds("ABCD");
  let restored = new Feeds("ABCD");
  for (const { events } of run(seed)) {
    expect(publish(restored, events)).toEqual(publish(steady, events));
    const { state, pieces } = JSON.parse(JSON.stringify(restored.save()));
    restored = new Feeds("ABCD", state, pieces);
  }
  expect(snapshotsOf(restored)).toEqual(snapshotsOf(steady));
});

function publicOf(...commands) {
  const [engine, feeds] = [new Engine("AAPL"), new Feeds("AAPL")];
  const all = [{ type: "list", at: at(10), previousClose: 100_000 }, ...commands, { type: "tick", at: at(10, 1) }];
  const events = all.flatMap((command) => engine.apply(command));
  expect(events.filter(({ type }) => type === "rejected")).toEqual([]);
  return { updates: publish(feeds, events), snapshots: snapshotsOf(feeds) };
}

const plain = order("plain", "buy");
const later = { at: at(10, 0, 30) };

it.each([
  ["a hidden order", [plain, order("h", "sell", { ...later, orderType: "nonDisplayed", price: 100_500 })]],
  ["an on-close order", [plain, order("c", "sell", { ...later, orderType: "LOC" })]],
  ["a reserve", [{ ...plain, quantity: 900, attributes: { displayQuantity: 100 } }]],
  ["discretion", [{ ...plain, attributes: { discretionPrice: 100_300 } }]],
  ["an unattributed MPID", [{ ...plain, mpid: "WXYZ" }]],
])("shows no trace of %s", (_, commands) => {
  expect(publicOf(...commands)).toEqual(publicOf(plain));
});

it("shows a slid order at its displayed price alone (4702(b)(1))", () => {
  const away = { type: "awayQuote", at: at(10), venue: "PCX", bid: 99_000, bidSize: 100, ask: 100_000, askSize: 100 };
  const slid = publicOf(away, plain);
  expect(slid).toEqual(publicOf(away, { ...plain, price: 99_900 }));
  for (const channel of BOOK_CHANNELS) expect(slid.updates[channel]).toMatchObject([{ price: "9.99" }]);
});

it("does not tell on which side a hidden order traded", () => {
  const hidden = (side, other) =>
    publicOf(order("h", side, { orderType: "nonDisplayed" }), order("t", other, { mpid: "WXYZ" }));
  expect(hidden("buy", "sell")).toEqual(hidden("sell", "buy"));
  expect(hidden("buy", "sell").updates.trades).toHaveLength(1);
});
