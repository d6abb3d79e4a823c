import type { TableName } from "./tables.ts";

export interface Key {
  readonly pk: string;
  readonly sk: string;
}

/** A test of one attribute of the stored item. `equals` and `below` fail where there is no such item or attribute. */
export type Clause =
  | { readonly absent: string }
  | { readonly attribute: string; readonly equals: string | number }
  | { readonly attribute: string; readonly below: number };

/** Holds if any of its clauses does. */
export type Condition = readonly [Clause, ...Clause[]];

export const IF_ABSENT: Condition = [{ absent: "pk" }];

export function ifRevision(revision: number): Condition {
  return [{ attribute: "revision", equals: revision }];
}

export interface TableQuery {
  readonly pk: string;
  readonly prefix?: string;
  /** The lowest and highest `sk`, both included. Use it instead of `prefix`. */
  readonly between?: readonly [string, string];
  /** Starts past this `sk`, which must lie within the range: the `next` of the page before. */
  readonly after?: string;
  readonly descending?: boolean;
  /** The maximum number of items in a page. A store may end a page sooner. */
  readonly limit?: number;
  /** Only these attributes. */
  readonly attributes?: readonly string[];
}

export interface TablePage<Item> {
  readonly items: Item[];
  /** The `after` of the next page. Undefined once it is certain that there is none. */
  readonly next: string | undefined;
}

/**
 * The venue's tables: DynamoDB in AWS, and SQLite in a local venue. An item is JSON of at most 400 KB, and only its
 * attribute `data` may hold bytes. Sort keys rank by their UTF-8 bytes. Every read sees every write before it.
 */
export interface Store {
  get(table: TableName, key: Key): Promise<Key | undefined>;
  /** The items that exist, in no order. The keys must differ. */
  getAll(table: TableName, keys: readonly Key[]): Promise<Key[]>;
  page(table: TableName, query: TableQuery): Promise<TablePage<Key>>;
  /** Every item, in no order. It skips a damaged item, which the check of a data folder has already reported. */
  scan(table: TableName): AsyncIterable<Key>;
  /** Every `pk`, in no order. It reads one item of each. */
  partitions(table: TableName): AsyncIterable<string>;
  /** False if the condition does not hold. */
  put(table: TableName, item: Key, condition?: Condition): Promise<boolean>;
  /** False if the condition does not hold. */
  delete(table: TableName, key: Key, condition?: Condition): Promise<boolean>;
  /** In no order, and not as one transaction. The keys must differ. */
  putAll(table: TableName, items: readonly Key[]): Promise<void>;
  deleteAll(table: TableName, keys: readonly Key[]): Promise<void>;
  /**
   * Resolves once all writes so far to the journal and the venue's table would survive a power cut. Until then, nothing
   * that was read or written may be sent outside the venue.
   */
  synced(): Promise<void>;
}

/** A stored item that does not match its checksum. */
export class DamagedItem extends Error {
  override readonly name = "DamagedItem";
  readonly key: Key;
  /** Whatever could still be parsed. Any part of it may be wrong. */
  readonly partialItem: object | undefined;

  constructor(table: string, { pk, sk }: Key, partialItem?: object) {
    super(`The item ${pk} ${sk} of the table ${table} is damaged`);
    this.key = { pk, sk };
    this.partialItem = partialItem;
  }
}

/** Undefined if the read meets a damaged item. */
export async function unlessDamaged<Result>(read: Promise<Result>): Promise<Result | undefined> {
  try {
    return await read;
  } catch (error) {
    if (error instanceof DamagedItem) return undefined;
    throw error;
  }
}
