import { expect, it } from "vitest";
import { DisplayedBook } from "../../lib/engine/book/displayed-book.ts";
import { Engine } from "../../lib/engine/index.ts";
import { decode, encode } from "../../lib/formats/itch/codec.ts";
import { priceVariation } from "../../lib/formats/itch/codes.ts";
import { toEngineEvent } from "../../lib/formats/itch/engine-event.ts";
import { ItchTranslator } from "../../lib/formats/itch/translator.ts";
import { parseDay } from "../../lib/protocol/eastern.ts";
import { toMarketEvent } from "../../lib/protocol/events.ts";
import { Exchange } from "../../lib/protocol/exchange.ts";
import { randomDays, seeds } from "../engine/support/flow.ts";

const roundTrip = (messages) => messages.map((message) => decode(encode(message)));
const ofType = (types, messages) => messages.filter(({ type }) => types.includes(type));
const letters = (messages) => messages.map(({ type, event = "" }) => type + event).join(" ");
const NOON = { day: parseDay("2026-03-02"), nanos: 43_200e9 };

function feed(at = "10:00", listing = {}) {
  const [exchange, translator] = [new Exchange(), new ItchTranslator()];
  const all = (command) => roundTrip(translator.translate(exchange.apply(command).map(toEngineEvent)));
  const send = (command) => all({ symbol: "ABC", ...command });
  const order = (clientOrderId, side, quantity, price, more = {}) =>
    send({ type: "order", mpid: "AAAA", clientOrderId, side, quantity, price, ...more });
  const opening = send({ type: "list", at, previousClose: "10.00", ...listing });
  return { translator, opening, all, send, order, until: (at) => all({ type: "tick", at }) };
}

it("shows displayed orders, and of a hidden order only its trade", () => {
  const { order, send } = feed();
  expect(order("h", "sell", 100, "10.00", { orderType: "nonDisplayed" })).toEqual([]);
  expect(order("s", "sell", 300, "10.01")).toMatchObject([{ type: "A", reference: 1, shares: 300, price: 100_100 }]);
  expect(order("b", "buy", 200, "10.01")).toMatchObject([
    { type: "P", reference: 0, side: "B", shares: 100 },
    { type: "E", reference: 1, shares: 100 },
  ]);
  const key = { mpid: "AAAA", clientOrderId: "s" };
  expect(send({ type: "cancel", ...key, quantity: 50 })).toMatchObject([{ type: "X", reference: 1, shares: 50 }]);
  expect(send({ type: "replace", ...key, price: "10.02" })).toMatchObject([
    { type: "U", reference: 1, newReference: 2, shares: 150, price: 100_200 },
  ]);
  expect(send({ type: "cancel", ...key })).toMatchObject([{ type: "D", reference: 2 }]);
});

it("names a member only where its MPID fits", () => {
  const { order } = feed();
  expect(order("a", "buy", 100, "9.99", { attributable: true })).toMatchObject([{ type: "F", attribution: "AAAA" }]);
  expect(letters(order("b", "buy", 100, "9.99", { attributable: true, mpid: "AAAAB" }))).toBe("A");
});

it("prices an execution away from the displayed price, and can break it", () => {
  const { order, send } = feed();
  send({ type: "awayQuote", venue: "PCX", bid: "9.90", ask: "10.00" });
  expect(order("b", "buy", 100, "10.00")).toMatchObject([{ type: "A", price: 99_900 }]);
  const [execution] = order("s", "sell", 100, "9.99");
  expect(execution).toMatchObject({ type: "C", printable: "Y", price: 100_000 });
  const [buy, sell] = ["b", "s"].map((clientOrderId) => ({ mpid: "ABCD", clientOrderId }));
  expect(
    send({ type: "breakTrade", tradeId: 1, tradedAt: "2026-03-02 12:00", price: "10.00", quantity: 100, buy, sell }),
  ).toMatchObject([{ type: "B", locate: 1, match: execution.match }]);
});

it("frames the day, and begins the next with what has stayed", () => {
  const { opening, order, send, until } = feed("03:00");
  expect(letters(opening)).toBe("SO R Y H");
  expect(opening[1]).toMatchObject({ locate: 1, stock: "ABC", marketCategory: "Q", roundLot: 100, ipo: "N" });
  expect(letters(until("10:00"))).toBe("SS SQ");
  order("g", "buy", 100, "9.00", { timeInForce: "SGTC" });
  expect(send({ type: "shortSaleTest", active: true })).toMatchObject([{ type: "Y", action: "1" }]);
  expect(letters(ofType("S", until("21:00")))).toBe("SM SE");
  const morning = until("2026-03-03 05:00");
  expect(letters(morning)).toBe("SC SO R Y H A SS");
  expect(ofType("YA", morning)).toMatchObject([{ action: "2" }, { reference: 1, price: 90_000 }]);
});

