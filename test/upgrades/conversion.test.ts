import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Level } from "level";
import { expect, it, onTestFinished } from "vitest";
import { cutTo, flipAt, remove } from "../runtimes/local/folder/damaged-folders.ts";
import { crossbookInProcess as crossbook } from "../support/cli.ts";
import { newFolder } from "../support/folder.ts";
import { orderOf, spawnServe, venueInProcess } from "../support/venue.ts";
import { expectStoredAnswers, filesIn, unpackVenue, VENUES } from "./stored-venue.ts";

const unpackOld = () => unpackVenue("format-1.json.br");
const oldFilesIn = (folder) => ["dynamodb", "sqs"].map((name) => filesIn(join(folder, name)));
const logOf = (folder, name) =>
  join(
    name,
    Object.keys(filesIn(join(folder, name))).find((file) => file.endsWith(".log")),
  );

it("converts a folder of format 1 once, says so, and leaves the old files as they were", async () => {
  const { dataDirectory, answers } = unpackOld();
  const [before, progress] = [oldFilesIn(dataDirectory), []];
  const first = await venueInProcess({ dataDirectory, onProgress: (line) => progress.push(line) });
  expect([progress[0], progress.at(-1)]).toEqual([
    `converting ${dataDirectory} from format 1 to format 2`,
    expect.stringMatching(/every journal matches its digests.*you may remove them/),
  ]);
  expect(first.isNew).toBe(false);
  await expectStoredAnswers(first, answers);
  await first.run(orderOf("MAKR", "new", "buy", 100, "9.50"));
  await first.stop();
  expect(oldFilesIn(dataDirectory)).toEqual(before);

  for (const name of ["dynamodb", "sqs"]) rmSync(join(dataDirectory, name), { recursive: true });
  const second = await venueInProcess({ dataDirectory, onProgress: expect.unreachable });
  expect((await second.as(second.keys.members.MAKR)("GET", "/v1/orders/ACME/new")).status).toBe(200);
});

it("never goes back to the old files by itself", async () => {
  const { dataDirectory } = unpackOld();
  await (await venueInProcess({ dataDirectory })).stop();
  writeFileSync(join(dataDirectory, "format.json"), '{"format":1}');
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow("it has been converted before");
  rmSync(join(dataDirectory, "format.json"));
  rmSync(join(dataDirectory, "venue.sqlite"));
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow("venue.sqlite is missing");
});

it.each([[["venue.sqlite", "venue.heads", "venue.last-sync"]], [["venue.sqlite"]]])(
  "finishes a conversion that had yet to move %j",
  async (names) => {
    const { dataDirectory, answers } = unpackOld();
    await crossbook("rebuild", "HALT", "--data", dataDirectory);
    mkdirSync(join(dataDirectory, "venue.sqlite-draft"));
    for (const name of names) renameSync(join(dataDirectory, name), join(dataDirectory, "venue.sqlite-draft", name));
    expect((await crossbook("audit", "--data", dataDirectory)).status).toBe(0);
    const venue = await venueInProcess({ dataDirectory });
    await expectStoredAnswers(venue, answers);
    expect([venue.logs, existsSync(join(dataDirectory, "venue.sqlite-draft"))]).toEqual([[], false]);
  },
);

it("audits and backs up a folder of format 1 without changing it", async () => {
  const { dataDirectory } = unpackOld();
  const before = filesIn(dataDirectory);
  expect(await crossbook("audit", "--data", dataDirectory)).toEqual({
    status: 0,
    text: expect.stringContaining("3 symbols: none with faults"),
  });
  expect((await crossbook("backup", join(newFolder(), "backup"), "--data", dataDirectory)).status).toBe(0);
  expect(filesIn(dataDirectory)).toEqual(before);
});

it.each([
  [
    "a bit flipped near the start of the queue's log",
    (folder) => logOf(folder, "sqs"),
    flipAt(0.01),
    /sqs has a damaged log/,
  ],
  [
    "a bit flipped near the end of the tables' log",
    (folder) => logOf(folder, "dynamodb"),
    flipAt(0.97),
    /dynamodb has a damaged log/,
  ],
  ["no file CURRENT", () => "dynamodb/CURRENT", remove(), /dynamodb lacks its file CURRENT/],
  ["no log", (folder) => logOf(folder, "dynamodb"), remove(), /dynamodb lacks its log/],
  [
    "a table cut short",
    (folder) => `dynamodb/${Object.keys(filesIn(join(folder, "dynamodb"))).find((name) => name.endsWith(".ldb"))}`,
    cutTo(0.5),
    /dynamodb is damaged/,
  ],
])("refuses a folder of format 1 with %s, and deletes nothing", async (_, nameIn, damage, cause) => {
  const { dataDirectory } = unpackOld();
  // The stored venue has all its items in tables, and none in its log.
  const tables = new Level(join(dataDirectory, "dynamodb"));
  await tables
    .put("item-views~last", JSON.stringify({ pk: { S: "last" }, sk: { S: "x".repeat(200) } }))
    .finally(() => tables.close());
  damage(join(dataDirectory, nameIn(dataDirectory)));
  const before = filesIn(dataDirectory);
  expect(await crossbook("audit", "--data", dataDirectory)).toEqual({ status: 2, text: expect.stringMatching(cause) });
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow(cause);
  expect(filesIn(dataDirectory)).toEqual({ ...before, "venue.lock": "" });
});

it("warns of an old log that ends within a write, and opens as after a crash", async () => {
  const { dataDirectory } = unpackOld();
  cutTo(0.99)(join(dataDirectory, logOf(dataDirectory, "sqs")));
  const progress = [];
  await venueInProcess({ dataDirectory, onProgress: (line) => progress.push(line) });
  expect(progress).toContainEqual(expect.stringMatching(/^sqs.*log ends within a write/));
});

it("refuses an old entry that does not match its digest", async () => {
  const { dataDirectory } = unpackOld();
  const tables = new Level(join(dataDirectory, "dynamodb"), { valueEncoding: "json" });
  const items = await tables.iterator({ gt: "item-journal~", lt: "item-journal~~" }).all();
  const [key, item] = items.find(([, { pk, sk }]) => pk.S === "ACME" && sk.S.startsWith("entry#"));
  await tables.put(key, { ...item, previous: { S: "other" } }).finally(() => tables.close());
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow(/ACME.*do not match its digest/);
  expect(JSON.parse(readFileSync(join(dataDirectory, "format.json"), "utf8"))).toEqual({ format: 1 });
});

it("does not convert a folder that the release before is running on", async () => {
  const { dataDirectory } = unpackOld();
  const queue = new Level(join(dataDirectory, "sqs"));
  await queue.open();
  onTestFinished(() => queue.close());
  const { ended, output } = spawnServe(["--port", "0", "--data", dataDirectory]);
  expect([await ended, output.stderr]).toEqual([1, expect.stringContaining("in use by another running venue")]);
});

it("restores a backup that the first release wrote", async () => {
  const [old, dataDirectory] = [unpackOld(), newFolder()];
  writeFileSync(join(dataDirectory, "keys.json"), readFileSync(join(old.dataDirectory, "keys.json")));
  const backup = join(VENUES, "../backups/format-1.backup");
  expect(await crossbook("restore", backup, "--data", dataDirectory)).toEqual({
    status: 0,
    text: expect.stringContaining("Restored 3 journals"),
  });
  await expectStoredAnswers(
    await venueInProcess({ dataDirectory }),
    old.answers.filter(({ path }) => !path.endsWith("changes")),
  );
});
