import { beforeEach, expect, it, vi } from "vitest";
import { headOf } from "../../../lib/core/journal/read.ts";
import { advanceSymbols } from "../../../lib/core/timers/advance.ts";
import { newClock, setClock } from "../../../lib/core/venue/clock.ts";
import { addListing } from "../../../lib/core/venue/listings.ts";
import { toEpochMillis } from "../../../lib/protocol/eastern.ts";
import { createSession, createTimer } from "../../../lib/runtimes/handlers.ts";
import { at, order, typesOf, usePipeline } from "../../support/pipeline.ts";
import { sqsEvent } from "../../support/services.ts";
import { project, publish } from "../../support/streams.ts";

const pipeline = usePipeline();
const expiring = (id, expireAt) => order(id, "buy", { timeInForce: "SHEX", attributes: { expireAt } });
const expiries = async () => (await pipeline.events()).filter((event) => event.type === "cancelled");
let now = 0;

beforeEach(() => {
  now = toEpochMillis(at(10));
  pipeline.services.epochMillis = () => now;
  pipeline.services.sleep = async (millis) => {
    now += millis;
  };
});

/** Hands each wake-up that waits to the timer, after its delay, and the ticks to the matcher. Gives the delays. */
async function wakeOnce() {
  const wakeUps = pipeline.services.wakeUps.splice(0);
  now += 1_000 * Math.max(0, ...wakeUps.map((wakeUp) => wakeUp.delaySeconds));
  await createTimer(pipeline.services)(sqsEvent(wakeUps));
  await pipeline.deliver();
  return wakeUps.map((wakeUp) => wakeUp.delaySeconds);
}

async function wakeUntilExpiry() {
  const delays = [];
  while ((await expiries()).length === 0 && delays.length < 20) delays.push(await wakeOnce());
  return delays;
}

it("reaches a timer beyond 900 seconds in steps, and sleeps for the fraction", async () => {
  await pipeline.ask([expiring("a", at(10, 31, 0.25))]);
  expect(await wakeUntilExpiry()).toEqual([[0], [900], [900], [60]]);
  expect(now).toBe(toEpochMillis(at(10, 31, 0.25)));
  expect(await expiries()).toMatchObject([{ at: at(10, 31, 0.25) }]);
});

it("waits a sixtieth as long on a clock at 60x", async () => {
  await setClock(pipeline.services, newClock("60x", at(10), now), "test");
  await pipeline.ask([expiring("a", at(10, 30))]);
  expect(await wakeUntilExpiry()).toEqual([[0], [30]]);
});

it("leaves a manual clock's timers to whoever moves it, who can wait for them", async () => {
  await setClock(pipeline.services, newClock("manual", at(10), now), "test");
  await pipeline.ask([expiring("a", at(10, 30))]);
  expect([await wakeOnce(), await wakeOnce()]).toEqual([[0], []]);
  pipeline.services.deliverTo(pipeline.matcher);
  const events = [];
  expect(
    await advanceSymbols(pipeline.services, ["AAPL", "MSFT"], at(11), 10_000, (some) => events.push(...some)),
  ).toBe(true);
  expect(typesOf(events)).toContain("cancelled");
});

it("ticks only what is due, among many symbols", async () => {
  await pipeline.ask([expiring("a", at(10, 30))]);
  const symbols = ["AAPL", ...Array.from({ length: 100 }, (_, index) => `S${index}`)];
  expect(await advanceSymbols(pipeline.services, symbols, at(11), 0)).toBe(false);
  expect(pipeline.services.queued.map((message) => message.symbol)).toEqual(["AAPL"]);
});

it("sends no wake-up while the next timer stays the same, and ignores all but the latest", async () => {
  for (const [id, minute] of [
    ["a", 50],
    ["b", 55],
    ["c", 40],
    ["d", 30],
  ])
    await pipeline.ask([expiring(id, at(10, minute))]);
  expect([await wakeOnce(), await wakeOnce()]).toEqual([[0, 0, 0], [900]]);
});

it("does not wake a symbol with nothing to do", async () => {
  await pipeline.ask([{ type: "book", at: at(21) }]);
  await addListing(pipeline.services, { symbol: "AAPL" }, "test");
  expect(await headOf(pipeline.services, "AAPL")).toMatchObject({ alarm: null });
  await project(pipeline.services);
  await publish(pipeline.services);
  expect(await createSession(pipeline.services)({ boundary: "systemOpen" })).toEqual({ ticked: 0 });
  expect(pipeline.services.wakeUps).toEqual([]);
});

it.each([
  ["projector", project, publish],
  ["publisher", publish, project],
])("ticks an idle symbol whose last record never reached the %s", async (_name, starved, served) => {
  await pipeline.ask([order("b", "buy"), order("s", "sell", { mpid: "WXYZ" }), { type: "book", at: at(21) }]);
  await addListing(pipeline.services, { symbol: "AAPL" }, "test");
  expect(await headOf(pipeline.services, "AAPL")).toMatchObject({ alarm: null });
  const session = createSession(pipeline.services);
  await served(pipeline.services);
  expect(await session({ boundary: "systemOpen" })).toEqual({ ticked: 1 });
  await pipeline.deliver();
  await starved(pipeline.services);
  expect(await session({ boundary: "marketOpen" })).toEqual({ ticked: 0 });
});

it("replaces a lost wake-up at the day's next boundary", async () => {
  for (const symbol of ["AAPL", "MSFT"]) await addListing(pipeline.services, { symbol }, "test");
  await pipeline.ask([expiring("a", at(10, 5))]);
  pipeline.services.wakeUps.length = 0;
  expect(await createSession(pipeline.services)({ boundary: "marketOpen" })).toEqual({ ticked: 1 });
  await pipeline.deliver();
  expect(await wakeUntilExpiry()).toEqual([[0], [300]]);
});

it("sends the wake-up after all, if that failed after the commit", async () => {
  vi.spyOn(pipeline.services, "wakeUp").mockRejectedValueOnce(new Error("no queue"));
  expect(await pipeline.ask([expiring("a", at(10, 5))])).toMatchObject({ repeated: false });
  expect(await wakeUntilExpiry()).toEqual([[0], [300]]);
});

it("drops an unreadable wake-up, and returns one that failed", async () => {
  await pipeline.ask([expiring("a", at(10, 5))]);
  vi.spyOn(pipeline.services, "wakeUp").mockRejectedValue(new Error("no queue"));
  const response = await createTimer(pipeline.services)(sqsEvent([{ body: "?" }, ...pipeline.services.wakeUps]));
  expect(response).toEqual({ batchItemFailures: [{ itemIdentifier: "message-1" }] });
});
