import { writeFileSync } from "node:fs";
import { SqliteConnection } from "./sqlite-connection.ts";

export class InUse extends Error {
  override readonly name = "InUse";
}

/**
 * Locks an empty file with SQLite's database lock, which the system releases however the process ends. A shared lock
 * writes nothing, and needs the file to exist. Returns the function that releases the lock.
 */
export function lockFile(path: string, kind: "exclusive" | "shared"): () => void {
  if (kind === "exclusive") createIfMissing(path);
  let connection: SqliteConnection | undefined;
  try {
    connection = new SqliteConnection({ path, parameters: kind === "shared" ? "mode=ro" : "mode=rw" });
    connection.exec(
      kind === "shared"
        ? "BEGIN; SELECT * FROM file.sqlite_schema"
        : "PRAGMA file.journal_mode = MEMORY; BEGIN EXCLUSIVE",
    );
    return connection.close.bind(connection);
  } catch (error) {
    connection?.close();
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "SQLITE_BUSY") throw new InUse(`${path} is locked`);
    throw new Error(`${path} cannot be locked (${message}). It holds no data, and may be deleted`, { cause: error });
  }
}

/** An existing file is not opened: on POSIX, closing it would free the lock that this process may hold on it. */
function createIfMissing(path: string): void {
  try {
    writeFileSync(path, "", { flag: "wx", mode: 0o600 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}
