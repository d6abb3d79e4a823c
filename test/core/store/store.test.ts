import { randomBytes } from "node:crypto";
import { afterAll, describe, expect, it } from "vitest";
import { IF_ABSENT, ifRevision, sortable, Table } from "../../../lib/core/store/table.ts";
import { DynamoStore } from "../../../lib/runtimes/aws/dynamo-store.ts";
import { openFolder } from "../../../lib/runtimes/local/folder/open.ts";
import { Database } from "../../../lib/runtimes/local/sqlite/database.ts";
import { SqliteStore } from "../../../lib/runtimes/local/sqlite/store.ts";
import { startDynamo } from "../../support/dynamo.ts";
import { newFolder } from "../../support/folder.ts";

const [dynamo, database] = [await startDynamo(), Database.inMemory()];
afterAll(() => Promise.all([dynamo.stop(), database.close()]));

const itemsOf = (pk, count) => Array.from({ length: count }, (_, n) => ({ pk, sk: `n#${sortable(n)}`, n }));
const sortKeys = (items) => items.map(({ sk }) => sk);

describe.each([
  ["DynamoDB", dynamo.store],
  ["SQLite", new SqliteStore(database)],
])("the store on %s", (_, store) => {
  const table = new Table({ store }, "views");

  it("gives back what was put, and keeps its tables apart", async () => {
    const item = { pk: "one", sk: "a", nested: { list: [1.5, null, "", true], text: "é\0😀" }, left: undefined };
    await table.put(item);
    expect(await table.get(item)).toStrictEqual(JSON.parse(JSON.stringify(item)));
    expect(await table.get({ pk: "one", sk: "b" })).toBeUndefined();
    expect(await store.get("venue", item)).toBeUndefined();
    await table.put({ pk: "one", sk: "a", other: 1 });
    expect(await table.get(item)).toStrictEqual({ pk: "one", sk: "a", other: 1 });
  });

  it("holds bytes up to the limit of an item", async () => {
    for (const data of [randomBytes(1), randomBytes(400_000)]) {
      await table.put({ pk: "bytes", sk: "a", data });
      expect(data.equals((await table.get({ pk: "bytes", sk: "a" })).data)).toBe(true);
    }
    await expect(table.put({ pk: "bytes", sk: "b", data: randomBytes(410_000) })).rejects.toThrow(
      "Item size has exceeded",
    );
  });

  it("writes only where a clause of the condition holds", async () => {
    const item = { pk: "guarded", sk: "a", revision: 2, name: "x" };
    expect([
      await table.put(item, ifRevision(2)),
      await table.put(item, [{ attribute: "revision", below: 9 }]),
    ]).toEqual([false, false]);
    expect([await table.put(item, IF_ABSENT), await table.put({ ...item, n: 2 }, IF_ABSENT)]).toEqual([true, false]);
    for (const [condition, holds] of [
      [ifRevision(2), true],
      [ifRevision(1), false],
      [[{ attribute: "revision", equals: "2" }], false],
      [[{ attribute: "name", equals: "x" }], true],
      [[{ attribute: "revision", below: 3 }], true],
      [[{ attribute: "revision", below: 2 }], false],
      [[{ attribute: "name", below: 2 }], false],
      [[{ attribute: "other", below: 2 }], false],
      [[{ absent: "other" }], true],
      [[{ absent: "name" }], false],
      [[{ absent: "name" }, { attribute: "revision", equals: 2 }], true],
      [[{ absent: "name" }, { attribute: "revision", equals: 3 }], false],
    ]) {
      expect(await table.put(item, condition), JSON.stringify(condition)).toBe(holds);
    }
    expect([await table.delete(item, ifRevision(1)), await table.get(item)]).toEqual([false, item]);
    expect([await table.delete(item, ifRevision(2)), await table.get(item)]).toEqual([true, undefined]);
    expect(await table.delete(item)).toBe(true);
  });

  it("lets one of many writers of a new key win", async () => {
    const results = await Promise.all(
      Array.from({ length: 10 }, (_, n) => table.put({ pk: "race", sk: "a", n }, IF_ABSENT)),
    );
    expect(results.filter(Boolean)).toHaveLength(1);
    expect((await table.get({ pk: "race", sk: "a" })).n).toBe(results.indexOf(true));
  });

  it("pages through a range, both ways", async () => {
    const items = itemsOf("range", 60);
    await table.putAll([...items, { pk: "range", sk: "other" }, { pk: "range2", sk: items[0].sk }]);
    expect(await table.all({ pk: "range", prefix: "n#", limit: 7 })).toEqual(items);
    expect(await table.all({ pk: "range", prefix: "n#", limit: 7, descending: true })).toEqual(items.toReversed());
    const range = { pk: "range", between: [items[8].sk, items[11].sk], descending: true, limit: 3 };
    expect(await table.page(range)).toEqual({ items: [items[11], items[10], items[9]], next: items[9].sk });
    expect(await table.page({ ...range, after: items[9].sk })).toEqual({ items: [items[8]], next: undefined });
    expect(sortKeys(await table.all({ pk: "range", after: items[58].sk }))).toEqual([items[59].sk, "other"]);
    expect(await table.page({ pk: "none" })).toEqual({ items: [], next: undefined });
  });

  it("gives only the attributes that are asked for", async () => {
    await table.putAll(itemsOf("part", 2));
    expect(await table.all({ pk: "part", attributes: ["n", "other"], limit: 1 })).toStrictEqual([{ n: 0 }, { n: 1 }]);
    expect(await table.all({ pk: "part", attributes: ["sk"], limit: 1 })).toStrictEqual(
      itemsOf("part", 2).map(({ sk }) => ({ sk })),
    );
  });

  it("ranks keys by their bytes, and takes any text in them", async () => {
    const keys = ["%", "'", "10", "9", "A", "_", "a", "a b", "a%", "é", "\uffee"];
    await table.putAll(keys.toReversed().map((sk) => ({ pk: "it's", sk })));
    expect(sortKeys(await table.all({ pk: "it's", limit: 2 }))).toEqual(keys);
    expect(sortKeys(await table.all({ pk: "it's", prefix: "a%" }))).toEqual(["a%"]);
  });

  it("ends a page at about a megabyte", async () => {
    await table.putAll(itemsOf("large", 8).map((item) => ({ ...item, data: Buffer.alloc(300_000) })));
    expect((await table.page({ pk: "large" })).items.length).toBeLessThan(5);
    expect(await table.all({ pk: "large" })).toHaveLength(8);
  });

  it("reads, writes and deletes many items in a call", async () => {
    const items = itemsOf("many", 130);
    await table.putAll(items);
    await table.deleteAll(items.slice(10));
    expect((await table.getAll(items)).sort((a, b) => a.n - b.n)).toEqual(items.slice(0, 10));
    await store.synced();
  });

  it("lists a table's items and its partitions", async () => {
    const items = ["A", "B", "C"].flatMap((pk) => itemsOf(pk, 3));
    await store.putAll("connections", items);
    const [scanned, partitions] = [[], []];
    for await (const item of store.scan("connections")) scanned.push(item);
    for await (const pk of store.partitions("connections")) partitions.push(pk);
    expect(scanned.sort((a, b) => a.pk.localeCompare(b.pk) || a.n - b.n)).toEqual(items);
    expect(partitions.sort()).toEqual(["A", "B", "C"]);
  });
});

