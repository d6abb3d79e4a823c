import { createHash } from "node:crypto";
import { readSync } from "node:fs";

// A file is its header and then records. A record is its body's length, a check of the length, a check of the body,
// and the body: the data as JSON and then each message, all behind their lengths. Numbers are 32 bits, big-endian.

export const FORMAT = 1;
export const MAGIC = "CBSESLOG";
export const FILE_HEADER = Buffer.concat([Buffer.from(MAGIC), Buffer.from([0, 0, 0, FORMAT])]);

const RECORD_HEADER_BYTES = 12;
const READ_BYTES = 64 * 1024;

export interface StoredRecord {
  readonly start: number;
  readonly end: number;
  /** Empty if the record has none. */
  readonly json: Buffer;
  readonly messages: Buffer[];
}

function checksumOf(body: Buffer): number {
  return createHash("sha256").update(body).digest().readUInt32BE();
}

export function encodeRecord(messages: readonly Uint8Array[], data: unknown): Buffer {
  const parts = [Buffer.from(JSON.stringify(data) ?? ""), ...messages];
  const length = parts.reduce((sum, part) => sum + 4 + part.length, 0);
  const record = Buffer.allocUnsafe(RECORD_HEADER_BYTES + length);
  let at = RECORD_HEADER_BYTES;
  for (const part of parts) {
    record.set(part, record.writeUInt32BE(part.length, at));
    at += 4 + part.length;
  }
  record.writeUInt32BE(length, 0);
  record.writeUInt32BE(~length >>> 0, 4);
  record.writeUInt32BE(checksumOf(record.subarray(RECORD_HEADER_BYTES)), 8);
  return record;
}

function partsOf(body: Buffer): Buffer[] {
  const parts: Buffer[] = [];
  for (let at = 0; at < body.length; ) {
    const end = at + 4 + body.readUInt32BE(at);
    parts.push(body.subarray(at + 4, end));
    at = end;
  }
  return parts;
}

/** The records from `start` on. It stops at a last one that was cut short, and throws at damage before that. */
export function* readRecords(file: number, path: string, start: number, size: number): Generator<StoredRecord> {
  let buffer = Buffer.alloc(0);
  let bufferStart = start;
  const bytesAt = (from: number, length: number) => {
    if (from + length > bufferStart + buffer.length) {
      buffer = Buffer.allocUnsafe(Math.min(Math.max(length, READ_BYTES), size - from));
      buffer = buffer.subarray(0, readSync(file, buffer, 0, buffer.length, from));
      bufferStart = from;
    }
    return buffer.subarray(from - bufferStart, from - bufferStart + length);
  };
  const damagedAt = (at: number) => new Error(`${path} is damaged at byte ${at}`);
  for (let at = start; at + RECORD_HEADER_BYTES <= size; ) {
    const header = bytesAt(at, RECORD_HEADER_BYTES);
    const length = header.readUInt32BE(0);
    if (header.readUInt32BE(4) !== ~length >>> 0) {
      // A power cut can leave a file longer than what was written to it.
      if (bytesAt(at, size - at).every((byte) => byte === 0)) return;
      throw damagedAt(at);
    }
    const end = at + RECORD_HEADER_BYTES + length;
    if (end > size) return;
    const body = bytesAt(at + RECORD_HEADER_BYTES, length);
    if (checksumOf(body) !== header.readUInt32BE(8)) {
      if (end === size) return;
      throw damagedAt(at);
    }
    const [json, ...messages] = partsOf(body);
    yield { start: at, end, json: json as Buffer, messages };
    at = end;
  }
}
