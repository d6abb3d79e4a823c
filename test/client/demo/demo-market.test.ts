import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, it, onTestFinished } from "vitest";
import { VenueClient } from "../../../lib/client/client.ts";
import { runDemo } from "../../../lib/client/demo/run-demo.ts";
import { startBots } from "../../../lib/client/demo/start-bots.ts";
import { DEMO_SYMBOLS } from "../../../lib/research/agents/symbols.ts";
import { EXECUTABLE, fileOf } from "../../support/files.ts";
import { eventually, LIST_ACME, spawnServe, venueInProcess, venueOnDisk } from "../../support/venue.ts";

const node = (args, env = {}, cwd = undefined) =>
  promisify(execFile)(process.execPath, args, { cwd, env: { ...process.env, ...env } });
const operatorOf = ({ url, keys }) => new VenueClient({ url, key: keys.operator, attempts: 1 });

const GUIDE = readFileSync("docs/guides/bots.md", "utf8");

/** The first block of a language under a heading of the guide. */
const blockOf = (heading, language) => new RegExp(`## ${heading}\n.*?\`{3}${language}\n(.*?)\`{3}`, "s").exec(GUIDE)[1];

/** The words of a command in the guide, without their quotes. */
const wordsOf = (command) => command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));

/** Saves a script in a project that has Crossbook installed, and gives the project's folder. */
function projectWith(name, source) {
  const folder = dirname(fileOf(name, source));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(process.cwd(), join(folder, "node_modules/crossbook"), "junction");
  return folder;
}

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
  const command = blockOf("Bring the market to another venue", "sh").replace("VENUE_URL", venue.url);
  const bots = (key) => node([EXECUTABLE, ...wordsOf(command.replace("OPERATOR_KEY", key)).slice(2)]);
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

it("runs the guide's bot against the guide's market", async () => {
  const start = wordsOf(blockOf("Start a market", "sh"));
  expect(start.slice(0, 3)).toEqual(["npx", "crossbook", "serve"]);
  const { output } = spawnServe([...start.slice(3), "--port", "0", "--no-gateway", "--json"]);
  const { url, keys } = await eventually(() => JSON.parse(output.stdout));
  const key = keys.members.ALFA;
  const command = blockOf("Your own bot", "sh").replace("http://127.0.0.1:4757", url).replace("ALFA_KEY", key);
  const [settings, script] = command.split(" node ").map(wordsOf);
  const env = Object.fromEntries(settings.map((setting) => setting.split("=")));
  const { stdout } = await node(script, env, projectWith("bot.mjs", blockOf("Your own bot", "js")));
  const member = new VenueClient({ url, key });
  expect((await member.orders({ status: "open" })).orders).toEqual([]);
  const [position] = await member.positions();
  expect(position).toMatchObject({ symbol: "ZVZZT", shares: 500 });
  expect(stdout).toMatch(/^(\d+ at [\d.]+\n)+Bought 500 ZVZZT\n$/);
});

it("prints what the guide shows for its seeded market", async () => {
  const heading = "Repeat a market exactly";
  const { stdout } = await node(["day.mjs"], {}, projectWith("day.mjs", blockOf(heading, "js")));
  expect(blockOf(heading, "console")).toBe(`$ node day.mjs\n${stdout}`);
});
