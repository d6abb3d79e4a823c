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
import { adoptDraft, contentOf, discardDraft, draftConverted, draftEmpty } from "./draft.ts";
import { FILES, OWNER_ONLY } from "./files.ts";
import { FOLDER_FORMAT, readFormat, writeFormat } from "./format.ts";
import { type Damage, inspect } from "./inspection.ts";

/** A venue's data, checked and open. */
export interface VenueData extends OpenDatabase {
  readonly spool: Spool;
  /** What is damaged, and was let through. */
  readonly damage: readonly Damage[];
  /** The last run stopped cleanly, with an empty queue. */
  readonly wasAtRest?: boolean;
}

export interface OpenOptions {
  /** The kinds of damage in spite of which the folder opens. */
  readonly tolerated?: readonly Damage["kind"][];
  readonly warn?: (line: string) => void;
  readonly progress?: (line: string) => void;
}

export const ALL_BUT_RUINED: readonly Damage["kind"][] = ["tail", "entry", "derived", "record"];

export function dataInMemory(): VenueData {
  const database = Database.inMemory();
  return { database, spool: new Spool(database), damage: [], close: () => database.close() };
}

/** False also for a folder that does not exist. */
export async function holdsVenue(directory: string): Promise<boolean> {
  const path = resolve(directory);
  return explaining(path, async () => existsSync(path) && contentOf(path, await readFormat(path)) !== "nothing");
}

/** Takes the folder for this process alone, and makes it if need be. Gives the function that frees it. */
export function lockFolder(directory: string): Promise<() => void> {
  const path = resolve(directory);
  return explaining(path, async () => {
    await mkdir(path, OWNER_ONLY);
    await readFormat(path);
    return lockFile(join(path, FILES.lock), "exclusive");
  });
}

/** Opens a folder that this process has locked. It is checked before anything in it is changed. */
export function openLocked(directory: string, options: OpenOptions = {}): Promise<VenueData> {
  const path = resolve(directory);
  return explaining(path, async () => {
    const format = await readFormat(path);
    const content = contentOf(path, format);
    if (content === "nothing") await draftEmpty(join(path, FILES.draft));
    const inherited = content === "format1" ? await convertInPlace(path, options) : [];
    if (content === "nothing" || content === "adoptedDraft") await adoptDraft(path);

    const { damage, warnings, isUnchanged } = await inspect(path);
    refuseDamage(path, damage, options);
    for (const warning of warnings) options.warn?.(`in ${path}, ${warning}`);
    if (content === "current" && format === undefined) await writeFormat(path);
    const isDamaged = damage.some(({ item }) => item !== undefined);
    const { database, close } = await openToWrite(path, { isDamaged, renewsHeads: !isUnchanged });
    try {
      const spool = new Spool(database);
      const queued = spool.messages();
      for (const { body } of queued) refuseNewerMessage(body);
      const wasAtRest = isUnchanged && content === "current" && queued.length === 0;
      return { database, spool, damage: [...inherited, ...damage], wasAtRest, close };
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
  const undo: (() => unknown)[] = [];
  const close = async () => {
    for (const step of undo.splice(0).reverse()) await step();
  };
  return explaining(path, async () => {
    try {
      const format = await readFormat(path);
      if (existsSync(join(path, FILES.lock))) undo.push(lockFile(join(path, FILES.lock), "shared"));
      const content = contentOf(path, format);
      let source = content === "adoptedDraft" ? join(path, FILES.draft) : path;
      const damage: Damage[] = [];
      if (content === "format1") {
        source = await mkdtemp(join(tmpdir(), "crossbook-"));
        undo.push(() => discardDraft(source));
        damage.push(...(await draftConverted(path, source, progress)));
      }
      const inspection = await inspect(source, { thorough: true });
      damage.push(...inspection.damage);
      for (const warning of inspection.warnings) warn?.(`in ${path}, ${warning}`);
      const { database, close: closeDatabase } = readableOrThrow(path, source, damage);
      undo.push(closeDatabase);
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
    damage = await draftConverted(path, draft, progress);
    refuseDamage(path, damage, options);
  } catch (error) {
    await discardDraft(draft);
    throw error;
  }
  await adoptDraft(path);
  const verdict = damage.length === 0 ? "every journal matches its digests" : "with its damage";
  progress(
    `converted: ${verdict}. ${FILES.oldTables}/ and ${FILES.oldQueue}/ are no longer used, and you may remove them`,
  );
  return damage;
}

function refuseDamage(path: string, damage: readonly Damage[], { tolerated = [] }: OpenOptions): void {
  if (damage.some(({ kind }) => !tolerated.includes(kind))) throw new DamagedFolder(path, damage);
}

async function explaining<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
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
