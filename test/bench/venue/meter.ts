import { marshall } from "@aws-sdk/util-dynamodb";
import type { Store } from "../../../lib/core/store/store.ts";

/** What AWS would bill one function for. */
export function noUsage() {
  return { calls: 0, readUnits: 0, writeUnits: 0, bytesWritten: 0, queueUnits: 0, busEvents: 0, millis: 0 };
}
export type Usage = ReturnType<typeof noUsage>;

function sizeOf(item: object = {}): number {
  let bytes = 0;
  for (const [name, value] of Object.entries(marshall(item, { removeUndefinedValues: true }))) {
    bytes += name.length + (value.B?.length ?? Buffer.byteLength(value.S ?? value.N ?? JSON.stringify(value)));
  }
  return bytes;
}

function units(bytes: number, bytesPerUnit: number): number {
  return Math.max(1, Math.ceil(bytes / bytesPerUnit));
}

/** Counts as DynamoDB bills: a write by the KB, a consistent read by 4 KB, and a delete by the item that it removes. */
export function withMeter(store: Store, usage: Usage): Store {
  function countRead(items: readonly (object | undefined)[]): void {
    usage.readUnits += units(
      items.reduce((sum, item) => sum + sizeOf(item), 0),
      4_096,
    );
  }
  function countPuts(items: readonly object[]): void {
    usage.calls += Math.ceil(items.length / 25);
    for (const item of items) {
      usage.writeUnits += units(sizeOf(item), 1_024);
      usage.bytesWritten += sizeOf(item);
    }
  }
  async function countDeletes(table, keys): Promise<void> {
    usage.calls += Math.ceil(keys.length / 25);
    for (const key of keys) usage.writeUnits += units(sizeOf(await store.get(table, key)), 1_024);
  }
  const meter: Partial<Store> = {
    async get(table, key) {
      const item = await store.get(table, key);
      usage.calls++;
      countRead([item]);
      return item;
    },
    async getAll(table, keys) {
      const items = await store.getAll(table, keys);
      usage.calls += Math.ceil(keys.length / 100);
      for (const item of items) countRead([item]);
      return items;
    },
    async page(table, query) {
      usage.calls++;
      // A query that asks for some attributes is billed for whole items.
      const whole = await store.page(table, { ...query, attributes: undefined });
      countRead(whole.items);
      return whole;
    },
    put(table, item, condition) {
      countPuts([item]);
      return store.put(table, item, condition);
    },
    putAll(table, items) {
      countPuts(items);
      return store.putAll(table, items);
    },
    delete: (table, key, condition) => countDeletes(table, [key]).then(() => store.delete(table, key, condition)),
    deleteAll: (table, keys) => countDeletes(table, keys).then(() => store.deleteAll(table, keys)),
  };
  return Object.assign(Object.create(store), meter);
}
