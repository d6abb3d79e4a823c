/** Leaves room for the IPv6 and UDP headers, and for a tunnel's, in an Ethernet frame of 1,500 bytes. */
export const MAX_PACKET_BYTES = 1_400;

const SESSION_BYTES = 10;
const HEADER_BYTES = 20;
const LENGTH_BYTES = 2;
const END_OF_SESSION = 0xffff;

/** A request is a header alone. */
export interface Header {
  readonly session: string;
  /** The first message's number. In a packet without messages, that of the next one. */
  readonly sequence: number;
  readonly count: number;
}

export function header({ session, sequence, count }: Header): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  bytes.write(session.padStart(SESSION_BYTES), "latin1");
  bytes.writeBigUInt64BE(BigInt(sequence), SESSION_BYTES);
  bytes.writeUInt16BE(count, HEADER_BYTES - 2);
  return bytes;
}

export function heartbeat(session: string, next: number): Buffer {
  return header({ session, sequence: next, count: 0 });
}

export function endOfSession(session: string, next: number): Buffer {
  return header({ session, sequence: next, count: END_OF_SESSION });
}

/** One packet, with as many of the messages as fit. */
export function downstream(session: string, sequence: number, messages: Iterable<Uint8Array>) {
  const bytes = Buffer.alloc(MAX_PACKET_BYTES);
  let [end, count] = [HEADER_BYTES, 0];
  for (const message of messages) {
    if (end + LENGTH_BYTES + message.length > MAX_PACKET_BYTES) {
      if (count === 0) throw new Error(`a message of ${message.length} bytes fits no MoldUDP64 packet`);
      break;
    }
    bytes.set(message, bytes.writeUInt16BE(message.length, end));
    end += LENGTH_BYTES + message.length;
    count += 1;
  }
  header({ session, sequence, count }).copy(bytes);
  return { bytes: bytes.subarray(0, end), count };
}

/** Undefined unless it asks for at least one message that could exist. */
export function readRequest(bytes: Buffer): Header | undefined {
  if (bytes.length !== HEADER_BYTES) return undefined;
  const sequence = Number(bytes.readBigUInt64BE(SESSION_BYTES));
  const count = bytes.readUInt16BE(HEADER_BYTES - 2);
  if (sequence < 1 || !Number.isSafeInteger(sequence) || count === 0) return undefined;
  return { session: bytes.toString("latin1", 0, SESSION_BYTES).replace(/^ +| +$/g, ""), sequence, count };
}
