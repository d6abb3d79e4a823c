import { MSG_TYPES, VENUE_COMP_ID } from "../codec/tags.ts";
import { formatTimestamp } from "../codec/timestamps.ts";
import { type Fields, frame, SOH, writeFields } from "../codec/writer.ts";

// A message is stored as its type, its time and its body. The header is made as it is sent, so a comp id that holds a
// password is never on disk.

const { heartbeat, testRequest, resendRequest, sequenceReset, logout, logon } = MSG_TYPES;
const NEVER_RESENT: ReadonlySet<string> = new Set([
  heartbeat,
  testRequest,
  resendRequest,
  sequenceReset,
  logout,
  logon,
]);

export function toStored(type: string, fields: Fields): Buffer {
  return Buffer.from([type, formatTimestamp(Date.now()), writeFields(fields)].join(SOH), "latin1");
}

function partsOf(stored: Buffer): { type: string; time: string; body: string } {
  const text = stored.toString("latin1");
  const [type = "", time = ""] = text.split(SOH, 2);
  return { type, time, body: text.slice(type.length + time.length + 2) };
}

export function typeOf(stored: Buffer): string {
  return partsOf(stored).type;
}

export function isResendable(stored: Buffer): boolean {
  return !NEVER_RESENT.has(typeOf(stored));
}

export function toWire(stored: Buffer, sequence: number, compId: string, isResent = false): Buffer {
  const { type, time, body } = partsOf(stored);
  const header = writeFields({
    MsgType: type,
    MsgSeqNum: sequence,
    SenderCompID: VENUE_COMP_ID,
    TargetCompID: compId,
    SendingTime: formatTimestamp(Date.now()),
    ...(isResent && { PossDupFlag: "Y", OrigSendingTime: time }),
  });
  return frame(header + body);
}
