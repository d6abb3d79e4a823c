import { setImmediate as nextTurn } from "node:timers/promises";
import { SqliteConnection } from "../../../core/platform/sqlite-connection.ts";
import { DamagedItem, type Key } from "../../../core/store/store.ts";
import { encodeItem } from "./encoding.ts";
import { Items, type LocalTable, SCHEMA } from "./items.ts";

/** Forces what is committed to the disk. `commit` is the number of synced commits, this one included. */
export type Sync = (commit: number) => Promise<void>;

/** The database takes no more reads or writes. What it had synced is safe. */
export class StorageFailed extends Error {
  override readonly name = "StorageFailed";

  constructor(cause: Error) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    const hint = code.startsWith("SQLITE_IOERR")
      ? ", as when the disk is full or a file has reached its size limit"
      : "";
    super(`The venue cannot store its data: ${message}${hint}`, { cause });
  }
}

const COMMITS = { pk: "record", sk: "commits" };
/** Writes that nobody waits for are committed after this. */
const COMMIT_DELAY_MILLIS = 50;
const DONE = Promise.resolve();

/**
 * Group commit. Every write joins one open transaction, and shows to readers at once. Code that is about to send out
 * what it has read or written waits for `synced`, and all who wait share one commit and one sync. So an order's message,
 * its journal entry and the message's removal cost one sync together with those of other orders.
 *
 * After a failure, memory may hold data that the disk does not. So the first failure is final.
 */
export class Database {
  failure: StorageFailed | undefined;
  /** An item did not match its checksum. */
  hasSeenDamage = false;
  onFailure: (failure: StorageFailed) => void = () => {};
  /** Work that is about to write, and may as well share the next sync. */
  pendingWork: () => Promise<void> | undefined = () => undefined;
  /** May add deferred writes. */
  beforeCommit: () => void = () => {};
  private readonly connection: SqliteConnection;
  private readonly items: Items;
  private readonly sync: Sync | undefined;
  private commitCount = 0;
  /** Set while a transaction is open. */
  private commitTimer: NodeJS.Timeout | undefined;
  private needsSync = false;
  private lastSync: Promise<void> = DONE;
  private nextSync: Promise<void> | undefined;
  private atomicWork: Promise<unknown> | undefined;

  /** Without `sync`, the database is in memory or is only read. */
  constructor(connection: SqliteConnection, sync?: Sync) {
    this.connection = connection;
    this.items = new Items(connection);
    this.sync = sync;
    try {
      this.commitCount = (this.items.get("spool", COMMITS) as { value?: number } | undefined)?.value ?? 0;
    } catch (error) {
      // The check of the folder names the damage.
      if (!(error instanceof DamagedItem)) throw error;
    }
  }

  static inMemory(): Database {
    const connection = new SqliteConnection({});
    connection.exec(`CREATE TABLE file.${SCHEMA}`);
    return new Database(connection);
  }

  get commits(): number {
    return this.commitCount;
  }

  /** Runs statements. Any error of SQLite's may have ended the transaction, so it fails the database. */
  use<Result>(work: (items: Items) => Result): Result {
    if (this.failure) throw this.failure;
    try {
      return work(this.items);
    } catch (error) {
      if (!(error instanceof DamagedItem)) throw this.fail(error as Error);
      this.hasSeenDamage = true;
      throw error;
    }
  }

  put(table: LocalTable, item: Key, stored: Buffer = encodeItem(item)): void {
    this.begin();
    this.use((items) => items.put(table, item, stored));
  }

  delete(table: LocalTable, key: Key): void {
    this.begin();
    this.use((items) => items.delete(table, key));
  }

  /** Makes `synced` wait for the open transaction. A write of derived data, such as a view, does not need this. */
  requireSync(): void {
    this.begin();
    this.needsSync = true;
  }

  synced(): Promise<void> {
    if (this.failure) return Promise.reject(this.failure);
    if (!this.needsSync || this.sync === undefined) return this.lastSync;
    this.nextSync ??= this.commitAndSync(this.sync);
    return this.nextSync;
  }

  /** Commits all of the writes of `work`, or none. It must not wait for `synced`. */
  async atomically<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = work();
    this.atomicWork = result.catch((error) => this.fail(error, { quietly: true }));
    await this.atomicWork;
    this.atomicWork = undefined;
    return result;
  }

  /** Drops what is not synced. `beforeClosing` runs once no sync is under way. */
  async close(beforeClosing?: () => void): Promise<void> {
    this.fail(new Error("it has stopped"), { quietly: true });
    await this.lastSync.catch(() => {});
    beforeClosing?.();
    this.connection.close();
  }

  private begin(): void {
    if (this.failure) throw this.failure;
    if (this.commitTimer !== undefined) return;
    this.use(() => this.connection.exec("BEGIN"));
    this.commitTimer = setTimeout(() => this.commitOnTimer().catch(() => {}), COMMIT_DELAY_MILLIS);
  }

  private async commitOnTimer(): Promise<void> {
    if (this.atomicWork) this.commitTimer?.refresh();
    else if (this.needsSync && this.sync) await this.synced();
    else this.commit();
  }

  /** The turn of the event loop lets the requests that have already arrived join in. */
  private async commitAndSync(sync: Sync): Promise<void> {
    await this.lastSync;
    await nextTurn();
    await this.pendingWork();
    await this.atomicWork;
    const record = { ...COMMITS, format: 1, value: ++this.commitCount };
    this.put("spool", record);
    this.commit();
    this.nextSync = undefined;
    this.lastSync = sync(record.value).catch((error) => Promise.reject(this.fail(error)));
    return this.lastSync;
  }

  private commit(): void {
    this.beforeCommit();
    this.use(() => this.connection.exec("COMMIT"));
    clearTimeout(this.commitTimer);
    this.commitTimer = undefined;
    this.needsSync = false;
  }

  private fail(cause: Error, { quietly = false } = {}): StorageFailed {
    if (this.failure) return this.failure;
    this.failure = new StorageFailed(cause);
    clearTimeout(this.commitTimer);
    if (!quietly) this.onFailure(this.failure);
    return this.failure;
  }
}
