import { constants, existsSync } from "node:fs";
import { copyFile, mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { unmarshall } from "@aws-sdk/util-dynamodb";
import { Level } from "level";
import { refuseNewerMessage } from "../../../core/queue/message.ts";
import type { Key } from "../../../core/store/store.ts";
import { TABLES, type TableName } from "../../../core/store/tables.ts";
import { auditSymbol } from "../../../features/operations/audit/audit.ts";
import { usedSymbols } from "../../../features/operations/used-symbols.ts";
import { lineLogger } from "../logger.ts";
import { Spool, type SpooledMessage, unwrapValue } from "../spool.ts";
import type { Database } from "../sqlite/database.ts";
import { SqliteStore } from "../sqlite/store.ts";
import { stoppedServices } from "../stopped-services.ts";
import { FILES, OWNER_ONLY, readIfPresent } from "./files.ts";
import type { Damage } from "./inspection.ts";

// Format 1 kept two LevelDB databases: dynalite's, with each item in DynamoDB's typed JSON under a key that begins
// `item-TABLE~`, and the queue's.

type Progress = (line: string) => void;

const ITEMS_PER_COMMIT = 2_000;
const PROGRESS_MILLIS = 1_000;

/** Fills a new database from a folder of format 1, which is only read, and returns the damage in the old data. */
export async function convertFormat1(
  folder: string,
  scratch: string,
  database: Database,
  report: Progress,
): Promise<Damage[]> {
  const progress = throttle(report);
  const store = new SqliteStore(database);
  const spool = new Spool(database);
  const damage: Damage[] = [];
  let isUnfinished = false;
  const read = async (name: string, use: (level: Level) => Promise<void>) =>
    damage.push(...(await withCopy(folder, name, scratch, report, use)));
  await read(FILES.oldQueue, async (level) => {
    isUnfinished = await copyQueue(level, spool);
  });
  await read(FILES.oldTables, (level) => copyTables(level, database, progress));
  if (damage.some(({ kind }) => kind === "file")) return damage;

  const services = stoppedServices(store, lineLogger(report));
  const symbols = await usedSymbols(services);
  for (const [index, symbol] of symbols.entries()) {
    progress(`checking journal ${index + 1} of ${symbols.length} against its digests`);
    for (const { kind, message } of (await auditSymbol(services, symbol, { replay: false })).findings) {
      // Recovery skips a damaged snapshot.
      if (kind === "entry") damage.push({ kind, message: `${symbol}: ${message}` });
    }
  }
  // A first start that was cut short is finished by the next.
  const isInitialized = !isUnfinished || symbols.length > 0;
  spool.record("founded", isInitialized);
  if (isInitialized && !(await store.get("venue", { pk: "clock", sk: "venue" }))) {
    damage.push({ kind: "file", message: `${FILES.oldTables} has lost the venue's records`, isUnreadable: true });
  }
  return damage;
}

function throttle(report: Progress): Progress {
  let reportedAt = Date.now();
  return (line) => {
    if (Date.now() - reportedAt < PROGRESS_MILLIS) return;
    reportedAt = Date.now();
    report(line);
  };
}

/** LevelDB rewrites whatever it opens, and deletes what it does not expect. So it gets a copy. */
async function withCopy(
  folder: string,
  name: string,
  scratch: string,
  report: Progress,
  use: (level: Level) => Promise<void>,
) {
  const [original, copy] = [join(folder, name), join(scratch, name)];
  const damaged = (kind: Damage["kind"], cause: string): Damage[] => [
    { kind, message: `${name} ${cause}`, isUnreadable: kind === "file" },
  ];
  // The tables can do without the queue, which has only what was not yet matched.
  const unusable = (cause: string) => damaged(name === FILES.oldQueue ? "tail" : "file", cause);
  if (!existsSync(original)) return unusable("is missing");
  const files = (await readdir(original)).filter((file) => /^(CURRENT|MANIFEST-\d+|\d+\.(log|ldb|sst))$/.test(file));
  if (!files.includes("CURRENT")) return unusable("lacks its file CURRENT");
  await mkdir(copy, OWNER_ONLY);
  for (const file of files) await copyFile(join(original, file), join(copy, file), constants.COPYFILE_FICLONE);
  for (const file of files.filter((each) => each.endsWith(".log"))) {
    if (endsWithinRecord(await readFile(join(copy, file)))) {
      report(`${name}/${file} ends within a write. After a crash that is normal; otherwise the file has lost its end`);
    }
  }
  const level = new Level(copy, { createIfMissing: false });
  try {
    await level.open();
    await use(level);
    // LevelDB skips a damaged part of its log, and says so only here.
    const skipped = /dropping \d+ bytes.*/.exec((await readIfPresent(join(copy, "LOG"))) ?? "");
    if (skipped) return damaged("tail", `has a damaged log (${skipped[0]})`);
    return files.some((file) => file.endsWith(".log")) ? [] : damaged("tail", "lacks its log");
  } catch (error) {
    const { code = "", message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    const isDamage =
      error instanceof SyntaxError ||
      code === "LEVEL_CORRUPTION" ||
      /No such file|cannot find|Invalid argument/.test(message);
    if (!isDamage) throw error;
    // JSON's own message would quote the data.
    return unusable(
      `is damaged (${error instanceof SyntaxError ? "an item is not JSON" : message.replaceAll(copy, name)})`,
    );
  } finally {
    await level.close();
    await rm(copy, { recursive: true, force: true });
  }
}

/** LevelDB silently drops a partial last record. Its log is blocks of records, each with its length in its header. */
function endsWithinRecord(log: Buffer): boolean {
  const [blockBytes, headerBytes] = [32_768, 7];
  let offset = log.length - (log.length % blockBytes);
  while (offset + headerBytes <= log.length) offset += headerBytes + log.readUInt16LE(offset + 4);
  return offset !== log.length && offset % blockBytes <= blockBytes - headerBytes;
}

/** True if the folder's first start did not end. */
async function copyQueue(level: Level, spool: Spool): Promise<boolean> {
  const record = async (name: string) => {
    const text = await level.get(name);
    return text === undefined ? undefined : unwrapValue(JSON.parse(text));
  };
  for await (const text of level.values({ gt: "message/", lt: "message/~" })) {
    const message = unwrapValue(JSON.parse(text)) as SpooledMessage;
    refuseNewerMessage(message.body);
    spool.add(message);
  }
  const ranUntil = await record("ranUntil");
  if (typeof ranUntil === "number") spool.record("ranUntil", ranUntil);
  return (await record("unfinished")) === true;
}

async function copyTables(level: Level, database: Database, progress: Progress): Promise<void> {
  let count = 0;
  for (const table of Object.keys(TABLES) as TableName[]) {
    for await (const text of level.values({ gt: `item-${table}~`, lt: `item-${table}~~` })) {
      database.put(table, itemOf(text));
      if (++count % ITEMS_PER_COMMIT > 0) continue;
      database.requireSync();
      await database.synced();
      progress(`${count.toLocaleString("en-US")} items are converted`);
    }
  }
}

function itemOf(text: string): Key {
  try {
    const typed = JSON.parse(text);
    if (typed.data?.B !== undefined) typed.data.B = Buffer.from(typed.data.B, "base64");
    const item = unmarshall(typed);
    if (typeof item.pk === "string" && typeof item.sk === "string") return item as Key;
  } catch {}
  throw new SyntaxError("An item is not in DynamoDB's JSON");
}
