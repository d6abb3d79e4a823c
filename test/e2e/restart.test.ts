import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { headOf } from "../../lib/core/journal/read.ts";
import { projectedSeq } from "../../lib/core/projections/history.ts";
import { submit } from "../../lib/core/queue/requests.ts";
import { parseInstant } from "../../lib/protocol/eastern.ts";
import { openFolder } from "../../lib/runtimes/local/folder/open.ts";
import { newFolder } from "../support/folder.ts";
import {
  eventually,
  LIST_ACME,
  order,
  orderOf,
  spawnServe,
  venueInChild,
  venueInProcess,
  venueOnDisk,
} from "../support/venue.ts";

const FLAGS = ["--empty", "--clock", "manual", "--start", "2026-03-02 15:00"];

it("has every acknowledged order once after kill -9, those that were only queued too", async () => {
  const dataDirectory = newFolder();
  const killed = await venueInChild(dataDirectory, FLAGS);
  await killed.run(LIST_ACME);
  const alfa = await killed.newMember("ALFA");
  const acknowledged = [];
  const sendUntilKilled = async (_, lane) => {
    const headers = lane === 0 ? {} : { prefer: "respond-async" };
    for (let n = 0; ; n++) {
      const { status } = await alfa("POST", "/v1/orders", order(`${lane}-${n}`, "buy", 100, "9.00"), headers);
      if (status < 300 && acknowledged.push(`${lane}-${n}`) === 300) killed.kill();
    }
  };
  await Promise.allSettled(Array.from({ length: 30 }, sendUntilKilled));
  await killed.ended;

  const venue = await venueInProcess({ dataDirectory });
  // No order comes first: the consumers catch up by themselves.
  const { lastSeq } = await headOf(venue.services, "ACME");
  await eventually(async () => expect(await projectedSeq(venue.services, "ACME")).toBe(lastSeq));
  const [{ bids }] = await venue.run({ type: "book", symbol: "ACME" });
  const resting = bids.map(({ clientOrderId }) => clientOrderId);
  expect(acknowledged.length).toBeGreaterThanOrEqual(300);
  expect(resting).toEqual(expect.arrayContaining(acknowledged));
  expect(new Set(resting).size).toBe(resting.length);
  expect(venue.keys).toEqual(killed.keys);
  expect((await venue.as(alfa.key)("POST", "/v1/orders", order(acknowledged[0], "buy", 100, "9.00"))).status).toBe(200);
  expect(venue.logs).toEqual([]);
});

it("makes a whole venue of a folder whose first start was killed", async () => {
  const dataDirectory = newFolder();
  for (const milestone of ["venue.lock", "venue.sqlite", "keys.json"]) {
    const { kill } = spawnServe(["--port", "0", "--data", dataDirectory, "--no-bots"]);
    while (!existsSync(join(dataDirectory, milestone))) await sleep(1);
    await kill();
  }
  const venue = await venueInChild(dataDirectory, ["--no-bots"]);
  const { body } = await venue.as(venue.keys.members.ALFA)("GET", "/v1/symbols/ZXZZT/book");
  expect(body.bids.map(({ quantity }) => quantity)).toEqual([1000, 2000, 3000, 4000, 5000]);
});

it("stops a simulated clock while it is down, and never sets it back", async () => {
  const dataDirectory = newFolder();
  const killed = await venueInChild(dataDirectory, ["--empty", "--clock", "600x"]);
  await sleep(500);
  const seen = await killed.now();
  await killed.kill();
  await sleep(400);
  const frozen = await venueInProcess({ dataDirectory });
  const stoppedAt = await frozen.now();
  expect(stoppedAt >= seen).toBe(true);
  await frozen.stop();

  const running = await venueInProcess({ dataDirectory, clock: "1x" });
  await running.stop();
  const realNow = Date.now;
  Date.now = () => realNow() + 86_400_000;
  try {
    const nextDay = await venueInProcess({ dataDirectory, clock: undefined });
    expect((await nextDay.anyone("GET", "/v1/clock")).body).toMatchObject({ kind: "scaled", speed: 1 });
    expect((await nextDay.now()).slice(0, 10)).toBe("2026-03-02");
  } finally {
    Date.now = realNow;
  }
});

it("runs what was left in the queue, and brings a manual clock up to it", async () => {
  const before = await venueOnDisk();
  await before.run(LIST_ACME);
  const held = [];
  const commands = [{ type: "halt", at: parseInstant("2026-03-02 11:00", 0) }];
  await submit({ ...before.services, enqueue: async (message) => held.push(message) }, { symbol: "ACME", commands });
  await before.stop();
  const folder = await openFolder(before.dataDirectory);
  folder.spool.add({ ...held[0], number: 1, sentEpochMillis: Date.now() });
  await folder.close();

  const venue = await venueInProcess({ dataDirectory: before.dataDirectory });
  expect(await venue.now()).toBe("2026-03-02T11:00:00.000000000-05:00");
});

it("gives the operator a new key when keys.json is lost, and keeps the data", async () => {
  const before = await venueOnDisk();
  await before.run(LIST_ACME, orderOf("ALFA", "a", "buy", 100, "10.00"));
  await before.stop();
  rmSync(before.keysPath);
  const venue = await venueInProcess({ dataDirectory: before.dataDirectory });
  expect(await venue.run({ type: "book", symbol: "ACME" })).toMatchObject([{ bids: [{ clientOrderId: "a" }] }]);
});
