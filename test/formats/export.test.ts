import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { DisplayedBook } from "../../lib/engine/book/displayed-book.ts";
import { csvCell } from "../../lib/formats/export/csv.ts";
import { Export } from "../../lib/formats/export/index.ts";
import { CommandFile } from "../../lib/formats/index.ts";
import { formatCommandTime } from "../../lib/formats/input/time-resolver.ts";
import { toEngineEvent } from "../../lib/formats/itch/engine-event.ts";
import { frame } from "../../lib/formats/itch/framing.ts";
import { Exchange } from "../../lib/protocol/exchange.ts";
import { randomOf, seeds } from "../engine/support/flow.ts";
import { jsonLines, readFile } from "../support/files.ts";
import { newFolder } from "../support/folder.ts";

const order = (clientOrderId, side, price, more = {}) => ({
  type: "order",
  symbol: "ABC",
  mpid: "AAAA",
  clientOrderId,
  side,
  quantity: 100,
  price,
  ...more,
});

/** From before the opening cross, with hidden orders, reserves, replaces and a halt. */
function seededDay(seed) {
  const { below, pick, chance } = randomOf(seed);
  const price = () => (10 + (below(15) - 7) / 100).toFixed(2);
  const commands = Array.from({ length: 600 }, (_, n) => {
    const key = { symbol: "ABC", mpid: "AAAA", clientOrderId: `${n - 1 - below(20)}` };
    if (n === 300) return { type: "halt", symbol: "ABC" };
    if (n === 310) return { type: "resume", symbol: "ABC" };
    if (chance(20)) return { type: "cancel", ...key, ...(chance(50) && { quantity: 30 }) };
    if (chance(20)) return { type: "replace", ...key, price: price() };
    const kind = pick(
      {},
      {},
      {},
      { displayQuantity: 100 },
      { orderType: "nonDisplayed" },
      { orderType: n < 40 ? "LOO" : "limit" },
    );
    return order(`${n}`, pick("buy", "sell"), price(), { quantity: pick(100, 250, 400), ...kind });
  });
  const timed = commands.map((command, n) => ({ ...command, at: formatCommandTime(33_000e9 + n * 20_000_000_007) }));
  return [{ type: "list", symbol: "ABC", previousClose: "10.00", at: "09:00" }, ...timed];
}

async function exported(format, name, commands, options = {}) {
  const [exchange, out, notices] = [new Exchange(), join(newFolder(), name), []];
  const batches = commands.map((command) => exchange.apply(command));
  await Export.write(format, { out, notice: (text) => notices.push(text), ...options }, async (target) => {
    for (const events of batches) await target.add(events);
  });
  return { out, notices, events: batches.flat() };
}

async function replayed(path, options) {
  const [file, exchange, events] = [await CommandFile.open(path, options), new Exchange(), []];
  for await (const batch of file.read("2026-03-02", { notice() {}, finding() {} })) {
    for (const { command } of batch) events.push(...exchange.applyValid(command));
  }
  await file.close();
  return events;
}

function displayed(events) {
  const book = new DisplayedBook();
  for (const event of events) book.apply(toEngineEvent(event));
  return { asks: book.depth("sell"), bids: book.depth("buy") };
}

const visibleTrades = (events) =>
  events
    .filter(({ type, cross, buy, sell }) => type === "trade" && cross === null && (buy.displayId ?? sell.displayId))
    .map(({ time, price, quantity }) => `${time} ${quantity} at ${price}`);
const rowsIn = (text) =>
  text
    .toString()
    .trimEnd()
    .split("\n")
    .map((row) => row.split(",").map(Number));

it.each(seeds(3))("day %i, read back from ITCH and LOBSTER, has the same book and trades", async (seed) => {
  const itch = await exported("itch", "day.bin.gz", seededDay(seed));
  const lobster = await exported("lobster", "ABC_2026-03-02_message_3.csv", seededDay(seed), { levels: 3 });
  const orderbook = lobster.out.replace("message", "orderbook");
  const { events } = itch;
  expect(events.some(({ type }) => type === "cross")).toBe(true);
  expect(visibleTrades(events).length).toBeGreaterThan(50);
  for (const again of [await replayed(itch.out, {}), await replayed(lobster.out, { orderbook })]) {
    expect(again.filter(({ type }) => type === "rejected")).toEqual([]);
    expect(displayed(again)).toEqual(displayed(events));
    expect(visibleTrades(again)).toEqual(visibleTrades(events));
  }
  const [messages, books] = [rowsIn(readFileSync(lobster.out)), rowsIn(readFileSync(orderbook))];
  const { asks, bids } = displayed(events);
  const level = (found, none) => (found ? [found.price, found.quantity] : [none, 0]);
  expect(books).toHaveLength(messages.length);
  expect(books.at(-1)).toEqual(
    [0, 1, 2].flatMap((n) => [...level(asks[n], 9999999999), ...level(bids[n], -9999999999)]),
  );
  expect(messages.reduce((sum, [, type, , shares]) => sum + (type >= 4 ? shares : 0), 0)).toBe(
    events.reduce((sum, { type, quantity }) => sum + (type === "trade" ? quantity : 0), 0),
  );
});

