import { createHash } from "node:crypto";
import { deflateRawSync } from "node:zlib";
import { expect, it } from "vitest";
import { writeSnapshot } from "../../../lib/core/journal/book-snapshot.ts";
import { inflateItem } from "../../../lib/core/journal/packing.ts";
import { recover } from "../../../lib/core/journal/recover.ts";
import { order, usePipeline } from "../../support/pipeline.ts";
import { damage, journalOf, rewrite } from "../../support/tampering.ts";

const pipeline = usePipeline();
const recovered = () => recover(pipeline.services, "AAPL");

async function snapshotAfterEach(ids, requests = []) {
  for (const id of ids) {
    await pipeline.ask([order(id, "buy")]);
    const book = await recovered();
    book.requests.remember(requests);
    await writeSnapshot(pipeline.services, book);
  }
}

it("falls back from each damaged snapshot to the one before, and at last to the journal's start", async () => {
  await snapshotAfterEach("abc");
  const state = (await recovered()).engine.save();
  for (const [index, snapshot] of (await pipeline.stored("snapshot#")).reverse().entries()) {
    await damage(pipeline.services, snapshot);
    pipeline.services.metrics = {};
    const book = await recovered();
    expect([book.engine.save(), book.backlog.entries]).toEqual([state, index + 1]);
    expect(pipeline.services.metrics).toEqual({ DamagedSnapshots: index + 1 });
  }
});

it("refuses a snapshot of a newer format", async () => {
  await snapshotAfterEach("a");
  await journalOf(pipeline.services).put({ ...(await pipeline.stored("snapshot#"))[0], format: 2 });
  await expect(recovered()).rejects.toThrow("it has format 2, and this release reads format 1. Upgrade Crossbook");
});

it("keeps three snapshots with their chunks, and every entry", async () => {
  const keyOf = (index) => createHash("sha512").update(`${index}`).digest("base64url");
  const bulk = Array.from({ length: 6_000 }, (_, index) => ({ key: keyOf(index) }));
  const orphan = { pk: "AAPL", sk: "chunk#snapshot#0000000000000001#unfinished#0000000000000000" };
  await journalOf(pipeline.services).put(orphan);
  await snapshotAfterEach("abcde", bulk);
  expect((await pipeline.stored("snapshot#")).map(({ number }) => number)).toEqual([3, 4, 5]);
  expect((await pipeline.stored("chunk#")).map(({ sk }) => Number(sk.split("#")[2]))).toEqual([3, 3, 4, 4, 5, 5]);
  expect(await pipeline.stored("entry#")).toHaveLength(5);
});

it("keeps the first snapshot after each 100,000 events too", async () => {
  await pipeline.ask([order("a", "buy")]);
  const book = await recovered();
  for (const number of [1, 2, 3, 4, 5, 6, 7, 8, 9]) {
    await writeSnapshot(pipeline.services, { ...book, head: { ...book.head, number, lastSeq: number * 40_000 } });
  }
  expect((await pipeline.stored("snapshot#")).map(({ number }) => number)).toEqual([3, 5, 7, 8, 9]);
});

it.each([
  ["its bytes", damage],
  ["its alarm", (services, item) => journalOf(services).put({ ...item, alarm: null })],
  ["its stated size", (services, item) => journalOf(services).put({ ...item, size: 1e12 })],
  ["its text and digest", (services, item) => rewrite(services, item, ({ events }) => events[0].quantity++)],
])("stops one symbol, and no other, when an entry has had %s changed", async (_what, change) => {
  for (const id of "abc") await pipeline.ask([order(id, "buy")]);
  await change(pipeline.services, (await pipeline.stored("entry#"))[1]);
  pipeline.restart();
  await pipeline.send([order("d", "buy")]);
  await pipeline.send([order("d", "buy")], { symbol: "MSFT" });
  expect((await pipeline.deliver()).batchItemFailures).toEqual([{ itemIdentifier: "message-0" }]);
  expect(pipeline.services.metrics.DamagedEntries).toBe(1);
  expect(await pipeline.events("MSFT")).toContainEqual(expect.objectContaining({ type: "accepted" }));
});

it("unpacks no more than an item states", () => {
  const item = { pk: "AAPL", sk: "entry#1", size: 1_000 };
  expect(() => inflateItem(item, deflateRawSync(Buffer.alloc(10_000_000)))).toThrow("do not unpack to the 1000");
});
