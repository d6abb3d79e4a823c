import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliCompressSync, brotliDecompressSync } from "node:zlib";
import { expect } from "vitest";
import { FOLDER_FORMAT } from "../../lib/runtimes/local/folder/format.ts";
import { newFolder } from "../support/folder.ts";

// A stored venue is JSON under Brotli: the files of its data folder, and what its API answered before it stopped.

export const VENUES = fileURLToPath(new URL("venues", import.meta.url));
export const LATEST = `format-${FOLDER_FORMAT}.json.br`;

/** They hold no data, and a start writes them anew. */
const LEFT_OUT = ["LOG", "LOG.old", "LOCK", "venue.lock", "quickfix.cfg"];

/** Each file's bytes as Latin-1, by its path in the folder. */
export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), "latin1")]));
}

export function dataFilesIn(folder) {
  return Object.fromEntries(Object.entries(filesIn(folder)).filter(([name]) => !LEFT_OUT.includes(basename(name))));
}

export function storeVenue(files, answers) {
  writeFileSync(join(VENUES, LATEST), brotliCompressSync(JSON.stringify({ files, answers })));
}

export function unpackVenue(name = LATEST) {
  const { files, answers } = JSON.parse(brotliDecompressSync(readFileSync(join(VENUES, name))).toString());
  const dataDirectory = newFolder();
  for (const [path, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(dataDirectory, path)), { recursive: true, mode: 0o700 });
    writeFileSync(join(dataDirectory, path), bytes, { encoding: "latin1", mode: 0o600 });
  }
  return { dataDirectory, answers };
}

export function callerOf(venue, who) {
  return who === "operator" ? venue.operator : venue.as(venue.keys.members[who]);
}

export async function expectStoredAnswers(venue, answers) {
  expect(answers.length).toBeGreaterThan(20);
  for (const { who, path, body } of answers) {
    expect((await callerOf(venue, who)("GET", path)).body, `${path} for ${who}`).toMatchObject(body);
  }
}
