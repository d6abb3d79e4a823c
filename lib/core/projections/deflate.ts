import { constants, deflateRawSync, inflateRawSync } from "node:zlib";

// Raw DEFLATE. For a short text, setting up zlib is the largest cost and saves few bytes. So a short text is written as
// one stored block (RFC 1951, 3.2.4): a header byte, the length, its complement, and the text.

const MAX_STORED_BYTES = 700;
const HEADER_BYTES = 5;
const LAST_STORED_BLOCK = 1;

export function deflateText(text: string): Buffer {
  const length = Buffer.byteLength(text);
  if (length > MAX_STORED_BYTES)
    return deflateRawSync(text, { level: constants.Z_BEST_SPEED, chunkSize: Math.max(1024, length >> 2) });
  const block = Buffer.allocUnsafe(HEADER_BYTES + length);
  block.writeUInt8(LAST_STORED_BLOCK, 0);
  block.writeUInt16LE(length, 1);
  block.writeUInt16LE(~length & 0xffff, 3);
  block.write(text, HEADER_BYTES);
  return block;
}

export function inflateText(data: Uint8Array): string {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const length = bytes.length - HEADER_BYTES;
  const isStored = length >= 0 && bytes[0] === LAST_STORED_BLOCK && bytes.readUInt16LE(1) === length;
  if (isStored) return bytes.toString("utf8", HEADER_BYTES);
  return inflateRawSync(bytes, { chunkSize: Math.max(1024, bytes.length * 8) }).toString();
}
