// Checks a data folder for damage before it is opened.

import { existsSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { CHUNK_PREFIX, type EntryItem, SNAPSHOT_PREFIX } from "../../../core/journal/layout.ts";
import type { SqliteConnection } from "../../../core/platform/sqlite-connection.ts";
import { DamagedItem, type Key } from "../../../core/store/store.ts";
import { Database } from "../sqlite/database.ts";
import { isIntact } from "../sqlite/encoding.ts";
import { type LocalTable, SCHEMA } from "../sqlite/items.ts";
import { connectToRead } from "./database-file.ts";
import { FILES } from "./files.ts";
import { digestOfFile, type Heads, type JournalHead, type LastSync, readSyncRecord } from "./sync-records.ts";

export interface Damage {
  /**
   * `file`: the database cannot be trusted as a whole. `tail`: it lacks its latest writes. The others are one item:
   * a journal's `entry`, something `derived` from entries, or any other `record`.
   */
  readonly kind: "file" | "tail" | "entry" | "derived" | "record";
  readonly message: string;
  readonly item?: Key & { readonly table: LocalTable };
  /** Not even a part of the venue can be read. */
  readonly isUnreadable?: boolean;
}

export interface Inspection {
  readonly damage: readonly Damage[];
  /** Problems that have lost no data. */
  readonly warnings: readonly string[];
  /** The database is byte for byte as a clean stop left it. */
  readonly isUnchanged: boolean;
}

const MIN_DATABASE_BYTES = 512;
const ROWS_PER_READ = 50;

/** Checks a folder's database, and writes nothing. Unless it is `thorough`, an unchanged file's items are not read. */
export async function inspectFolder(folder: string, { thorough = false } = {}): Promise<Inspection> {
  const path = join(folder, FILES.database);
  const warnings: string[] = [];
  const readOrWarn = async <Content extends object>(name: string) => {
    const content = await readSyncRecord<Content>(join(folder, name));
    if (typeof content === "object") return content;
    warnings.push(`the file ${name} is ${content}. It holds no orders, and the venue's next start writes it anew`);
    return undefined;
  };
  const [heads, lastSync] = [await readOrWarn<Heads>(FILES.heads), await readOrWarn<LastSync>(FILES.lastSync)];
  const fileDamage = (cause: string, isUnreadable = true): Inspection => {
    const message = `${FILES.database} ${cause}`;
    return { damage: [{ kind: "file", message, isUnreadable }], warnings, isUnchanged: false };
  };
  if (!existsSync(path)) return fileDamage("is missing");
  // SQLite would take it for a new database, and delete its log.
  if (statSync(path).size < MIN_DATABASE_BYTES) return fileDamage("is cut short");
  if (!(await hasWritableHeader(path))) return fileDamage("has a damaged header", false);
  const mayBeUnchanged = heads?.fileDigest !== undefined && !existsSync(join(folder, FILES.log));
  const isUnchanged = mayBeUnchanged && heads.fileDigest === (await digestOfFile(path));

  let reader: ReturnType<typeof connectToRead> | undefined;
  try {
    reader = connectToRead(folder);
    const damage = isUnchanged && !thorough ? [] : await findDamagedItems(checkStructure(reader.connection));
    const database = new Database(reader.connection);
    const lost = [...lostCommits(database, lastSync), ...lostEntries(database, isUnchanged ? [] : heads?.journals)];
    return { damage: [...lost, ...damage], warnings, isUnchanged };
  } catch (error) {
    const { code = "", message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    if (/^SQLITE_(CANTOPEN|IOERR|FULL|BUSY|NOMEM|PERM|READONLY)/.test(code)) throw error;
    return fileDamage(`is damaged or cut short (${message.replace(/\s+/g, " ").slice(0, 200)})`, reader === undefined);
  } finally {
    reader?.close();
  }
}

/** These two bytes say that the file has a log. With other values, SQLite may read it and yet refuse to write it. */
async function hasWritableHeader(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 18).finally(() => file.close());
  return buffer.every((version) => version === 2);
}

/** SQLite's own check finds a page that is lost or malformed, and a key that differs from its copy in the index. */
function checkStructure(connection: SqliteConnection): SqliteConnection {
  const texts = (sql: string) => (connection.query(sql).all([]) as [Uint8Array][]).map(([text]) => textOf(text));
  const schema = texts("SELECT CAST(sql AS BLOB) FROM file.sqlite_schema WHERE sql IS NOT NULL");
  if (schema.join() !== `CREATE TABLE ${SCHEMA}`) throw new Error("its schema is not that of a venue");
  const [result] = texts("SELECT CAST(integrity_check AS BLOB) FROM pragma_integrity_check(1, 'file')");
  if (result !== "ok") throw new Error(result?.replace(/^\*\*\*.*\n/, ""));
  return connection;
}

async function findDamagedItems(connection: SqliteConnection): Promise<Damage[]> {
  const rowsAfter = connection.query(
    `SELECT rowid, CAST(item AS BLOB) FROM items WHERE rowid > ? LIMIT ${ROWS_PER_READ}`,
  );
  const keyAt = connection.query(
    "SELECT CAST(tbl AS BLOB), CAST(pk AS BLOB), CAST(sk AS BLOB) FROM items WHERE rowid = ?",
  );
  const damage: Damage[] = [];
  for (let last = 0, rows = ROWS_PER_READ; rows === ROWS_PER_READ; ) {
    rows = 0;
    for (const [rowid, stored] of rowsAfter.all([last]) as [number, unknown][]) {
      [last, rows] = [rowid, rows + 1];
      if (isIntact(stored)) continue;
      const [table, pk = "", sk = ""] = (keyAt.get([rowid]) as Uint8Array[]).map(textOf);
      damage.push(itemDamage(table as LocalTable, { pk, sk }));
    }
    // The rows' memory is freed only between turns of the event loop.
    await nextTurn();
  }
  return damage;
}

function textOf(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString();
}

function itemDamage(table: LocalTable, { pk, sk }: Key): Damage {
  const isSnapshot = sk.startsWith(SNAPSHOT_PREFIX) || sk.startsWith(CHUNK_PREFIX + SNAPSHOT_PREFIX);
  const isDerived = table === "views" || table === "connections" || (table === "journal" && isSnapshot);
  const kind = isDerived ? "derived" : table === "journal" ? "entry" : "record";
  return { kind, message: `the item ${pk} ${sk} of the table ${table} is damaged`, item: { table, pk, sk } };
}

function lostCommits({ commits }: Database, lastSync: LastSync | undefined): Damage[] {
  if (lastSync === undefined || lastSync.commit <= commits) return [];
  const cause = `${FILES.log} is missing, cut short or damaged, or ${FILES.database} is an older copy`;
  return [{ kind: "tail", message: `the database ends at commit ${commits} of ${lastSync.commit}: ${cause}` }];
}

function lostEntries(database: Database, heads: readonly JournalHead[] = []): Damage[] {
  const isLost = ({ symbol, sk, digest }: JournalHead) => {
    try {
      return (database.use((items) => items.get("journal", { pk: symbol, sk })) as EntryItem)?.digest !== digest;
    } catch (error) {
      if (error instanceof DamagedItem) return false;
      throw error;
    }
  };
  return heads.filter(isLost).map(({ symbol, number }) => {
    return { kind: "tail", message: `the end of the journal of ${symbol} is missing: it had reached entry ${number}` };
  });
}
