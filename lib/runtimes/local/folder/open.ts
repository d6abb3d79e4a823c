// Locks, checks and opens a data folder, and creates or converts its database where needed.

import { existsSync } from "node:fs";
import { mkdir, mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { InUse, lockFile } from "../../../core/platform/file-lock.ts";
import { refuseNewerMessage } from "../../../core/queue/message.ts";
import { Spool } from "../spool.ts";
import { Database } from "../sqlite/database.ts";
import { DamagedFolder } from "./damage.ts";
import { type OpenDatabase, openToRead, openToWrite } from "./database-file.ts";
import { adoptDraft, createConvertedDraft, createEmptyDraft, discardDraft, folderStateOf } from "./draft.ts";
import { FILES, OWNER_ONLY } from "./files.ts";
import { FOLDER_FORMAT, readFormat, writeFormat } from "./format.ts";
import { type Damage, inspectFolder } from "./inspection.ts";

/** A venue's data, checked and open. */
export interface VenueData extends OpenDatabase {
  readonly spool: Spool;
  /** The damage that was found and tolerated. */
  readonly damage: readonly Damage[];
  /** The last run stopped cleanly, with an empty queue. */
  readonly wasStoppedCleanly?: boolean;
}

export interface OpenOptions {
  /** The kinds of damage that do not stop the folder from opening. */
  readonly tolerated?: readonly Damage["kind"][];
  readonly warn?: (line: string) => void;
  readonly progress?: (line: string) => void;
}

export const TOLERABLE_DAMAGE: readonly Damage["kind"][] = ["tail", "entry", "derived", "record"];

export function dataInMemory(): VenueData {
  const database = Database.inMemory();
  return { database, spool: new Spool(database), damage: [], close: () => database.close() };
}

/** False also for a folder that does not exist. */
export async function holdsVenue(directory: string): Promise<boolean> {
  const path = resolve(directory);
  return withFolderErrors(
    path,
    async () => existsSync(path) && folderStateOf(path, await readFormat(path)) !== "nothing",
  );
}

/** Takes the folder for this process alone, and creates it if needed. Returns the function that unlocks it. */
export function lockFolder(directory: string): Promise<() => void> {
  const path = resolve(directory);
  return withFolderErrors(path, async () => {
    await mkdir(path, OWNER_ONLY);
    await readFormat(path);
    return lockFile(join(path, FILES.lock), "exclusive");
  });
}

/** Opens a folder that this process has locked. It is checked before anything in it is changed. */
export function openLocked(directory: string, options: OpenOptions = {}): Promise<VenueData> {
  const path = resolve(directory);
  return withFolderErrors(path, async () => {
    const format = await readFormat(path);
    const state = folderStateOf(path, format);
    if (state === "nothing") await createEmptyDraft(join(path, FILES.draft));
    const inherited = state === "format1" ? await convertInPlace(path, options) : [];
    if (state === "nothing" || state === "adoptedDraft") await adoptDraft(path);

    const { damage, warnings, isUnchanged } = await inspectFolder(path);
    refuseDamage(path, damage, options);
    for (const warning of warnings) options.warn?.(`in ${path}, ${warning}`);
    if (state === "current" && format === undefined) await writeFormat(path);
    const isDamaged = damage.some(({ item }) => item !== undefined);
    const { database, close } = await openToWrite(path, { isDamaged, rewritesHeads: !isUnchanged });
    try {
      const spool = new Spool(database);
      const queued = spool.messages();
      for (const { body } of queued) refuseNewerMessage(body);
      const wasStoppedCleanly = isUnchanged && state === "current" && queued.length === 0;
      return { database, spool, damage: [...inherited, ...damage], wasStoppedCleanly, close };
    } catch (error) {
      await close();
      throw error;
    }
  });
}

export async function openFolder(directory: string, options: OpenOptions = {}): Promise<VenueData> {
  const unlock = await lockFolder(directory);
  try {
    const data = await openLocked(directory, options);
    return { ...data, close: () => data.close().finally(unlock) };
  } catch (error) {
    unlock();
    throw error;
  }
}

/**
 * Opens a stopped venue's folder, checks every item, and changes nothing in it. One of format 1 is converted in a
 * temporary folder. It throws for damage only if the database cannot be read at all.
 */
export function readFolder(directory: string, { warn, progress = () => {} }: OpenOptions = {}): Promise<VenueData> {
  const path = resolve(directory);
  const cleanUps: (() => unknown)[] = [];
  const close = async () => {
    for (const step of cleanUps.splice(0).reverse()) await step();
  };
  return withFolderErrors(path, async () => {
    try {
      const format = await readFormat(path);
      if (existsSync(join(path, FILES.lock))) cleanUps.push(lockFile(join(path, FILES.lock), "shared"));
      const state = folderStateOf(path, format);
      let source = state === "adoptedDraft" ? join(path, FILES.draft) : path;
      const damage: Damage[] = [];
      if (state === "format1") {
        source = await mkdtemp(join(tmpdir(), "crossbook-"));
        cleanUps.push(() => discardDraft(source));
        damage.push(...(await createConvertedDraft(path, source, progress)));
      }
      const inspection = await inspectFolder(source, { thorough: true });
      damage.push(...inspection.damage);
      for (const warning of inspection.warnings) warn?.(`in ${path}, ${warning}`);
      const { database, close: closeDatabase } = readableOrThrow(path, source, damage);
      cleanUps.push(closeDatabase);
      return { database, spool: new Spool(database), damage, close };
    } catch (error) {
      await close();
      throw error;
    }
  });
}

function readableOrThrow(path: string, source: string, damage: readonly Damage[]): OpenDatabase {
  if (damage.some(({ isUnreadable }) => isUnreadable)) throw new DamagedFolder(path, damage);
  try {
    return openToRead(source);
  } catch (error) {
    throw damage.length > 0 ? new DamagedFolder(path, damage) : error;
  }
}

async function convertInPlace(path: string, options: OpenOptions): Promise<Damage[]> {
  const { progress = () => {} } = options;
  const draft = join(path, FILES.draft);
  progress(`converting ${path} from format 1 to format ${FOLDER_FORMAT}`);
  let damage: Damage[];
  try {
    damage = await createConvertedDraft(path, draft, progress);
    refuseDamage(path, damage, options);
  } catch (error) {
    await discardDraft(draft);
    throw error;
  }
  await adoptDraft(path);
  const outcome = damage.length === 0 ? "every journal matches its digests" : "with its damage";
  progress(
    `converted: ${outcome}. ${FILES.oldTables}/ and ${FILES.oldQueue}/ are no longer used, and you may remove them`,
  );
  return damage;
}

function refuseDamage(path: string, damage: readonly Damage[], { tolerated = [] }: OpenOptions): void {
  if (damage.some(({ kind }) => !tolerated.includes(kind))) throw new DamagedFolder(path, damage);
}

async function withFolderErrors<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof DamagedFolder) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    const hint = /^(SQLITE_IOERR|SQLITE_FULL|ENOSPC)/.test(code)
      ? ". If its disk is full, make room and try again"
      : "";
    const text =
      error instanceof InUse
        ? `the data folder ${path} is in use by another running venue. Stop that one, or choose another folder with --data`
        : `cannot use ${path} as the data folder: ${message}${hint}`;
    throw new Error(text, { cause: error });
  }
}
