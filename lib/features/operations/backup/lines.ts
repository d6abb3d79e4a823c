// The outer format of a backup file: a title line, the content's lines and a digest line, gzipped.

import { createHash } from "node:crypto";
import { createReadStream, createWriteStream, existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";

const BACKUP_FORMAT = 1;
const TITLE = "crossbook backup";
/** An item has at most 400 KB, and JSON writes a byte as six at worst. */
const MAX_LINE_BYTES = 4_000_000;
const NEWLINE = 10;

export class BadBackup extends Error {
  override readonly name = "BadBackup";

  constructor(path: string, cause: string) {
    super(`cannot read the backup ${path}: ${cause}`);
  }
}

/** The file appears complete or not at all, and only its owner can read it. */
export async function writeLines(path: string, lines: AsyncIterable<string>): Promise<void> {
  if (existsSync(path)) throw new Error(`${path} exists, and a backup overwrites nothing`);
  const temporaryPath = `${path}.${process.pid}.part`;
  try {
    await pipeline(
      withTitleAndDigest(lines),
      createGzip(),
      createWriteStream(temporaryPath, { mode: 0o600, flags: "wx", flush: true }),
    );
    await rename(temporaryPath, path);
  } finally {
    await rm(temporaryPath, { force: true });
  }
}

async function* withTitleAndDigest(lines: AsyncIterable<string>): AsyncGenerator<string> {
  const hash = createHash("sha256");
  yield `${JSON.stringify({ title: TITLE, format: BACKUP_FORMAT })}\n`;
  for await (const line of lines) {
    hash.update(line);
    yield `${line}\n`;
  }
  yield `${digestLine(hash.digest("hex"))}\n`;
}

function digestLine(digest: string): string {
  return JSON.stringify({ end: digest });
}

/** Yields the content's lines. The digest is checked last, so the file is verified only once it is read to its end. */
export async function* readLines(path: string): AsyncGenerator<string> {
  const hash = createHash("sha256");
  let [isFirst, hasEnded] = [true, false];
  for await (const line of splitLines(path)) {
    if (hasEnded) throw new BadBackup(path, "it goes on after its end");
    if (isFirst) checkTitle(path, line);
    else if (line.startsWith('{"end":')) {
      if (line !== digestLine(hash.digest("hex"))) throw new BadBackup(path, "its contents do not match its digest");
      hasEnded = true;
    } else {
      hash.update(line);
      yield line;
    }
    isFirst = false;
  }
  if (!hasEnded) throw new BadBackup(path, "it is cut short");
}

function checkTitle(path: string, line: string): void {
  const format = new RegExp(`^\\{"title":"${TITLE}","format":(\\d{1,9})[,}]`).exec(line)?.[1];
  if (format === undefined) throw new BadBackup(path, "it is no Crossbook backup");
  if (Number(format) === BACKUP_FORMAT) return;
  throw new BadBackup(
    path,
    `it has format ${format}, and this release reads format ${BACKUP_FORMAT}. Upgrade Crossbook`,
  );
}

async function* splitLines(path: string): AsyncGenerator<string> {
  let rest = Buffer.alloc(0);
  for await (const piece of unzip(path)) {
    rest = Buffer.concat([rest, piece]);
    for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
      yield rest.toString("utf8", 0, end);
      rest = rest.subarray(end + 1);
    }
    if (rest.length > MAX_LINE_BYTES) throw new BadBackup(path, `a line exceeds ${MAX_LINE_BYTES} bytes`);
  }
  if (rest.length > 0) throw new BadBackup(path, "its last line is cut short");
}

async function* unzip(path: string): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: 1 << 18 });
  // Any failure of the pipeline reaches the loop through `gunzip`.
  pipeline(createReadStream(path), gunzip).catch(() => {});
  try {
    yield* gunzip;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "Z_BUF_ERROR") throw new BadBackup(path, "it is cut short");
    throw new BadBackup(path, code === "Z_DATA_ERROR" ? `it is damaged, or no Crossbook backup (${message})` : message);
  }
}
