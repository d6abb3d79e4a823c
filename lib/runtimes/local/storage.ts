import { rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { describeDamage } from "./folder/damage.ts";
import { FILES } from "./folder/files.ts";
import { dataInMemory, lockFolder, openLocked, TOLERABLE_DAMAGE, type VenueData } from "./folder/open.ts";
import { readKeys } from "./keys-file.ts";
import type { VenueOptions } from "./options.ts";
import type { Reopen } from "./supervisor.ts";

/** Where a running venue keeps its data. One in memory has no folder, and cannot be opened again. */
export interface VenueStorage {
  readonly data: VenueData;
  readonly directory?: string;
  readonly reopen?: Reopen;
  /** Call it once the data is closed. */
  unlock(): void;
}

/** Recovery waits for this much free space, as with less the venue would fail again at once. */
const MIN_FREE_BYTES = 4 * 1024 * 1024;

export async function openStorage(
  options: VenueOptions,
  warn: (line: string) => void,
  progress: typeof warn,
): Promise<VenueStorage> {
  if (options.dataDirectory === undefined) return { data: dataInMemory(), unlock() {} };
  const directory = resolve(options.dataDirectory);
  const unlock = await lockFolder(directory);
  try {
    // A file that cannot be read stops the start before anything is changed.
    await readKeys(join(directory, FILES.keys));
    const data = await openLocked(directory, {
      tolerated: options.allowDamage ? TOLERABLE_DAMAGE : [],
      warn,
      progress,
    });
    if (data.damage.length > 0) warn(`the venue runs on damaged data: ${describeDamage(data.damage)}`);
    // `allowDamage` covers writes that were lost before this start, not those lost during it.
    const tolerated = options.allowDamage ? TOLERABLE_DAMAGE.filter((kind) => kind !== "tail") : [];
    const reopen = async () =>
      (await hasFreeSpace(directory)) ? openLocked(directory, { tolerated, warn }) : undefined;
    return { data, directory, reopen, unlock };
  } catch (error) {
    unlock();
    throw error;
  }
}

async function hasFreeSpace(directory: string): Promise<boolean> {
  const path = join(directory, FILES.roomTest);
  try {
    await writeFile(path, Buffer.alloc(MIN_FREE_BYTES), { mode: 0o600, flush: true });
    return true;
  } catch {
    return false;
  } finally {
    await rm(path, { force: true }).catch(() => {});
  }
}
