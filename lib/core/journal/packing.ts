// Compresses, hashes and chunks the text of entries and snapshots, and verifies it when it is read back.

import { promisify } from "node:util";
import { constants, deflateRaw, deflateRawSync, inflateRawSync } from "node:zlib";
import { mapConcurrently } from "../platform/concurrency.ts";
import { sha256 } from "../platform/digest.ts";
import type { Services } from "../services.ts";
import { DICTIONARY } from "./dictionary.ts";
import {
  type ChunkItem,
  chunkKeys,
  type EntryHeader,
  JOURNAL_FORMAT,
  journalTable,
  NewerJournal,
  type Packed,
  UnreadableJournal,
} from "./layout.ts";

/** A DynamoDB item holds at most 400 KB, including attribute names and the other attributes. */
export const CHUNK_BYTES = 350_000;
/** Just under the longest string that Node can parse. */
const MAX_TEXT_BYTES = 500_000_000;
const MAX_CHUNKS = Math.ceil(MAX_TEXT_BYTES / CHUNK_BYTES);
const CHUNKS_AT_ONCE = 4;
/** For a short text, most of zlib's time goes to setting up its tables. Smaller ones give nearly the same bytes. */
const SHORT_TEXT_BYTES = 12_000;
const SMALL_TABLES = { windowBits: 13, memLevel: 5 };
const LONG_TEXT_BYTES = 200_000;
const MIN_OUTPUT_BYTES = 2_048;

/** Builds the item for `header` and `text`. If the text is too large for one item, it first stores it as chunks. */
export async function pack<L extends EntryHeader>(services: Services, header: L, text: Buffer): Promise<L & Packed> {
  const size = text.length;
  if (size > MAX_TEXT_BYTES) throw new Error(`${header.sk} of ${header.pk} would exceed ${MAX_TEXT_BYTES} bytes`);
  const data = await compress(text, { inParallel: services.soleWriter !== undefined });
  const item = { ...header, format: JOURNAL_FORMAT, size, digest: digestOf(header, size, data) };
  if (data.length <= CHUNK_BYTES) return { ...item, data };

  const chunked = { ...item, chunks: Math.ceil(data.length / CHUNK_BYTES) };
  await mapConcurrently(chunkKeys(chunked), CHUNKS_AT_ONCE, (key, index) => {
    const piece = data.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
    return journalTable<ChunkItem>(services).put({ ...key, format: JOURNAL_FORMAT, data: piece });
  });
  return chunked;
}

/** With `inParallel`, a long text is compressed on another thread, because the process has other work. */
function compress(text: Buffer, { inParallel }: { inParallel: boolean }): Buffer | Promise<Buffer> {
  // With a buffer of the likely size, zlib need not join the result from pieces or hold on to a larger buffer.
  const chunkSize = Math.max(MIN_OUTPUT_BYTES, text.length >> 2);
  const options = { level: constants.Z_BEST_SPEED, dictionary: DICTIONARY, chunkSize };
  if (inParallel && text.length > LONG_TEXT_BYTES) return promisify(deflateRaw)(Buffer.from(text), options);
  return deflateRawSync(text, text.length < SHORT_TEXT_BYTES ? Object.assign(options, SMALL_TABLES) : options);
}

export async function unpack(services: Services, item: EntryHeader & Packed): Promise<string> {
  return inflateItem(item, await readVerifiedBytes(services, item)).toString();
}

/** Inflates no more than the stated size, into one buffer that zlib need not join from pieces. */
export function inflateItem(item: EntryHeader & Packed, data: Uint8Array): Buffer {
  const sizes = { chunkSize: item.size + constants.Z_MIN_CHUNK, maxOutputLength: item.size };
  try {
    return inflateRawSync(data, { ...sizes, dictionary: DICTIONARY });
  } catch {
    throw new UnreadableJournal(item, `its bytes do not unpack to the ${item.size} that it states`);
  }
}

/** Returns the compressed bytes, after verifying the item's format and digest. */
export async function readVerifiedBytes(services: Services, item: EntryHeader & Packed): Promise<Uint8Array> {
  checkBounds(item);
  return checkDigest(item, item.data ?? (await joinChunks(services, item)));
}

export function checkBounds(item: EntryHeader & Packed): void {
  const { format, size, chunks = 1 } = item;
  if (format > JOURNAL_FORMAT) throw new NewerJournal(item, format);
  if (format !== JOURNAL_FORMAT) throw new UnreadableJournal(item, "it names no known format");
  const isWithin = (count: number, max: number) => Number.isInteger(count) && count > 0 && count <= max;
  if (!isWithin(size, MAX_TEXT_BYTES) || !isWithin(chunks, MAX_CHUNKS)) {
    throw new UnreadableJournal(item, `its size is not between 1 and ${MAX_TEXT_BYTES} bytes`);
  }
}

export function checkDigest(item: EntryHeader & Packed, data: Uint8Array): Uint8Array {
  if (data instanceof Uint8Array && digestOf(item, item.size, data) === item.digest) return data;
  throw new UnreadableJournal(item, "its contents do not match its digest");
}

async function joinChunks(services: Services, item: EntryHeader & Packed): Promise<Uint8Array> {
  const pieces = await mapConcurrently(chunkKeys(item), CHUNKS_AT_ONCE, async (key, index) => {
    const chunk = await journalTable<ChunkItem>(services).get(key);
    if (!(chunk?.data instanceof Uint8Array)) throw new UnreadableJournal(item, `its chunk ${index} is missing`);
    return chunk.data;
  });
  return Buffer.concat(pieces);
}

/** The header is hashed as a list, because DynamoDB does not preserve the order of attributes. */
function digestOf(header: EntryHeader, size: number, data: Uint8Array): string {
  const { pk, sk, previous, number, firstSeq, lastSeq, alarm, tickets } = header;
  const alarmFields = alarm && [alarm.due?.day, alarm.due?.nanos, alarm.setBy];
  const line = JSON.stringify([
    JOURNAL_FORMAT,
    pk,
    sk,
    previous,
    number,
    firstSeq,
    lastSeq,
    alarmFields,
    tickets,
    size,
  ]);
  return sha256(Buffer.concat([Buffer.from(line), data]), "base64url");
}
