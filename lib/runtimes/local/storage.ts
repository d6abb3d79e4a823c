import { rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { describeDamage } from "./folder/damage.ts";
import { FILES } from "./folder/files.ts";
import { ALL_BUT_RUINED, dataInMemory, lockFolder, openLocked, type VenueData } from "./folder/open.ts";
import { readKeys } from "./keys-file.ts";
import type { VenueOptions } from "./options.ts";
import type { Reopen } from "./supervisor.ts";

/** Where a running venue keeps its data. One in memory has no folder, and cannot be opened again. */
export interface Storage {
  readonly data: VenueData;
  readonly directory?: string;
  readonly reopen?: Reopen;
  /** Call it once the data is closed. */
  unlock(): void;
}

/** A venue that began again with less would fail at once. */
const ROOM_TO_RECOVER_BYTES = 4 * 1024 * 1024;

export async function openStorage(
  options: VenueOptions,
  warn: (line: string) => void,
  progress: typeof warn,
): Promise<Storage> {
  if (options.dataDirectory === undefined) return { data: dataInMemory(), unlock() {} };
  const directory = resolve(options.dataDirectory);
  const unlock = await lockFolder(directory);
  try {
    // A file that cannot be read stops the start before anything is changed.
    await readKeys(join(directory, FILES.keys));
    const data = await openLocked(directory, { tolerated: options.allowDamage ? ALL_BUT_RUINED : [], warn, progress });
    if (data.damage.length > 0) warn(`the venue runs on damaged data: ${describeDamage(data.damage)}`);
    // What was lost before this start was allowed. Nothing may be lost after it.
    const tolerated = options.allowDamage ? ALL_BUT_RUINED.filter((kind) => kind !== "tail") : [];
    const reopen = async () => ((await hasRoom(directory)) ? openLocked(directory, { tolerated, warn }) : undefined);
    return { data, directory, reopen, unlock };
  } catch (error) {
    unlock();
    throw error;
  }
}

async function hasRoom(directory: string): Promise<boolean> {
  const path = join(directory, FILES.roomTest);
  try {
    await writeFile(path, Buffer.alloc(ROOM_TO_RECOVER_BYTES), { mode: 0o600, flush: true });
    return true;
  } catch {
    return false;
  } finally {
    await rm(path, { force: true }).catch(() => {});
  }
}
