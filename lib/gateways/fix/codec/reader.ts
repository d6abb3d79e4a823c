import { Message } from "./message.ts";
import { BEGIN_STRING, checksumOf, SOH } from "./writer.ts";

const MAX_BODY_BYTES = 8_192;

const MESSAGE_PREFIX = `8=${BEGIN_STRING}${SOH}9=`;
const MAX_LENGTH_DIGITS = 9;
const TRAILER_BYTES = `10=000${SOH}`.length;

/**
 * A `garbled` message is whole but damaged: FIX has it ignored, and the gap that it leaves is then resent.
 * After `garbage`, nothing says where the next message starts.
 */
export type ReadResult =
  | { readonly kind: "message"; readonly message: Message }
  | { readonly kind: "garbled" | "garbage"; readonly cause: string };

/** Finds the messages in a stream of bytes, wherever the packets split it. */
export class MessageReader {
  private unread = "";

  push(bytes: Buffer): void {
    this.unread += bytes.toString("latin1");
  }

  /** Undefined until more bytes come. */
  next(): ReadResult | undefined {
    const { unread } = this;
    if (!MESSAGE_PREFIX.startsWith(unread.slice(0, MESSAGE_PREFIX.length))) {
      return garbage(`A message must start with 8=${BEGIN_STRING} and BodyLength (9)`);
    }
    const [digits = "", rest] = unread
      .slice(MESSAGE_PREFIX.length, MESSAGE_PREFIX.length + MAX_LENGTH_DIGITS + 1)
      .split(SOH);
    if (!/^\d*$/.test(digits) || digits.length > MAX_LENGTH_DIGITS) return garbage("BodyLength (9) must be a number");
    if (rest === undefined) return undefined;
    if (Number(digits) > MAX_BODY_BYTES) return garbage(`A message may have at most ${MAX_BODY_BYTES} bytes`);

    const start = MESSAGE_PREFIX.length + digits.length + 1;
    const end = start + Number(digits);
    if (unread.length < end + TRAILER_BYTES) return undefined;
    const trailer = unread.slice(end, end + TRAILER_BYTES);
    if (unread[end - 1] !== SOH || !trailer.startsWith("10=") || !trailer.endsWith(SOH)) {
      return garbage("CheckSum (10) is not where BodyLength (9) says");
    }
    this.unread = unread.slice(end + TRAILER_BYTES);
    if (trailer.slice(3, -1) !== checksumOf(unread.slice(0, end))) return garbled("CheckSum (10) is wrong");
    if (!unread.startsWith("35=", start)) return garbled("MsgType (35) must be the third field");
    return { kind: "message", message: new Message(unread.slice(start, end)) };
  }
}

function garbage(cause: string): ReadResult {
  return { kind: "garbage", cause };
}

function garbled(cause: string): ReadResult {
  return { kind: "garbled", cause };
}
