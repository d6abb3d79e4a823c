export class SoupError extends Error {}

export interface Packet {
  readonly type: string;
  readonly payload: Buffer;
}

export interface LoginRequest {
  readonly username: string;
  readonly password: string;
  /** Empty for the current session. */
  readonly session: string;
  /** The next message that the client wants, or 0 for the latest. */
  readonly sequence: number;
}

const LENGTH_BYTES = 2;
const LOGIN_BYTES = 46;

export function packet(type: string, payload: Uint8Array = Buffer.alloc(0)): Buffer {
  const bytes = Buffer.allocUnsafe(LENGTH_BYTES + 1 + payload.length);
  bytes.writeUInt16BE(1 + payload.length);
  bytes.write(type, LENGTH_BYTES, "latin1");
  bytes.set(payload, LENGTH_BYTES + 1);
  return bytes;
}

export const SERVER_HEARTBEAT = packet("H");
export const END_OF_SESSION = packet("Z");
export const NOT_AUTHORIZED = packet("J", Buffer.from("A"));
export const SESSION_NOT_AVAILABLE = packet("J", Buffer.from("S"));

export function debugPacket(text: string): Buffer {
  return packet("+", Buffer.from(text.slice(0, 200).replace(/[^ -~]/g, "?")));
}

export function loginAccepted(session: string, sequence: number): Buffer {
  return packet("A", Buffer.from(session.padStart(10) + String(sequence).padStart(20)));
}

export function readLogin(payload: Buffer): LoginRequest {
  if (payload.length !== LOGIN_BYTES) {
    throw new SoupError(`a login request has ${LOGIN_BYTES} bytes after its type, not ${payload.length}`);
  }
  const field = (from: number, to: number) => payload.toString("latin1", from, to).replace(/^ +| +$/g, "");
  const sequence = field(26, 46);
  if (!/^\d*$/.test(sequence)) throw new SoupError("the requested sequence number is not a number");
  return { username: field(0, 6), password: field(6, 16), session: field(16, 26), sequence: Number(sequence) };
}

/** Cuts a stream of bytes into packets, however it was split. */
export class PacketReader {
  readonly #maxLength: number;
  #unread: Buffer = Buffer.alloc(0);

  constructor(maxLength: number) {
    this.#maxLength = maxLength;
  }

  add(bytes: Buffer): void {
    this.#unread = this.#unread.length === 0 ? bytes : Buffer.concat([this.#unread, bytes]);
  }

  /** The next whole packet, if it has arrived. A bad length is refused before its bytes are waited for. */
  next(): Packet | undefined {
    const bytes = this.#unread;
    if (bytes.length < LENGTH_BYTES) return undefined;
    const length = bytes.readUInt16BE(0);
    if (length === 0 || length > this.#maxLength) {
      throw new SoupError(`a packet has from 1 to ${this.#maxLength} bytes, not ${length}`);
    }
    const end = LENGTH_BYTES + length;
    if (bytes.length < end) return undefined;
    this.#unread = bytes.subarray(end);
    return {
      type: bytes.toString("latin1", LENGTH_BYTES, LENGTH_BYTES + 1),
      payload: bytes.subarray(LENGTH_BYTES + 1, end),
    };
  }
}
