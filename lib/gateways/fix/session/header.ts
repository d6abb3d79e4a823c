// Validates the standard header and the Logon message.

import { MalformedMessage, malformed } from "../codec/errors.ts";
import { type Message, missing } from "../codec/message.ts";
import { MSG_TYPES, VENUE_COMP_ID } from "../codec/tags.ts";
import { parseTimestamp } from "../codec/timestamps.ts";

const MAX_SKEW_MILLIS = 120_000;
const MAX_HEARTBEAT_SECONDS = 3_600;

/** An error that ends the session: a wrong comp id, or a sending time that is out of range. */
export function fatalHeaderError(message: Message, compId: string): MalformedMessage | undefined {
  if (message.text("SenderCompID") !== compId) return malformed("compId", "SenderCompID", "is not the logon's");
  if (message.text("TargetCompID") !== VENUE_COMP_ID)
    return malformed("compId", "TargetCompID", `must be ${VENUE_COMP_ID}`);
  const sent = parseTimestamp(message.text("SendingTime") ?? "");
  if (sent === undefined) return undefined;
  if (Math.abs(sent - Date.now()) > MAX_SKEW_MILLIS) {
    return malformed("sendingTime", "SendingTime", "must be within two minutes of the real time, in UTC");
  }
  const first = parseTimestamp(message.text("OrigSendingTime") ?? "");
  return first !== undefined && first > sent
    ? malformed("sendingTime", "OrigSendingTime", "is after SendingTime (52)")
    : undefined;
}

/** Throws an error that is answered by a Reject, after which the session goes on. */
export function checkHeader(message: Message): void {
  if (message.error !== undefined) throw message.error;
  message.time("SendingTime") ?? missing("SendingTime");
  if (message.flag("PossDupFlag") && message.type !== MSG_TYPES.sequenceReset) {
    message.time("OrigSendingTime") ?? missing("OrigSendingTime");
  }
}

export interface Logon {
  readonly sequence: number;
  readonly heartbeatSeconds: number;
  readonly resets: boolean;
}

export function logonOf(message: Message): Logon {
  if (message.type !== MSG_TYPES.logon)
    throw new MalformedMessage(undefined, undefined, "The first message must be a Logon");
  checkHeader(message);
  const error = fatalHeaderError(message, message.required("SenderCompID"));
  if (error !== undefined) throw error;
  if ((message.integer("EncryptMethod") ?? 0) !== 0)
    throw malformed("wrongValue", "EncryptMethod", "must be 0: use TLS");
  const heartbeatSeconds = message.integer("HeartBtInt") ?? missing("HeartBtInt");
  if (heartbeatSeconds > MAX_HEARTBEAT_SECONDS)
    throw malformed("wrongValue", "HeartBtInt", `must be at most ${MAX_HEARTBEAT_SECONDS}`);
  const sequence = message.sequence ?? missing("MsgSeqNum");
  const resets = message.flag("ResetSeqNumFlag");
  if (resets && sequence !== 1) throw malformed("wrongValue", "MsgSeqNum", "must be 1 with ResetSeqNumFlag (141)");
  return { sequence, heartbeatSeconds, resets };
}

/** The secret is an account's password or a member's key, wherever the client's engine is able to put it. */
export function credentialsOf(message: Message): { user: string; secret: string } {
  const [user = "", ...rest] = message.required("SenderCompID").split(".");
  const secret = rest.join(".") || (message.text("Password") ?? message.text("RawData") ?? message.text("SenderSubID"));
  if (secret !== undefined) return { user, secret };
  const places = "Password (554), RawData (96), SenderSubID (50), or SenderCompID (49) after a dot";
  throw new MalformedMessage("missing", undefined, `The Logon needs a password or a key in ${places}`);
}
