import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { join } from "node:path";
import { ENTRY_PREFIX, type EntryItem } from "../../../core/journal/layout.ts";
import { sha256 } from "../../../core/platform/digest.ts";
import { DamagedItem } from "../../../core/store/store.ts";
import type { Database } from "../sqlite/database.ts";
import { MAX_KEY } from "../sqlite/items.ts";
import { partitionsOf } from "../sqlite/store.ts";
import { FILES, readIfPresent, replaceFile } from "./files.ts";

// A database that has lost its latest commits looks intact. Two small files beside it record how far it had come:
// `venue.last-sync` after every sync, and `venue.heads` at a clean stop.
// Each is a line of JSON, and a line with its SHA-256.

export interface LastSync {
  readonly commit: number;
}

export interface JournalHead {
  readonly symbol: string;
  readonly sk: string;
  readonly number: number;
  readonly digest: string;
}

export interface Heads {
  readonly journals: readonly JournalHead[];
  /** The SHA-256 of the database's file, if that was closed cleanly and with no known damage. */
  readonly fileDigest?: string;
}

function withChecksum(json: string): string {
  return `${json}\n${sha256(json, "hex")}\n`;
}

/** It never gets shorter, so it can be written over the one before. */
export function lastSyncText(commit: number): string {
  return withChecksum(`{"commit":${commit}}`);
}

export function writeHeads(folder: string, heads: Heads): Promise<void> {
  return replaceFile(join(folder, FILES.heads), withChecksum(JSON.stringify(heads)));
}

export async function readSyncRecord<Content>(path: string): Promise<Content | "missing" | "damaged"> {
  const text = await readIfPresent(path);
  if (text === undefined) return "missing";
  const [json = ""] = text.split("\n", 1);
  return text === withChecksum(json) ? JSON.parse(json) : "damaged";
}

/** A journal whose last entry is damaged is left out. */
export function journalHeads(database: Database): JournalHead[] {
  const heads: JournalHead[] = [];
  for (const symbol of partitionsOf(database, "journal")) {
    const range = { pk: symbol, low: ENTRY_PREFIX, high: ENTRY_PREFIX + MAX_KEY, descending: true };
    try {
      const last = database.use((items) => items.first("journal", range))?.item as EntryItem | undefined;
      if (last) heads.push({ symbol, sk: last.sk, number: last.number, digest: last.digest });
    } catch (error) {
      if (!(error instanceof DamagedItem)) throw error;
    }
  }
  return heads;
}

export async function digestOfFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const piece of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(piece);
  return hash.digest("hex");
}