it("sends DynamoDB's unprocessed items again, and gives up in the end", async () => {
  let refusals = Number.POSITIVE_INFINITY;
  const send = (command) =>
    refusals-- > 0 ? { UnprocessedItems: command.input.RequestItems } : dynamo.client.send(command);
  const store = new DynamoStore(
    { send },
    (name) => dynamo.tables[name],
    async () => {},
  );
  const [table, items] = [new Table({ store }, "views"), itemsOf("batch", 3)];
  await expect(table.putAll(items)).rejects.toThrow("left 3 items unprocessed");
  refusals = 1;
  await table.putAll(items);
  expect(await table.getAll(items)).toHaveLength(3);
  await table.deleteAll(items);
  expect(await table.getAll(items)).toEqual([]);
});

it("commits all of a new venue's first writes to SQLite, or none", async () => {
  const directory = newFolder();
  const first = await openFolder(directory);
  const failing = first.database.atomically(async () => {
    await new SqliteStore(first.database).put("venue", { pk: "a", sk: "a" });
    first.database.synced().catch(() => {});
    await new Promise((resolve) => setTimeout(resolve, 120));
    throw new Error("Cut short");
  });
  await expect(failing).rejects.toThrow("Cut short");
  await first.close();
  const second = await openFolder(directory);
  expect(
    await new SqliteStore(second.database).get("venue", { pk: "a", sk: "a" }).finally(second.close),
  ).toBeUndefined();
});
