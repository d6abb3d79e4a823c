// The parts that a backup holds, and how each is written as lines.

import { marshall, unmarshall } from "@aws-sdk/util-dynamodb";
import {
  type ChunkItem,
  chunkKeys,
  type EntryHeader,
  type EntryItem,
  type Head,
  JOURNAL_FORMAT,
  type Packed,
  type SnapshotItem,
} from "../../../core/journal/layout.ts";
import { CHUNK_BYTES, checkBounds, checkDigest } from "../../../core/journal/packing.ts";
import type { Key } from "../../../core/store/table.ts";
import type { Clock } from "../../../core/venue/clock.ts";
import type { PublisherCursors } from "../publisher-cursors.ts";
import { BadBackup, readLines } from "./lines.ts";

export interface ClockPart {
  readonly type: "clock";
  readonly clock: Clock;
  /** The real time up to which the clock had run. */
  readonly epochMillis: number;
}

/** Precedes a symbol's entries, and tells where they end. */
export interface JournalPart {
  readonly type: "journal";
  readonly symbol: string;
  readonly end: Head;
  readonly digest: string;
  /** How far the symbol's events had been published. */
  readonly sent: PublisherCursors;
}

/** `bytes` are the item's compressed text, whether it holds them itself or in chunks. */
export type PackedPart =
  | { readonly type: "entry"; readonly item: EntryItem; readonly bytes: Uint8Array }
  | { readonly type: "snapshot"; readonly item: SnapshotItem; readonly bytes: Uint8Array };

export type RecordItem = Key & { readonly format?: number };

/** In a backup's order: the records, the clock, and then each journal with its entries and a snapshot. */
export type Part = { readonly type: "record"; readonly item: RecordItem } | ClockPart | JournalPart | PackedPart;

export function chunksIn({ item, bytes }: PackedPart): ChunkItem[] {
  return chunkKeys(item).map((key, index) => ({
    ...key,
    format: JOURNAL_FORMAT,
    data: bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
  }));
}

/** An item is written in DynamoDB's typed JSON, and its chunks follow it, each on a line. */
export async function* linesOf(parts: AsyncIterable<Part>): AsyncGenerator<string> {
  for await (const part of parts) {
    yield "item" in part ? itemLine(part.type, part.item) : JSON.stringify(part);
    if ("bytes" in part) for (const chunk of chunksIn(part)) yield itemLine("chunk", chunk);
  }
}

function itemLine(type: string, item: Key): string {
  return JSON.stringify({ type, item: marshall(item) }, function (this: Record<string, unknown>, field, value) {
    const original = this[field];
    return original instanceof Uint8Array ? Buffer.from(original).toString("base64") : value;
  });
}

/** Each entry and snapshot is checked against its digest. */
export async function* readParts(path: string): AsyncGenerator<Part> {
  const lines = readLines(path);
  for await (const line of lines) {
    const part = parseLine<Part>(path, line);
    if (part.type !== "entry" && part.type !== "snapshot") yield part;
    else yield { ...part, bytes: await bytesOf(path, part.item, lines) };
  }
}

async function bytesOf(path: string, item: EntryHeader & Packed, lines: AsyncGenerator<string>): Promise<Uint8Array> {
  checkBounds(item);
  const pieces: Uint8Array[] = [];
  for (const { sk } of chunkKeys(item)) {
    const chunk = parseLine<{ item?: ChunkItem }>(path, (await lines.next()).value ?? "{}").item;
    if (chunk?.sk !== sk || !(chunk.data?.length <= CHUNK_BYTES)) throw new BadBackup(path, `it lacks ${sk}`);
    pieces.push(chunk.data);
  }
  return checkDigest(item, item.data ?? Buffer.concat(pieces));
}

function parseLine<T>(path: string, line: string): T {
  try {
    // In typed JSON, only the tag of bytes is a `B` that holds a string.
    const part = JSON.parse(line, (field, value) =>
      field === "B" && typeof value === "string" ? Buffer.from(value, "base64") : value,
    );
    return part.item ? { ...part, item: unmarshall(part.item) } : part;
  } catch {
    throw new BadBackup(path, "a line is damaged");
  }
}
