import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { newFolder } from "../support/folder.ts";
import { eventually, spawnServe, venueInChild, venueInProcess, venueOnDisk } from "../support/venue.ts";

const tradesIn = ({ events }) => events.filter(({ type }) => type === "trade");

it("prints its address, its keys and a curl line that trades, and stops cleanly", async () => {
  const dataDirectory = newFolder();
  // Settings that would make the SDK fail, if it read them.
  const config = join(dataDirectory, "aws-config");
  writeFileSync(config, "[default]\nuse_fips_endpoint = true\ndefaults_mode = wrong\nmax_attempts = many\n");
  const venue = await venueInChild(dataDirectory, [], { AWS_CONFIG_FILE: config, AWS_USE_DUALSTACK_ENDPOINT: "true" });
  const { stdout } = venue.output;
  expect(venue.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(await venue.now()).toMatch(/^2026-03-02T09:(29|3)/);
  expect(/http\S+/.exec(stdout)[0]).toBe(`${venue.url}/#keys=${venue.keys.members.ALFA},${venue.keys.operator}`);
  await eventually(async () =>
    expect((await venue.anyone("GET", "/v1/symbols/ZVZZT/imbalance")).body.imbalance.paired).toBeGreaterThan(5_000),
  );
  for (const key of [venue.keys.operator, ...Object.values(venue.keys.members)]) expect(stdout).toContain(key);
  expect(statSync(join(dataDirectory, "keys.json")).mode & 0o777).toBe(0o600);

  const [, url, key, body] = /curl (\S+) -H 'Authorization: Bearer (\S+)'.* -d '(.*)'/.exec(stdout);
  const answer = await fetch(url, { method: "POST", headers: { authorization: `Bearer ${key}` }, body });
  expect((await answer.json()).order.status).toBe("filled");

  expect(await venue.kill("SIGINT")).toBe(0);
  const quiet = await venueInChild(dataDirectory, ["--no-bots"]);
  expect((await quiet.anyone("GET", "/v1/symbols/ZVZZT/book")).body.asks).toEqual([]);
  expect(await quiet.kill("SIGTERM")).toBe(0);
  const again = await venueInChild(dataDirectory, ["--seed", "2"]);
  expect((await again.anyone("GET", "/v1/symbols/ZVZZT/book")).body.asks.length).toBeGreaterThan(5);
  expect(await again.kill("SIGTERM")).toBe(0);
  expect(venue.output.stderr + again.output.stderr).toBe("");
});

it("has a demo without bots that crosses at the open, and still trades after it and on later days", async () => {
  const venue = await venueInProcess({ empty: false, start: "2026-03-01 12:00" });
  const member = venue.as(venue.keys.members.ALFA);
  const order = { symbol: "ZVZZT", side: "buy", quantity: 100, price: "100.05" };
  for (const to of ["2026-03-02 09:29", "2026-03-02 09:31", "2026-03-03 10:00"]) {
    await venue.moveClock(to);
    const { body } = await member("POST", "/v1/orders", { ...order, clientOrderId: to.replace(" ", "T") });
    expect(tradesIn(body)).toHaveLength(1);
  }
  const { trades } = (await venue.anyone("GET", "/v1/symbols/ZWZZT/trades")).body;
  expect(trades).toMatchObject([{ cross: "open", price: "25.00", quantity: 500 }]);
});

it("takes symbols and a clock from a venue file", async () => {
  const dataDirectory = newFolder();
  const file = join(dataDirectory, "venue.json");
  writeFileSync(file, JSON.stringify({ symbols: ["ACME"], clock: "manual", start: "2026-06-01 08:00" }));
  const venue = await venueInChild(dataDirectory, ["--venue", file]);
  expect((await venue.anyone("GET", "/v1/symbols")).body.symbols).toMatchObject([{ symbol: "ACME" }]);
  expect(await venue.now()).toBe("2026-06-01T08:00:00.000000000-04:00");
});

it("refuses in one line a folder or a port that is in use, and a bad flag", async () => {
  const venue = await venueOnDisk();
  const other = newFolder();
  const cases = [
    [["--data", venue.dataDirectory], /data folder .* is in use by another running venue/],
    [["--port", new URL(venue.url).port], /port \d+ is already in use/],
    [["--data", venue.keysPath], /cannot use .* as the data folder/],
    [["--port", "70000"], /--port .* must be 0 to 65535/],
    [["--clock", "fast"], /--clock .* must be "real", "manual" or a speed/],
    [["--seed", "lucky"], /--seed .* must be a whole number/],
    [["--start", "2026-02-30 09:00"], /--start .* must be an Eastern date and time/],
    [["--venue", venue.keysPath], /cannot read the venue file .* symbols is required/],
  ];
  for (const [flags, message] of cases) {
    const { ended, output } = spawnServe(["--port", "0", "--data", other, ...flags]);
    expect(await ended).toBe(1);
    expect(output.stderr.trimEnd().split("\n")).toEqual([expect.stringMatching(message)]);
  }
  expect((await venue.anyone("GET", "/v1/health")).status).toBe(200);
  expect((await venueInProcess({ dataDirectory: other })).isNew).toBe(true);
});
