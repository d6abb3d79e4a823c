import { decode, encode, ItchError, lengthOf } from "./codec.ts";
import type { ItchMessage } from "./messages.ts";

/** A message prefixed with its two-byte length, as files and MoldUDP64 carry it. */
export function frame(message: ItchMessage): Buffer {
  const bytes = encode(message);
  return Buffer.concat([Buffer.of(0, bytes.length), bytes]);
}

/**
 * The messages of a stream, one batch for each chunk. Some writers leave the length 0, and then it comes from the
 * type. The messages before a bad one are yielded before its error is thrown.
 */
export async function* unframe(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<ItchMessage[]> {
  let rest: Buffer = Buffer.alloc(0);
  let number = 1;
  for await (const chunk of chunks) {
    rest = Buffer.concat([rest, chunk]);
    const messages: ItchMessage[] = [];
    try {
      for (; rest.length > 2; number++) {
        const lengthByType = lengthOf(rest.toString("latin1", 2, 3));
        const end = 2 + (rest.readUInt16BE(0) || lengthByType);
        if (end > rest.length) break;
        messages.push(decode(rest.subarray(2, end)));
        rest = rest.subarray(end);
      }
    } catch (error) {
      yield messages;
      throw new ItchError(`message ${number}: ${(error as Error).message}`);
    }
    yield messages;
  }
  if (rest.some((byte) => byte !== 0)) throw new ItchError(`message ${number}: the file ends in the middle of it`);
}
