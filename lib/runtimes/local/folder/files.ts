import { open, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

/** The names in a data folder. */
export const FILES = {
  database: "venue.sqlite",
  /** SQLite's write-ahead log, which a clean stop empties into the database. */
  log: "venue.sqlite-wal",
  logIndex: "venue.sqlite-shm",
  lastSync: "venue.last-sync",
  heads: "venue.heads",
  format: "format.json",
  keys: "keys.json",
  lock: "venue.lock",
  /** A temporary folder, in which a new database is built before it is moved into place. */
  draft: "venue.sqlite-draft",
  /** Written and removed after a failure, to learn whether the disk has room. */
  roomTest: "venue.room-test",
  /** The folders of format 1. */
  oldTables: "dynamodb",
  oldQueue: "sqs",
} as const;

export const OWNER_ONLY = { recursive: true, mode: 0o700 };

/** Undefined if there is no such file. */
export async function readIfPresent(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

/** Even after a power cut, a reader finds the whole new text or the old. No other user can read it. */
export async function replaceFile(path: string, text: string): Promise<void> {
  const temporaryPath = `${path}.new`;
  await rm(temporaryPath, { force: true });
  await writeFile(temporaryPath, text, { mode: 0o600, flag: "wx", flush: true });
  await rename(temporaryPath, path);
  await syncFolder(dirname(path));
}

/** Makes the folder's names durable. Windows cannot open a folder, and journals its names itself. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return;
  const folder = await open(path);
  try {
    await folder.sync();
  } catch (error) {
    // Some shared folders of virtual machines have no such call.
    if (!["EINVAL", "ENOTSUP"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
  } finally {
    await folder.close();
  }
}
