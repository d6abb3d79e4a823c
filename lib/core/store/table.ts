import type { Condition, Key, Store, TablePage, TableQuery } from "./store.ts";
import type { TableName } from "./tables.ts";

export { IF_ABSENT, ifRevision, type Key } from "./store.ts";

/** Typed access to one table of the `Store`, which says what each method does. */
export class Table<Item extends Key> {
  private readonly store: Store;
  private readonly name: TableName;

  constructor({ store }: { readonly store: Store }, name: TableName) {
    this.store = store;
    this.name = name;
  }

  get(key: Key): Promise<Item | undefined> {
    return this.store.get(this.name, key) as Promise<Item | undefined>;
  }

  getAll(keys: readonly Key[]): Promise<Item[]> {
    return this.store.getAll(this.name, keys) as Promise<Item[]>;
  }

  page(query: TableQuery): Promise<TablePage<Item>> {
    return this.store.page(this.name, query) as Promise<TablePage<Item>>;
  }

  /** Every item in the range. A page is read only when it is needed. */
  async *query(query: TableQuery): AsyncGenerator<Item> {
    let after = query.after;
    do {
      const page = await this.page({ ...query, after });
      yield* page.items;
      after = page.next;
    } while (after !== undefined);
  }

  async all(query: TableQuery): Promise<Item[]> {
    let { items, next } = await this.page(query);
    while (next !== undefined) {
      const page = await this.page({ ...query, after: next });
      for (const item of page.items) items.push(item);
      next = page.next;
    }
    return items;
  }

  scan(): AsyncIterable<Item> {
    return this.store.scan(this.name) as AsyncIterable<Item>;
  }

  put(item: Item, condition?: Condition): Promise<boolean> {
    return this.store.put(this.name, item, condition);
  }

  delete(key: Key, condition?: Condition): Promise<boolean> {
    return this.store.delete(this.name, key, condition);
  }

  async putAll(items: readonly Item[]): Promise<void> {
    if (items.length > 0) await this.store.putAll(this.name, items);
  }

  async deleteAll(keys: readonly Key[]): Promise<void> {
    if (keys.length > 0) await this.store.deleteAll(this.name, keys);
  }
}

/** Pads a whole number with zeros, so that sort keys are in numeric order. */
export function sortable(count: number): string {
  return String(count).padStart(16, "0");
}
