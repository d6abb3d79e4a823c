import { pathToFileURL } from "node:url";
import Sqlite from "libsql";

export type Statement = Sqlite.Statement<unknown[]>;

export interface SqliteOptions {
  /** Undefined for a database in memory. */
  readonly path?: string;
  /** The query string of an SQLite URI, such as `mode=ro`. */
  readonly parameters?: string;
  /** No other connection may open the file. SQLite then keeps no `-shm` file beside it. */
  readonly exclusive?: boolean;
}

/**
 * One SQLite file, under the schema name `file`. libsql's `close` leaves a file open and locked until its statements
 * are collected as garbage, so the file is attached to an empty database, and detached to close it.
 */
export class SqliteConnection {
  private readonly sqlite = new Sqlite(":memory:");

  constructor({ path, parameters = "mode=rw", exclusive = false }: SqliteOptions) {
    if (exclusive) this.exec("PRAGMA locking_mode = EXCLUSIVE");
    this.prepare("ATTACH ? AS file").run([path === undefined ? ":memory:" : `${uriOf(path)}?${parameters}`]);
  }

  exec(sql: string): void {
    this.sqlite.exec(sql);
  }

  prepare(sql: string): Statement {
    return this.sqlite.prepare(sql);
  }

  /** A statement whose rows are lists of values. */
  query(sql: string): Statement {
    return this.prepare(sql).raw();
  }

  /** Rolls back an open transaction. */
  close(): void {
    if (!this.sqlite.open) return;
    try {
      if (this.sqlite.inTransaction) this.exec("ROLLBACK");
      this.exec("DETACH file");
    } finally {
      this.sqlite.close();
    }
  }
}

/** SQLite takes no host in a URI, so that of a Windows share goes in the path. */
function uriOf(path: string): string {
  const { host, pathname } = pathToFileURL(path);
  return `file://${host && `//${host}`}${pathname}`;
}
