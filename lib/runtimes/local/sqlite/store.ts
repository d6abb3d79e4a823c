import { setImmediate as nextTurn } from "node:timers/promises";
import {
  type Clause,
  type Condition,
  DamagedItem,
  type Key,
  type Store,
  type TablePage,
  type TableQuery,
} from "../../../core/store/store.ts";
import type { TableName } from "../../../core/store/tables.ts";
import type { Database } from "./database.ts";
import { encodeItem } from "./encoding.ts";
import { type Items, type LocalTable, MAX_KEY, type SortKeyRange } from "./items.ts";

export type PutListener = (table: TableName, key: Key) => void;

/** DynamoDB's limits, so that what a local venue stores can move to the cloud. */
const MAX_ITEM_BYTES = 400 * 1024;
const MAX_PAGE_BYTES = 1024 * 1024;
const MAX_PAGE_ITEMS = 1_000;
/** Reads are synchronous, so a long scan would block the event loop. It yields after this long. */
const MAX_SLICE_MILLIS = 10;
/** Views are made again from the journal, and connections end with the process. */
const SYNCED_TABLES: readonly TableName[] = ["journal", "venue"];

/** The `Store` of a local venue. */
export class SqliteStore implements Store {
  private readonly database: Database;
  private readonly onPut: PutListener;
  private timeSlice: { readonly since: number; readonly ended: Promise<void> } | undefined;

  constructor(database: Database, onPut: PutListener = () => {}) {
    this.database = database;
    this.onPut = onPut;
  }

  async get(table: TableName, key: Key): Promise<Key | undefined> {
    return this.database.use((items) => items.get(table, key));
  }

  async getAll(table: TableName, keys: readonly Key[]): Promise<Key[]> {
    return this.database.use((items) => keys.flatMap((key) => items.get(table, key) ?? []));
  }

  async page(table: TableName, query: TableQuery): Promise<TablePage<Key>> {
    await this.yieldIfDue();
    return this.database.use((items) => readPage(items, table, query));
  }

  async *scan(table: TableName): AsyncGenerator<Key> {
    for await (const pk of this.partitions(table)) {
      for (const item of intactItems(this.database, table, pk)) {
        yield item;
        await this.yieldIfDue();
      }
    }
  }

  async *partitions(table: TableName): AsyncGenerator<string> {
    yield* partitionsOf(this.database, table);
  }

  async put(table: TableName, item: Key, condition?: Condition): Promise<boolean> {
    if (!this.conditionHolds(table, item, condition)) return false;
    this.write(table, item);
    return true;
  }

  async delete(table: TableName, key: Key, condition?: Condition): Promise<boolean> {
    if (!this.conditionHolds(table, key, condition)) return false;
    this.remove(table, key);
    return true;
  }

  async putAll(table: TableName, items: readonly Key[]): Promise<void> {
    for (const item of items) this.write(table, item);
  }

  async deleteAll(table: TableName, keys: readonly Key[]): Promise<void> {
    for (const key of keys) this.remove(table, key);
  }

  synced(): Promise<void> {
    return this.database.synced();
  }

  private yieldIfDue(): Promise<void> | undefined {
    this.timeSlice ??= { since: performance.now(), ended: nextTurn().then(() => (this.timeSlice = undefined)) };
    return performance.now() - this.timeSlice.since > MAX_SLICE_MILLIS ? this.timeSlice.ended : undefined;
  }

  private conditionHolds(table: TableName, key: Key, condition: Condition | undefined): boolean {
    if (condition === undefined) return true;
    const stored = this.database.use((items) => items.get(table, key));
    return condition.some((clause) => clauseHolds(clause, stored));
  }

  private write(table: TableName, item: Key): void {
    const stored = encodeItem(item);
    if (stored.length > MAX_ITEM_BYTES) throw new RangeError(`Item size has exceeded ${MAX_ITEM_BYTES} bytes`);
    this.database.put(table, item, stored);
    if (SYNCED_TABLES.includes(table)) this.database.requireSync();
    this.onPut(table, item);
  }

  private remove(table: TableName, key: Key): void {
    this.database.delete(table, key);
    if (SYNCED_TABLES.includes(table)) this.database.requireSync();
  }
}

function clauseHolds(clause: Clause, item: object | undefined): boolean {
  const value: unknown = item?.[("absent" in clause ? clause.absent : clause.attribute) as keyof object];
  if ("absent" in clause) return value === undefined;
  return "equals" in clause ? value === clause.equals : typeof value === "number" && value < clause.below;
}

function rangeAfter({ pk, prefix = "", between, descending }: TableQuery, after: string | undefined): SortKeyRange {
  const [low, high] = between ?? [prefix, prefix + MAX_KEY];
  if (after === undefined) return { pk, low, high, descending };
  return { pk, low: descending ? low : after, high: descending ? after : high, skipped: after, descending };
}

/** A damaged item ends the page before it, and fails the page that it would begin. */
function readPage(items: Items, table: LocalTable, query: TableQuery): TablePage<Key> {
  const { attributes, limit = MAX_PAGE_ITEMS } = query;
  const wantsKeysOnly = attributes?.every((name) => name === "pk" || name === "sk");
  const found: Key[] = [];
  let { after } = query;
  for (let bytes = 0; found.length < Math.min(limit, MAX_PAGE_ITEMS) && bytes < MAX_PAGE_BYTES; ) {
    try {
      const range = rangeAfter(query, after);
      const row = wantsKeysOnly ? { item: items.firstKey(table, range), bytes: 0 } : items.first(table, range);
      if (row?.item === undefined) return { items: found, next: undefined };
      found.push(attributes ? pickAttributes(row.item, attributes) : row.item);
      after = row.item.sk;
      bytes += row.bytes;
    } catch (error) {
      if (error instanceof DamagedItem && found.length > 0) break;
      throw error;
    }
  }
  return { items: found, next: after };
}

/** A table's partition keys in order. */
export function* partitionsOf(database: Database, table: LocalTable): Generator<string> {
  const after = (pk: string) => database.use((items) => items.partitionAfter(table, pk));
  for (let pk = after(""); pk !== undefined; pk = after(pk)) yield pk;
}

/** A partition's items in order, without those that are damaged. */
export function* intactItems(database: Database, table: LocalTable, pk: string): Generator<Key> {
  for (let after: string | undefined; ; ) {
    let item: Key | undefined;
    try {
      item = database.use((items) => items.first(table, rangeAfter({ pk }, after)))?.item;
    } catch (error) {
      if (!(error instanceof DamagedItem)) throw error;
      after = error.key.sk;
      continue;
    }
    if (item === undefined) return;
    yield item;
    after = item.sk;
  }
}

function pickAttributes(item: Key, attributes: readonly string[]): Key {
  const part: Partial<Record<string, unknown>> = {};
  for (const name of attributes) if (name in item) part[name] = item[name as keyof Key];
  return part as unknown as Key;
}
