import { createHash } from "node:crypto";
import { beforeEach, expect, it } from "vitest";
import { DICTIONARY } from "../../../lib/core/journal/dictionary.ts";
import { entriesAfter, eventsAfter, headOf } from "../../../lib/core/journal/read.ts";
import { Table } from "../../../lib/core/store/table.ts";
import { at, order, usePipeline } from "../../support/pipeline.ts";

const pipeline = usePipeline();
let all = [];

beforeEach(async () => {
  all = [];
  const tick = { type: "tick", at: at(10) };
  for (const command of [order("a", "buy"), tick, order("b", "sell"), tick, tick, order("c", "buy"), tick]) {
    all.push(...(await pipeline.ask([command])).events);
  }
});

it("gives the events after any sequence number, up to any limit", async () => {
  for (let seq = 0; seq <= all.length + 1; seq++) {
    for (const limit of [1, 3, 100]) {
      expect(await eventsAfter(pipeline.services, "AAPL", seq, limit)).toEqual(all.slice(seq, seq + limit));
    }
  }
});

it("leaves out entries without events, and cuts the first", async () => {
  const entries = await entriesAfter(pipeline.services, "AAPL", 1, 2);
  expect(entries).toMatchObject([{ number: 1, firstSeq: 2 }, { number: 3 }]);
  expect(entries.flatMap((entry) => entry.events)).toEqual(all.slice(1, entries[1].lastSeq));
});

it("knows the head, and a symbol without a journal", async () => {
  expect(await headOf(pipeline.services, "AAPL")).toMatchObject({ number: 7, lastSeq: all.length });
  expect(await headOf(pipeline.services, "MSFT")).toEqual({ number: 0, lastSeq: 0, alarm: null });
  expect(await eventsAfter(pipeline.services, "MSFT", 0)).toEqual([]);
});

it("fetches an entry that a query missed", async () => {
  pipeline.services.intercept = async (call, send) => {
    const result = await send();
    if (call.name === "page") result.items = result.items.filter((item) => item.number !== 3);
    return result;
  };
  expect(await pipeline.events()).toEqual(all);
});

it.each([
  ["the entry is missing", (table, item) => table.delete(item)],
  ["do not match its digest", (table, item) => table.put({ ...item, data: item.data.subarray(1) })],
  ["it has format 2, and this release reads format 1", (table, item) => table.put({ ...item, format: 2 })],
])("stops readers and the matcher where %s", async (cause, damage) => {
  await damage(new Table(pipeline.services, "journal"), (await pipeline.stored("entry#"))[2]);
  await expect(pipeline.events()).rejects.toThrow(cause);
  pipeline.restart();
  await pipeline.send([order("d", "buy")]);
  expect((await pipeline.deliver()).batchItemFailures).toHaveLength(1);
});

it("keeps the dictionary that stored entries depend on", () => {
  expect(createHash("sha256").update(DICTIONARY).digest("hex").slice(0, 16)).toBe("0960affdbc001f60");
});
