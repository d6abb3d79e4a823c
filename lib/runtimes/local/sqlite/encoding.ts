import { sha256 } from "../../../core/platform/digest.ts";
import type { Key } from "../../../core/store/store.ts";

// A stored item is a checksum of all that follows it, the length of its JSON, that JSON, and the bytes of its `data`.
// SQLite has no checksums of its own.

const CHECKSUM_BYTES = 8;
const JSON_START = CHECKSUM_BYTES + 4;
/** Set in the length if the item has bytes, which may be none. */
const HAS_DATA = 0x8000_0000;

export function encodeItem(item: Key & { readonly data?: unknown }): Buffer {
  const data = item.data instanceof Uint8Array ? item.data : undefined;
  const json = JSON.stringify(data ? { ...item, data: undefined } : item);
  const jsonBytes = Buffer.byteLength(json);
  const stored = Buffer.allocUnsafe(JSON_START + jsonBytes + (data?.length ?? 0));
  stored.writeUInt32BE(jsonBytes + (data ? HAS_DATA : 0), CHECKSUM_BYTES);
  stored.write(json, JSON_START);
  if (data) stored.set(data, JSON_START + jsonBytes);
  stored.write(checksumOf(stored), 0, "hex");
  return stored;
}

export function isIntact(stored: unknown): stored is Buffer {
  if (!(stored instanceof Buffer) || stored.length < JSON_START) return false;
  return checksumOf(stored) === stored.toString("hex", 0, CHECKSUM_BYTES);
}

export function decodeItem(stored: Buffer): Key {
  const length = stored.readUInt32BE(CHECKSUM_BYTES);
  const jsonEnd = JSON_START + (length % HAS_DATA);
  const item = JSON.parse(stored.toString("utf8", JSON_START, jsonEnd));
  if (length >= HAS_DATA) item.data = stored.subarray(jsonEnd);
  return item;
}

/** Decodes an item that failed its checksum, if that is still possible. */
export function tryDecodeItem(stored: unknown): object | undefined {
  try {
    return decodeItem(stored as Buffer);
  } catch {
    return undefined;
  }
}

function checksumOf(stored: Buffer): string {
  return sha256(stored.subarray(CHECKSUM_BYTES), "hex").slice(0, 2 * CHECKSUM_BYTES);
}
