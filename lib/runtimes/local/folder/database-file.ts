// Opens and closes a data folder's SQLite file, and syncs its write-ahead log.

import { closeSync, existsSync, fdatasync, openSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { SqliteConnection } from "../../../core/platform/sqlite-connection.ts";
import { Database } from "../sqlite/database.ts";
import { SCHEMA } from "../sqlite/items.ts";
import { FILES, replaceFile, syncFolder } from "./files.ts";
import { digestOfFile, journalHeads, lastSyncText, writeHeads } from "./sync-records.ts";

export interface OpenDatabase {
  readonly database: Database;
  close(): Promise<void>;
}

const CACHE_KIB = 6 * 1024;

/** Changes no file of the folder. */
export function connectToRead(folder: string): { connection: SqliteConnection; close(): void } {
  const [path, index] = [join(folder, FILES.database), join(folder, FILES.logIndex)];
  const hadIndex = existsSync(index);
  // To read a log, SQLite makes an index of it in a file, which it leaves behind.
  const removeIndex = () => hadIndex || rmSync(index, { force: true });
  try {
    const parameters = existsSync(join(folder, FILES.log)) ? "mode=ro" : "mode=ro&immutable=1";
    const connection = new SqliteConnection({ path, parameters });
    const close = () => {
      connection.close();
      removeIndex();
    };
    return { connection, close };
  } catch (error) {
    removeIndex();
    throw error;
  }
}

export function openToRead(folder: string): OpenDatabase {
  const { connection, close } = connectToRead(folder);
  try {
    return { database: new Database(connection), close: async () => close() };
  } catch (error) {
    close();
    throw error;
  }
}

export function createDatabase(folder: string): Promise<OpenDatabase> {
  writeFileSync(join(folder, FILES.database), "", { mode: 0o600, flag: "wx" });
  return openToWrite(folder, { isDamaged: false, rewritesHeads: false });
}

/**
 * SQLite commits to its log without a sync, and the log is then synced on another thread, so that the venue takes the
 * next orders meanwhile. SQLite itself syncs around each checkpoint, which is all that the file's integrity needs.
 */
export async function openToWrite(folder: string, state: { isDamaged: boolean; rewritesHeads: boolean }) {
  const connection = new SqliteConnection({ path: join(folder, FILES.database), exclusive: true });
  const files: number[] = [];
  const openFile = (name: string) => files[files.push(openSync(join(folder, name), "r+")) - 1] as number;
  const closeFiles = () => {
    for (const file of files.splice(0)) closeSync(file);
  };
  try {
    // On macOS, only a full sync reaches past the drive's cache.
    connection.exec("PRAGMA fullfsync = ON; PRAGMA checkpoint_fullfsync = ON");
    connection.exec(`PRAGMA file.journal_mode = WAL; PRAGMA file.synchronous = NORMAL`);
    connection.exec(`PRAGMA file.cache_size = -${CACHE_KIB}; CREATE TABLE IF NOT EXISTS file.${SCHEMA}`);
    // The last run may have left commits that were never synced, or whose sync failed. This writes them again.
    connection.exec("PRAGMA file.wal_checkpoint(TRUNCATE)");
    const database: Database = new Database(connection, async (commit) => {
      await new Promise<void>((resolve, reject) => fdatasync(log, (error) => (error ? reject(error) : resolve())));
      // This needs no sync: a power cut can only leave it behind the database.
      writeSync(lastSync, lastSyncText(commit), 0);
    });
    database.hasSeenDamage = state.isDamaged;
    await replaceFile(join(folder, FILES.lastSync), lastSyncText(database.commits));
    if (state.rewritesHeads) await writeHeads(folder, { journals: journalHeads(database) });
    const [log, lastSync] = [openFile(FILES.log), openFile(FILES.lastSync)];
    return {
      database,
      close: () => closeCleanly(folder, database, closeFiles).catch(explainUncleanStop),
    } satisfies OpenDatabase;
  } catch (error) {
    closeFiles();
    connection.close();
    throw error;
  }
}

/** A database that has failed is closed as by a crash. */
async function closeCleanly(folder: string, database: Database, closeFiles: () => void): Promise<void> {
  const journals = await finishWriting(database).finally(() => database.close(closeFiles));
  if (journals === undefined) return;
  await syncFolder(folder);
  // The log stays if the disk had no room to empty it into the database.
  const isComplete = !database.hasSeenDamage && !existsSync(join(folder, FILES.log));
  await writeHeads(folder, {
    journals,
    fileDigest: isComplete ? await digestOfFile(join(folder, FILES.database)) : undefined,
  });
}

function explainUncleanStop(cause: Error): never {
  const outcome = "What it had acknowledged is safe, and its next start goes on as after a crash";
  throw new Error(`the venue could not close its data cleanly (${cause.message}). ${outcome}`, { cause });
}

async function finishWriting(database: Database) {
  if (database.failure) return undefined;
  database.requireSync();
  const journals = journalHeads(database);
  await database.synced();
  return journals;
}
