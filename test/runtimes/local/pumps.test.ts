import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished, vi } from "vitest";
import { newClock, setClock } from "../../../lib/core/venue/clock.ts";
import { formatInstant, parseInstant } from "../../../lib/protocol/eastern.ts";
import { Background } from "../../../lib/runtimes/local/background.ts";
import { openFolder } from "../../../lib/runtimes/local/folder/open.ts";
import { delayQueuePump } from "../../../lib/runtimes/local/pumps/delay-queue.ts";
import { FifoPump } from "../../../lib/runtimes/local/pumps/fifo.ts";
import { lastBoundary, startSchedule } from "../../../lib/runtimes/local/pumps/schedule.ts";
import { StreamPump } from "../../../lib/runtimes/local/pumps/stream.ts";
import { newFolder } from "../../support/folder.ts";
import { startTestServices } from "../../support/services.ts";
import { eventually } from "../../support/venue.ts";

const failing = (...ids) => ({ batchItemFailures: ids.map((itemIdentifier) => ({ itemIdentifier })) });

function newBackground() {
  const background = new Background({ error() {} });
  onTestFinished(() => background.stop());
  return background;
}

/** `answer` may fail a batch. The bodies of each batch gather in `batches`. */
async function startQueue(answer = async () => failing(), folder = newFolder()) {
  const { spool, close } = await openFolder(folder);
  const background = newBackground();
  const batches = [];
  const queue = new FifoPump(spool, background, ({ Records }) => {
    batches.push(Records.map(({ body }) => body).join(""));
    return answer(Records, batches.length);
  });
  queue.start();
  const stop = () => background.stop().then(close);
  onTestFinished(stop);
  const send = (bodies, symbol = "ACME") =>
    Promise.all([...bodies].map((body) => queue.enqueue({ symbol, deduplicationId: body, body })));
  const waitUntilEmpty = () => eventually(() => expect(spool.messages()).toEqual([]));
  return { batches, send, stop, folder, waitUntilEmpty };
}

it("hands over a group in batches of 500, one at a time, while other groups go on", async () => {
  let release = () => {};
  const held = new Promise((resolve) => (release = resolve));
  const queue = await startQueue((_, count) => (count === 1 ? held : sleep(0)).then(() => failing()));
  const bodies = Array.from({ length: 502 }, (_, index) => `${index};`);
  const [first, rest] = [bodies.slice(0, 500).join(""), bodies.slice(500).join("")];
  await queue.send(bodies);
  await queue.send("X", "OTHER");
  await eventually(() => expect(queue.batches).toEqual([first, "X"]));
  release();
  await queue.waitUntilEmpty();
  expect(queue.batches).toEqual([first, "X", rest]);
});

it("delivers again from the first failure on, and all of a batch whose function threw", async () => {
  const queue = await startQueue(async (records, count) => {
    if (count === 2) throw new Error("The function failed");
    return count === 1 ? failing(records[2].messageId) : failing();
  });
  await queue.send("abcd");
  await queue.waitUntilEmpty();
  expect(queue.batches).toEqual(["abcd", "cd", "cd"]);
});

it("drops a duplicate for five minutes", async () => {
  const queue = await startQueue();
  await queue.send("aab");
  await queue.send("a");
  const later = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 300_001);
  onTestFinished(() => later.mockRestore());
  await queue.send("b");
  await queue.waitUntilEmpty();
  expect(queue.batches.join("")).toBe("abb");
});

it("keeps on disk, in order, just the messages that are not done", async () => {
  const before = await startQueue(async (records) => failing(records.find(({ body }) => body === "b").messageId));
  await before.send("abc");
  await eventually(() => expect(before.batches).toContain("bc"));
  await before.stop();
  const queue = await startQueue(undefined, before.folder);
  await queue.send("cd");
  await queue.waitUntilEmpty();
  expect(queue.batches.join("")).toBe("bcd");
});

it("delays a wake-up, and delivers one that failed again", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const counts = [];
  const wakeUp = delayQueuePump(newBackground(), async ({ Records: [{ messageId, attributes }] }) =>
    counts.push(attributes.ApproximateReceiveCount) === 1 ? failing(messageId) : failing(),
  );
  await wakeUp("due", 900);
  await vi.advanceTimersByTimeAsync(899_999);
  expect(counts).toEqual([]);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(counts).toEqual(["1", "2"]);
  await expect(wakeUp("due", 901)).rejects.toThrow("0 to 900 whole seconds");
});

it("streams a symbol's latest record, and again one that failed", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const batches = [];
  const consume = async ({ Records }) => {
    const count = batches.push(Records.map(({ dynamodb: { Keys } }) => Keys.pk.S + Keys.sk.S));
    return count === 1 ? failing(Records[1].dynamodb.SequenceNumber) : failing();
  };
  const pump = new StreamPump(newBackground(), consume, { minMillis: 25, maxMillis: 25 });
  for (const [pk, sk] of ["A1", "B1", "A2"]) pump.add({ pk, sk });
  await vi.advanceTimersByTimeAsync(60_000);
  expect(batches).toEqual([["A2", "B1"], ["B1"]]);
});

it.each([
  ["2026-03-02 09:29:59", "systemOpen", "2026-03-02T04:00"],
  ["2026-03-02 09:30", "marketOpen", "2026-03-02T09:30"],
  ["2026-03-09 03:00", "systemClose", "2026-03-06T20:00"],
])("knows that at %s the last boundary was %s", (now, name, time) => {
  const { boundary, at } = lastBoundary(parseInstant(now, 0));
  expect([boundary, formatInstant(at).slice(0, 16)]).toEqual([name, time]);
});

it("invokes the session function at the start, and when a sped-up clock passes a boundary", async () => {
  const services = await startTestServices();
  onTestFinished(() => services.stop());
  let epochMillis = 0;
  services.epochMillis = () => epochMillis;
  await setClock(services, newClock("60x", parseInstant("2026-03-02 15:00", 0), 0), "test");
  const boundaries = [];
  await startSchedule(services, newBackground(), async ({ boundary }) => boundaries.push(boundary));
  epochMillis = 60_000;
  await eventually(() => expect(boundaries).toEqual(["marketOpen", "marketClose"]));
});
