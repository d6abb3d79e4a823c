import { execFileSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { Random } from "../../lib/research/agents/random.ts";
import {
  cutTo,
  expectWholeOrRefused,
  flipAt,
  flipByte,
  tradedFolders,
} from "../runtimes/local/folder/damaged-folders.ts";
import { crossbookInProcess } from "../support/cli.ts";
import { newFolder } from "../support/folder.ts";
import { eventually, LIST_ACME, order, spawnServe, venueInChild, venueInProcess } from "../support/venue.ts";
import { expectStoredAnswers, filesIn, unpackVenue } from "../upgrades/stored-venue.ts";

const SEED = Number(process.env.SEED ?? 1);
const TRIALS = Number(process.env.TRIALS ?? 25);

it("loses nothing when its files reach a size limit, and recovers once that is lifted", async () => {
  const dataDirectory = newFolder();
  const venue = await venueInChild(dataDirectory, ["--empty", "--clock", "1x", "--start", "2026-03-02 10:00"]);
  const limit = (bytes) => execFileSync("prlimit", ["--pid", String(venue.child.pid), `--fsize=${bytes}:unlimited`]);
  await venue.run(LIST_ACME);
  const alfa = await venue.newMember("ALFA");
  const [acknowledged, refusals] = [[], []];
  let sent = 0;
  async function enter() {
    const id = `order-${sent++}`;
    const { status, body } = await alfa("POST", "/v1/orders", order(id, "buy", 100, "9.00"));
    if (status === 201) acknowledged.push(id);
    else refusals.push([status, body.reason].join());
  }

  for (let outage = 1; outage <= 2; outage++) {
    limit(statSync(join(dataDirectory, "venue.sqlite-wal")).size + 200_000);
    for (const before = refusals.length; refusals.length === before && sent < 5_000; )
      await Promise.all([enter(), enter(), enter()]);
    await sleep(1_500);
    expect(await venue.anyone("GET", "/v1/health")).toMatchObject({
      status: 503,
      body: { detail: expect.stringContaining("size limit") },
    });
    limit("unlimited");
    await eventually(async () => expect((await venue.anyone("GET", "/v1/health")).status).toBe(200));
    const before = acknowledged.length;
    for (let n = 0; n < 150; n++) await enter();
    expect(acknowledged.length - before).toBe(150);
  }
  expect(new Set(refusals)).toEqual(new Set(["503,storageFailed"]));
  expect(await venue.kill("SIGTERM")).toBe(0);

  expect((await crossbookInProcess("audit", "--data", dataDirectory)).status).toBe(0);
  const [{ bids }] = await (await venueInProcess({ dataDirectory })).run({ type: "book", symbol: "ACME" });
  expect(bids.map(({ clientOrderId }) => clientOrderId)).toEqual(expect.arrayContaining(acknowledged));
});

it(`loses no order, or says what is damaged, wherever the database is flipped or cut (SEED=${SEED})`, async () => {
  const { stopped, killed, ...known } = await tradedFolders();
  const random = new Random(SEED, "damage");
  const below = (count) => Math.floor(random.between(0, count));
  const counts = { whole: 0, refused: 0 };
  for (const [folder, name] of [
    [stopped, "venue.sqlite"],
    [killed, "venue.sqlite"],
    [killed, "venue.sqlite-wal"],
  ]) {
    const pages = statSync(join(folder, name)).size >> 12;
    for (let trial = 0; trial < TRIALS; trial++) {
      const [fraction, bit] = [random.between(0, 1), below(8)];
      // SQLite's own structure is at the start of the file, at the end of its first page and at the start of each.
      const offset = [below(108), 4_096 - below(220), below(pages) * 4_096 + below(30)][trial % 3];
      for (const damage of [
        trial % 5 === 0 ? cutTo(fraction) : flipAt(fraction, bit),
        (path) => flipByte(path, offset, bit),
      ]) {
        const outcome = await expectWholeOrRefused({ folder, name, damage, ...known }).catch((cause) => {
          throw new Error(`${name}, trial ${trial}: ${JSON.stringify({ fraction, bit, offset })}`, { cause });
        });
        counts[outcome]++;
      }
    }
  }
  console.log(JSON.stringify(counts));
  expect(Math.min(counts.whole, counts.refused)).toBeGreaterThan(TRIALS / 2);
}, 3_000_000);

it("converts a folder of format 1 whole, wherever the conversion is killed", async () => {
  const milestones = [
    "venue.lock",
    "venue.sqlite-draft/venue.sqlite",
    "venue.sqlite-draft/sqs",
    "venue.sqlite-draft/dynamodb",
    "venue.sqlite-draft/venue.heads",
    "format.json.new",
    "venue.sqlite",
  ];
  for (const milestone of milestones) {
    for (const delayMillis of [0, 15]) {
      const { dataDirectory, answers } = unpackVenue("format-1.json.br");
      const oldFiles = () => ["dynamodb", "sqs"].map((name) => filesIn(join(dataDirectory, name)));
      const before = oldFiles();
      const { kill } = spawnServe(["--port", "0", "--data", dataDirectory, "--no-gateway"]);
      // Some of these files last only a moment, so this does not wait for a turn of the event loop.
      const isReached = () => [milestone, "venue.sqlite"].some((name) => existsSync(join(dataDirectory, name)));
      for (const deadline = Date.now() + 30_000; !isReached() && Date.now() < deadline; );
      if (delayMillis > 0) await sleep(delayMillis);
      await kill();
      const venue = await venueInProcess({ dataDirectory });
      await expectStoredAnswers(venue, answers);
      expect((await venue.as(venue.keys.members.MAKR)("GET", "/v1/orders/WAIT/queued")).status).toBe(200);
      expect([venue.logs, oldFiles()], milestone).toEqual([[], before]);
      await venue.stop();
    }
  }
});
