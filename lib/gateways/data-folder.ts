import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { InUse, lockFile } from "../core/platform/file-lock.ts";

/** Locks the folder for this process. The operating system releases the lock however the process ends. */
export async function lockDataFolder(directory: string): Promise<{ release(): void }> {
  try {
    // LevelDB locks a file of this name, so a gateway of an earlier release and this one keep each other out.
    await mkdir(join(directory, "lock"), { recursive: true, mode: 0o700 });
    return { release: lockFile(join(directory, "lock", "LOCK"), "exclusive") };
  } catch (error) {
    const text =
      error instanceof InUse
        ? `the data folder ${directory} is in use by another running gateway. Stop that one, or choose another folder with --data`
        : `cannot use ${directory} as the data folder: ${(error as Error).message}`;
    throw new Error(text, { cause: error });
  }
}
