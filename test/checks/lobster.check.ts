import { once } from "node:events";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it, onTestFinished, vi } from "vitest";
import WebSocket from "ws";
import { crossbook, emptyVenue, eventsIn } from "../support/files.ts";
import { newFolder } from "../support/folder.ts";
import { venueInChild } from "../support/venue.ts";

const DATA = "../shared/data/lobster";
const AAPL = `${DATA}/AAPL_2012-06-21_34200000_37800000_message_50.csv.gz`;
const GOOG = `${DATA}/GOOG_2012-06-21_34200000_57600000_message_10.csv.gz`;

async function tradesOf(args) {
  const { status, stdout, stderr } = await crossbook([...args, "--json"]);
  expect(status, stderr).toBe(0);
  const events = eventsIn(stdout);
  expect(events.filter(({ type }) => type === "rejected")).toEqual([]);
  expect(events.findIndex(({ seq }, index) => seq !== events[0].seq + index)).toBe(-1);
  return { trades: events.filter(({ type }) => type === "trade").map(({ seq: _, ...trade }) => trade), stderr };
}

/** Read here with no code of the product's: time, resting order, shares, price and side. */
function nasdaqExecutions(path) {
  const rows = gunzipSync(readFileSync(path)).toString().trim().split("\n");
  return rows
    .map((row) => row.split(",").map(Number))
    .filter(([, type]) => type === 4)
    .map(([seconds, , ...terms]) => [seconds.toFixed(9), ...terms].join());
}

function asExecution({ time, taker, buy, sell, quantity, price }) {
  const [hours, minutes, seconds] = time.slice(11, 29).split(":").map(Number);
  const [resting, side] = taker === "sell" ? [buy, 1] : [sell, -1];
  const since = (hours * 3600 + minutes * 60 + seconds).toFixed(9);
  return [since, resting.clientOrderId, quantity, Math.round(price * 10_000), side].join();
}

it.each([
  { name: "AAPL hour", args: [AAPL], executions: 4067, minRepeated: 4058 },
  {
    name: "GOOG day",
    args: [GOOG, "--orderbook", GOOG.replace("message", "orderbook")],
    executions: 7765,
    minRepeated: 7760,
  },
])("repeats Nasdaq's executions in the $name, and makes no other trade", async ({ args, executions, minRepeated }) => {
  const { trades, stderr } = await tradesOf(["run", ...args]);
  const real = nasdaqExecutions(args[0]);
  let next = 0;
  const repeated = trades.map(asExecution).filter((trade) => {
    const found = real.indexOf(trade, next);
    if (found >= 0) next = found + 1;
    return found >= 0;
  });
  expect(real).toHaveLength(executions);
  expect(repeated).toHaveLength(trades.length);
  expect(repeated.length).toBeGreaterThanOrEqual(minRepeated);
  expect(stderr.replaceAll(",", "")).toContain(`Repeated ${repeated.length} of Nasdaq's ${executions} visible`);
});

it("gives the AAPL hour the same trades through the venue, and a subscriber gets each once, in order", async () => {
  const { venue, options } = await emptyVenue("manual", "2012-06-21 09:30");
  // Only a listed symbol can be subscribed to.
  expect((await crossbook(["send", "-", ...options], '{"type":"list","symbol":"AAPL"}')).status).toBe(0);
  const socket = new WebSocket(venue.streamUrl);
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  socket.send(JSON.stringify({ action: "subscribe", channel: "trades", symbol: "AAPL" }));
  expect(JSON.parse((await once(socket, "message"))[0])).toMatchObject({ type: "subscribed" });
  const received = [];
  socket.on("message", (frame) => received.push(...JSON.parse(frame).messages));

  const run = await tradesOf(["run", AAPL]);
  const sent = await tradesOf(["send", AAPL, ...options]);
  expect(sent).toEqual(run);

  // One more trade marks the end, so that a late duplicate cannot go unseen.
  const last = "symbol,mpid,id,side,quantity,price\nAAPL,LAST,1,buy,1,600";
  expect((await crossbook(["send", "-", ...options], last)).status).toBe(0);
  await vi.waitFor(() => expect(received.at(-1)?.tradeId).toBe(run.trades.length + 1), { timeout: 120_000 });
  const published = run.trades.map(({ tradeId, time, price, quantity }) => ({ tradeId, time, price, quantity }));
  expect(received.slice(0, -1)).toMatchObject(published);
  expect(received.map(({ seq }) => seq)).toEqual(received.map((_, index) => index + 1));
});

it("sends the GOOG day into a venue on disk that is killed midway, with the same trades and a sound audit", async () => {
  const dataDirectory = newFolder();
  const killed = await venueInChild(dataDirectory, [
    "--empty",
    "--no-gateway",
    "--clock",
    "manual",
    "--start",
    "2012-06-21 09:30",
  ]);
  const file = [GOOG, "--orderbook", GOOG.replace("message", "orderbook")];
  const sending = tradesOf(["send", ...file, "--url", killed.url, "--key", killed.keys.operator]);
  await vi.waitUntil(async () => (await killed.now()) > "2012-06-21T12:00", { timeout: 120_000, interval: 20 });
  await killed.kill("SIGKILL");
  const venue = await venueInChild(dataDirectory, ["--no-gateway", "--port", new URL(killed.url).port]);
  expect((await venue.now()) < "2012-06-21T15:00").toBe(true);

  const sent = await sending;
  expect(sent).toEqual(await tradesOf(["run", ...file]));
  expect(sent.trades.length).toBeGreaterThan(7_700);
  expect([await venue.kill("SIGTERM"), killed.output.stderr + venue.output.stderr]).toEqual([0, ""]);
  expect(await crossbook(["audit", "--data", dataDirectory])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^GOOG +sound/),
  });
});
