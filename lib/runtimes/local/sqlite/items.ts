import type { SqliteConnection, Statement } from "../../../core/platform/sqlite-connection.ts";
import { DamagedItem, type Key } from "../../../core/store/store.ts";
import type { TableName } from "../../../core/store/tables.ts";
import { decodeItem, isIntact, tryDecodeItem } from "./encoding.ts";

/** The `Store`'s tables, and one for the queue and the runtime's own records. */
export type LocalTable = TableName | "spool";

/** The sort keys of one partition from `low` to `high`, without `skipped`. */
export interface SortKeyRange {
  readonly pk: string;
  readonly low: string;
  readonly high: string;
  readonly skipped?: string;
  readonly descending?: boolean;
}

/** Ranks above every key. */
export const MAX_KEY = "\u{10ffff}\u{10ffff}";

/** All of the venue's tables share one SQLite table. */
export const SCHEMA =
  "items (tbl TEXT NOT NULL, pk TEXT NOT NULL, sk TEXT NOT NULL, item BLOB, PRIMARY KEY (tbl, pk, sk))";

// Values are read as bytes: libsql cuts a text at a NUL, and cannot take one that damage has made invalid UTF-8.
const ITEM = "CAST(item AS BLOB)";
const SORT_KEY = "CAST(sk AS BLOB)";
const AT_KEY = "WHERE tbl = ? AND pk = ? AND sk = ?";
const IN_RANGE = "FROM items WHERE tbl = ? AND pk = ? AND sk BETWEEN ? AND ? AND sk IS NOT ? ORDER BY sk";

/** The statements on items. Each reads one row, since libsql's cursors hold memory until they are collected. */
export class Items {
  private readonly select: Statement;
  private readonly upsert: Statement;
  private readonly remove: Statement;
  private readonly firstItems: readonly [Statement, Statement];
  private readonly firstKeys: readonly [Statement, Statement];
  private readonly nextPartition: Statement;

  constructor(connection: SqliteConnection) {
    const inBothOrders = (column: string) =>
      [
        connection.query(`SELECT ${column} ${IN_RANGE} LIMIT 1`),
        connection.query(`SELECT ${column} ${IN_RANGE} DESC LIMIT 1`),
      ] as const;
    this.select = connection.query(`SELECT ${ITEM} FROM items ${AT_KEY}`);
    this.upsert = connection.prepare(
      "INSERT INTO items VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET item = excluded.item",
    );
    this.remove = connection.prepare(`DELETE FROM items ${AT_KEY}`);
    this.firstItems = inBothOrders(ITEM);
    this.firstKeys = inBothOrders(SORT_KEY);
    this.nextPartition = connection.query(
      "SELECT CAST(pk AS BLOB) FROM items WHERE tbl = ? AND pk > ? ORDER BY pk LIMIT 1",
    );
  }

  get(table: LocalTable, key: Key): Key | undefined {
    const row = this.select.get([table, key.pk, key.sk]) as [unknown] | undefined;
    if (row === undefined) return undefined;
    if (!isIntact(row[0])) throw new DamagedItem(table, key, tryDecodeItem(row[0]));
    return decodeItem(row[0]);
  }

  /** The first item of the range, and the bytes that it takes. */
  first(table: LocalTable, range: SortKeyRange): { item: Key; bytes: number } | undefined {
    const row = firstRow(this.firstItems, table, range);
    if (row === undefined) return undefined;
    if (isIntact(row[0])) return { item: decodeItem(row[0]), bytes: row[0].length };
    throw new DamagedItem(table, this.firstKey(table, range) as Key, tryDecodeItem(row[0]));
  }

  firstKey(table: LocalTable, range: SortKeyRange): Key | undefined {
    const row = firstRow(this.firstKeys, table, range);
    return row && { pk: range.pk, sk: String(row[0]) };
  }

  partitionAfter(table: LocalTable, pk: string): string | undefined {
    return (this.nextPartition.get([table, pk]) as [Buffer] | undefined)?.[0].toString();
  }

  put(table: LocalTable, { pk, sk }: Key, stored: Buffer): void {
    this.upsert.run([table, pk, sk, stored]);
  }

  delete(table: LocalTable, { pk, sk }: Key): void {
    this.remove.run([table, pk, sk]);
  }
}

function firstRow([up, down]: readonly [Statement, Statement], table: LocalTable, range: SortKeyRange) {
  const { pk, low, high, skipped = null, descending } = range;
  return (descending ? down : up).get([table, pk, low, high, skipped]) as [unknown] | undefined;
}
