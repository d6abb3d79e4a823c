import { existsSync } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { lockFile } from "../../../core/platform/file-lock.ts";
import { createDatabase } from "./database-file.ts";
import { FILES, OWNER_ONLY, syncFolder } from "./files.ts";
import { FOLDER_FORMAT, writeFormat } from "./format.ts";
import type { Damage } from "./inspection.ts";

// A database is made in a folder of its own: empty, or converted from format 1. Writing `format.json` adopts it, and
// its files are then moved. So a crash leaves either a draft that is begun again, or one that only has to be moved.

/** What a folder holds: `nothing` yet, a venue of `format1`, an `adoptedDraft`, or a database of this format. */
export type FolderState = "nothing" | "format1" | "adoptedDraft" | "current";

export function folderStateOf(folder: string, format: number | undefined): FolderState {
  const has = (...names: string[]) => names.some((name) => existsSync(join(folder, name)));
  const hasCurrent = has(FILES.database, FILES.log, FILES.heads, FILES.lastSync);
  if (format === FOLDER_FORMAT) {
    return !has(FILES.database) && has(join(FILES.draft, FILES.database)) ? "adoptedDraft" : "current";
  }
  if (format === undefined && hasCurrent) return "current";
  if (hasCurrent) {
    const newer = [FILES.database, FILES.heads, FILES.lastSync].join(", ");
    const choice = `To go on from ${FILES.database}, move ${FILES.format} away. To convert the old files again, move ${newer} away`;
    throw new Error(`its ${FILES.format} names format ${format}, but it has been converted before. ${choice}`);
  }
  return has(FILES.oldTables) || (has(FILES.keys) && (format === 1 || has(FILES.oldQueue))) ? "format1" : "nothing";
}

export async function createEmptyDraft(draft: string): Promise<void> {
  await (await beginDraft(draft)).close();
}

/** Returns the damage found in the old data. */
export async function createConvertedDraft(
  folder: string,
  draft: string,
  progress: (line: string) => void,
): Promise<Damage[]> {
  // A venue that is still running on format 1 holds LevelDB's lock on this file.
  const oldLock = join(folder, FILES.oldQueue, "LOCK");
  const unlock = existsSync(oldLock) ? lockFile(oldLock, "shared") : undefined;
  try {
    const { convertFormat1 } = await import("./conversion.ts");
    const { database, close } = await beginDraft(draft);
    return await convertFormat1(folder, draft, database, progress).finally(close);
  } finally {
    unlock?.();
  }
}

async function beginDraft(draft: string) {
  await discardDraft(draft);
  await mkdir(draft, OWNER_ONLY);
  return createDatabase(draft);
}

export function discardDraft(draft: string): Promise<void> {
  return rm(draft, { recursive: true, force: true });
}

/** The database moves last, so it can be called again after a crash. */
export async function adoptDraft(folder: string): Promise<void> {
  const draft = join(folder, FILES.draft);
  await syncFolder(dirname(folder)).catch(() => {});
  await writeFormat(folder);
  for (const name of [FILES.log, FILES.lastSync, FILES.heads, FILES.database]) {
    if (existsSync(join(draft, name))) await rename(join(draft, name), join(folder, name));
  }
  await syncFolder(folder);
  await discardDraft(draft);
}
