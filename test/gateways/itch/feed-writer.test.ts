import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { decode } from "../../../lib/formats/itch/codec.ts";
import { toEngineEvent } from "../../../lib/formats/itch/engine-event.ts";
import { ItchTranslator } from "../../../lib/formats/itch/translator.ts";
import { DayLog } from "../../../lib/gateways/itch/day-log.ts";
import { FeedWriter } from "../../../lib/gateways/itch/feed-writer.ts";
import { ItchSessions } from "../../../lib/gateways/itch/sessions.ts";
import { parseDay } from "../../../lib/protocol/eastern.ts";
import { Exchange } from "../../../lib/protocol/exchange.ts";
import { newFolder } from "../../support/folder.ts";
import { booksFrom } from "./listener.ts";

function eventsOf(commands) {
  const exchange = new Exchange({ date: "2026-03-02" });
  return commands.flatMap((command) => exchange.apply(command)).map(toEngineEvent);
}

it("translates a day of halts and crosses the same when it is saved and restored at every event", () => {
  const lines = readFileSync("examples/crash-day.jsonl", "utf8").split("\n");
  const events = eventsOf(lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line)));
  const steady = new ItchTranslator();
  const expected = events.flatMap((event) => steady.translate([event]));
  let saved = JSON.stringify(new ItchTranslator().save());
  const messages = events.flatMap((event) => {
    const restored = new ItchTranslator({ saved: JSON.parse(saved) });
    const some = restored.translate([event]);
    saved = JSON.stringify(restored.save());
    return some;
  });
  expect(messages).toEqual(expected);
  expect(messages.map(({ type }) => type)).toEqual(expect.arrayContaining([..."ACHIJQ"]));
});

it("merges long journals by time, and resumes from a checkpoint in the day", async () => {
  const orders = Array.from({ length: 9_000 }, (_, i) => ({
    type: "order",
    at: `10:00:00.${String(i).padStart(4, "0")}`,
    symbol: i % 3 === 0 ? "ACME" : "BOLT",
    mpid: "ALFA",
    clientOrderId: `o${i}`,
    side: i % 2 === 0 ? "buy" : "sell",
    quantity: i % 2 === 0 ? 101 : 100,
    price: "10.00",
  }));
  const events = eventsOf(orders);
  const [folder, asked] = [newFolder(), []];
  let journal = events.slice(0, -500);
  const source = async (symbol, after, limit) => {
    asked.push(after);
    const rest = journal.filter((event) => event.symbol === symbol && event.seq > after);
    return { events: rest.slice(0, limit), hasMore: rest.length > limit };
  };
  const writeAll = async (writer) => {
    for (const symbol of ["ACME", "BOLT"]) writer.journals.markStale(symbol);
    while (writer.journals.hasPending) await writer.journals.read().then(() => writer.write());
  };
  const first = new ItchSessions(folder, new DayLog(folder, parseDay("2026-03-02")));
  await writeAll(await FeedWriter.create(source, first, expect.unreachable, []));
  first.close();

  journal = events;
  asked.length = 0;
  const second = new ItchSessions(folder, DayLog.latestIn(folder));
  onTestFinished(() => second.close());
  await writeAll(await FeedWriter.resume(source, second, expect.unreachable));
  expect(Math.min(...asked)).toBeGreaterThan(5_000);
  const messages = second.today.read(1, 1e6).map(decode);
  const expected = new ItchTranslator().translate(events);
  const ofOrders = (all) =>
    JSON.stringify(all.filter((one) => "reference" in one).map((one) => [one.type, one.reference, one.nanos]));
  expect(ofOrders(messages)).toBe(ofOrders(expected));
  expect(booksFrom(messages)).toEqual(booksFrom(expected));
});
