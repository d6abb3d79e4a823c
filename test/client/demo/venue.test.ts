import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, it, onTestFinished } from "vitest";
import { DEMO_SYMBOLS, runDemo, startBots } from "../../../lib/client/demo/index.ts";
import { VenueClient } from "../../../lib/client/index.ts";
import { EXECUTABLE } from "../../support/files.ts";
import { eventually, LIST_ACME, venueInProcess, venueOnDisk } from "../../support/venue.ts";

const node = (args, env = {}) => promisify(execFile)(process.execPath, args, { env: { ...process.env, ...env } });
const operatorOf = ({ url, keys }) => new VenueClient({ url, key: keys.operator, attempts: 1 });

async function eventsOf(start, options) {
  const events = [];
  await runDemo(operatorOf(await venueInProcess({ start })), { ...options, onEvents: (some) => events.push(...some) });
  return events;
}

it("plays a whole day with both crosses", async () => {
  const events = await eventsOf("2026-03-02 09:00", { symbols: ["ZVZZT"], stepSeconds: 300 });
  expect(events.filter(({ type }) => type === "cross")).toMatchObject([{ kind: "open" }, { kind: "close" }]);
  const volume = events.reduce((sum, { type, quantity }) => sum + (type === "trade" ? quantity : 0), 0);
  expect(volume).toBeGreaterThan(2_000_000);
  expect(volume).toBeLessThan(12_000_000);
});

it("gives the same events from the same seed", async () => {
  const play = () => eventsOf("2026-03-02 09:25", { seed: 5, until: "09:32" });
  const events = await play();
  expect(events.filter(({ type }) => type === "cross")).toHaveLength(DEMO_SYMBOLS.length);
  expect(await play()).toEqual(events);
});

it("refuses a running clock, a past time and a bad step", async () => {
  const client = operatorOf(await venueInProcess());
  await expect(runDemo(client, { until: "09:00" })).rejects.toThrow("must not be before the clock");
  await expect(runDemo(client, { until: "noon" })).rejects.toThrow('"noon" is not a time');
  await expect(runDemo(client, { stepSeconds: 0 })).rejects.toThrow("stepSeconds must be");
  await expect(runDemo(operatorOf(await venueInProcess({ clock: "1x" })))).rejects.toThrow("needs a manual clock");
});

it("waits for a venue that is down, trades again, and leaves an empty book", async () => {
  const first = await venueOnDisk({ clock: "10x", start: "2026-03-02 11:00" });
  await first.run(LIST_ACME);
  const [client, lines] = [operatorOf(first), []];
  const bots = await startBots(client, { roundMillis: 50, log: (line) => lines.push(line) });
  onTestFinished(() => bots.stop());
  await first.stop();
  await eventually(() => expect(lines[0]).toMatch(/^the bots are waiting/));
  await venueInProcess({ clock: "10x", dataDirectory: first.dataDirectory, port: Number(new URL(first.url).port) });
  await eventually(() => expect(lines[1]).toBe("the bots are trading again"));
  await eventually(async () => expect((await client.trades("ACME")).trades).not.toEqual([]));
  await bots.stop();
  expect(await client.book("ACME")).toMatchObject({ bids: [], asks: [] });
});

it("runs from the command line until it is told to stop, and only with an operator's key", async () => {
  const venue = await venueInProcess({ clock: "10x", start: "2026-03-02 11:00" });
  const bots = (key) => node([EXECUTABLE, "bots", "--url", venue.url, "--key", key]);
  await expect(bots((await venue.newMember("ABCD")).key)).rejects.toThrow("need an operator's key");
  await expect(bots(venue.keys.operator)).rejects.toThrow("need a symbol");
  await venue.run(LIST_ACME);
  const running = bots(venue.keys.operator);
  onTestFinished(() => running.child.kill("SIGKILL"));
  await eventually(async () => expect((await operatorOf(venue).trades("ACME")).trades).not.toEqual([]));
  running.child.kill("SIGINT");
  expect(await running).toEqual({ stdout: expect.stringContaining("The bots trade ACME"), stderr: "" });
  expect(await operatorOf(venue).book("ACME")).toMatchObject({ bids: [], asks: [] });
});

it("runs the bot of the manual", async () => {
  const [, source] = /## Your own bot.*?```js\n(.*?)```/s.exec(readFileSync("docs/bots.md", "utf8"));
  const venue = await venueInProcess({ empty: false, clock: "10x", start: "2026-03-02 11:00", bots: true });
  const key = venue.keys.members.ALFA;
  const { stdout } = await node(["--input-type=module", "-e", source], {
    CROSSBOOK_URL: venue.url,
    CROSSBOOK_KEY: key,
  });
  const member = new VenueClient({ url: venue.url, key });
  expect((await member.orders({ status: "open" })).orders).toEqual([]);
  const [position] = await member.positions();
  expect(position).toMatchObject({ symbol: "ZVZZT", shares: 500 });
  expect(stdout).toContain("Bought 500");
});