it("prints a cross once, after its executions", () => {
  const { order, until } = feed("09:00");
  order("s", "sell", 300, "10.00");
  order("b", "buy", 200, undefined, { orderType: "MOO" });
  const messages = until("09:30");
  expect(ofType("I", messages).at(-1)).toMatchObject({ crossType: "O", nearPrice: 100_000 });
  expect(ofType("SCQ", messages)).toMatchObject([
    { event: "Q" },
    { type: "C", printable: "N", shares: 200 },
    { type: "Q", crossType: "O", shares: 200, price: 100_000 },
  ]);
});

it("follows a halt, and an IPO that is postponed", () => {
  const { send, until } = feed();
  expect(send({ type: "halt", reason: "news" })).toMatchObject([{ type: "H", state: "H", reason: "T1" }]);
  expect(send({ type: "resume" })).toMatchObject([{ state: "Q", reason: "T3" }]);
  expect(until("10:30")).toMatchObject([{ state: "T", reason: "" }]);
  expect(send({ type: "halt", reason: "ipo" })).toMatchObject([{ ipo: "Y" }, { state: "H", reason: "IPO1" }]);
  expect(send({ type: "resume" })).toMatchObject([
    { type: "K", locate: 0, qualifier: "A", releaseSeconds: 37_800 },
    { state: "Q", reason: "IPOQ" },
  ]);
  expect(send({ type: "ipo", action: "postpone" })).toMatchObject([
    { qualifier: "C", releaseSeconds: 0 },
    { state: "H" },
  ]);
});

it("gives a pause its collars, wider with each extension", () => {
  const { order, send, until } = feed();
  send({ type: "bands", lower: "9.50", upper: "10.50" });
  order("b", "buy", 100, "10.50");
  const paused = until("10:01");
  expect(ofType("H", paused)).toMatchObject([{ state: "P", reason: "LUDP" }]);
  expect(ofType("J", paused)).toMatchObject([{ referencePrice: 105_000, upperCollar: 110_300, extensions: 0 }]);
  order("m", "buy", 500, undefined, { orderType: "market" });
  expect(ofType("J", until("10:06"))).toMatchObject([{ upperCollar: 115_600, lowerCollar: 95_000, extensions: 1 }]);
});

it("tells of a market-wide decline once, for all symbols", () => {
  const { all, send, translator } = feed();
  send({ type: "list", symbol: "XYZ" });
  expect(ofType("WH", all({ type: "index", previousClose: "5000", value: "4600" }))).toMatchObject([
    { type: "W", locate: 0, level: "1" },
    { stock: "ABC", reason: "MWC1" },
    { stock: "XYZ", reason: "MWC1" },
  ]);
  expect(roundTrip(translator.declineLevels(50_000_000, NOON))).toMatchObject([
    { type: "V", level1: 4650e8, level2: 4350e8, level3: 4000e8 },
  ]);
});

it("grades the near price's distance from the reference price", () => {
  const grades = [null, 10_099, 9_900, 10_999, 11_000, 12_000, 13_000].map((nearPrice) =>
    priceVariation({ nearPrice, referencePrice: 10_000 }),
  );
  expect(grades).toEqual(["", "L", "1", "9", "A", "B", "C"]);
});

/** All that a listener needs, written from the specification alone. */
function applyMessage(listener, message) {
  const { type, reference, shares } = message;
  const { orders, matches } = listener;
  if (type === "S" && message.event === "O") orders.clear();
  if (type === "A" || type === "F") {
    expect(orders.has(reference)).toBe(false);
    orders.set(reference, [message.side, message.price, shares, message.attribution ?? null]);
  }
  if (type === "U") orders.set(message.newReference, orders.get(reference).with(1, message.price).with(2, shares));
  if ("ECX".includes(type)) orders.get(reference)[2] -= shares;
  if ("DU".includes(type) || orders.get(reference)?.[2] === 0) expect(orders.delete(reference)).toBe(true);
  if ("EPQ".includes(type) || message.printable === "Y") {
    expect(matches.has(message.match)).toBe(false);
    matches.add(message.match);
    listener.volume += shares;
  }
}

it("lets a listener keep the engine's displayed book and its volume", () => {
  const types = new Set();
  for (const seed of seeds(40)) {
    const [engine, translator, book] = [new Engine("ABC"), new ItchTranslator(), new DisplayedBook()];
    const listener = { orders: new Map(), matches: new Set(), volume: 0 };
    let volume = 0;
    for (const command of randomDays(seed)) {
      const events = engine.apply(command);
      for (const event of events) {
        book.apply(event);
        if (event.type === "trade") volume += event.quantity;
      }
      for (const message of roundTrip(translator.translate(events.map(toMarketEvent).map(toEngineEvent)))) {
        types.add(message.type);
        applyMessage(listener, message);
      }
      const shown = book
        .save()
        .map((piece) => [piece.side === "buy" ? "B" : "S", piece.price, piece.quantity, piece.attribution]);
      expect(`${listener.volume} ${[...listener.orders.values()].join(" ")}`, `seed ${seed}`).toBe(
        `${volume} ${shown.join(" ")}`,
      );
    }
  }
  expect([...types]).toEqual(expect.arrayContaining([..."SRHYAFECXDUPQI"]));
});