it("repeats a trade away from the displayed price", async () => {
  const away = { type: "awayQuote", symbol: "ABC", venue: "PCX", bid: "9.90", ask: "10.00" };
  const { out } = await exported("itch", "day.itch", [
    away,
    order("b", "buy", "10.00", { quantity: 300 }),
    order("s", "sell", "9.99"),
  ]);
  const again = await replayed(out, {});
  expect(again.filter(({ type }) => type === "trade")).toMatchObject([{ price: "10.00", quantity: 100 }]);
  expect(displayed(again).bids).toEqual([{ price: 99_900, quantity: 200 }]);
});

it("holds one day, with the orders that stayed from before", async () => {
  const days = [
    order("g", "buy", "9.00", { timeInForce: "SGTC" }),
    order("s", "sell", "9.00", { at: "2026-03-03 10:00" }),
  ];
  const first = await exported("lobster", "day.csv.gz", days);
  expect(first.notices).toEqual(["the export holds 2026-03-02 alone: for a later day, such as 2026-03-03, give --day"]);
  expect(rowsIn(gunzipSync(readFileSync(first.out.replace(".csv", "_orderbook.csv"))))).toHaveLength(1);
  const second = await exported("lobster", "day.csv", days, { day: "2026-03-03" });
  expect(readFileSync(second.out, "utf8")).toBe("14400.000000000,1,1,100,90000,1\n36000.000000000,4,1,100,90000,1\n");
  await expect(exported("itch", "x", days, { day: "2026-03-09" })).rejects.toThrow("no events on 2026-03-09");
});

it("says what a format cannot hold, and leaves no half-written file", async () => {
  const two = [order("a", "buy", "9.00"), order("b", "buy", "9.00", { symbol: "LONGSYMBOL" })];
  expect((await exported("itch", "x", two)).notices).toEqual([expect.stringContaining("LONGSYMBOL is left out")]);
  const folder = newFolder();
  await expect(exported("lobster", "x", two, { out: join(folder, "x") })).rejects.toThrow("choose with --symbols");
  expect(readdirSync(folder)).toEqual([]);
  await expect(exported("csv", "nowhere/x", two)).rejects.toThrow("there is no such folder");
});

it("keeps a user's text from becoming a formula", async () => {
  const cells = ["=1+1", " @x", "-2", "a;=1", '"=1', "a,b", "a-b", -2, null];
  expect(cells.map(csvCell)).toEqual(["'=1+1", "' @x", "'-2", `"a;'=1"`, `"'""=1"`, '"a,b"', "a-b", "-2", ""]);
  const { out } = await exported("csv", "x.csv", [order("=A1", "buy", "9.00"), order("+B2", "sell", "9.00")]);
  expect(readFileSync(out, "utf8")).toMatch(/,trade,,,,100,9.00,,1,AAAA,'=A1,AAAA,'\+B2,/);
});

const add = (stock, more = {}) =>
  frame({
    type: "A",
    locate: 1,
    tracking: 0,
    nanos: 36_000e9,
    reference: 1,
    side: "B",
    shares: 1,
    stock,
    price: 100,
    ...more,
  });

it("tells what it skips in an ITCH file, and which message is bad", async () => {
  const read = (...messages) => readFile("day.itch", Buffer.concat(messages));
  expect((await read(add("ABC"), add("a b"))).notices).toEqual([expect.stringContaining('no valid symbol: "a b"')]);
  await expect(read(add("ABC"), Buffer.from("\0\x01z"))).rejects.toThrow('message 2: "z" is no ITCH 5.0');
  await expect(read(add("ABC"), add("ABC", { side: "Z" }))).rejects.toThrow("message 2: its side");
  await expect(read(add("ABC", { nanos: 90_000e9 }))).rejects.toThrow("message 1: its time");
});

it("takes chosen symbols from any format, and keeps the others' times", async () => {
  const lines = jsonLines([order("x", "buy", "9.00", { symbol: "XYZ", at: "11:00" }), order("a", "buy", "9.00")]);
  const { commands, notices } = await readFile("day.jsonl", lines, { symbols: "abc, NOPE" });
  expect(commands).toMatchObject([{ type: "tick", at: "11:00" }, { symbol: "ABC" }]);
  expect(notices).toEqual([expect.stringContaining("has nothing in NOPE")]);
  await expect(readFile("day.jsonl", lines, { symbols: "A B" })).rejects.toThrow('"A B" is no symbol');
});
