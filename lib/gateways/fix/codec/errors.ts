import { type FieldName, fieldLabel, TAGS } from "./tags.ts";

export const SESSION_REJECT_REASONS = {
  invalidTag: 0,
  missing: 1,
  noValue: 4,
  wrongValue: 5,
  wrongFormat: 6,
  compId: 9,
  sendingTime: 10,
  invalidMsgType: 11,
} as const;
type SessionRejectReason = keyof typeof SESSION_REJECT_REASONS;

/** A message that breaks FIX's own rules. It is answered by a Reject. */
export class MalformedMessage extends Error {
  readonly reason: SessionRejectReason | undefined;
  readonly tag: number | undefined;

  constructor(reason: SessionRejectReason | undefined, tag: number | undefined, message: string) {
    super(message);
    this.name = "MalformedMessage";
    this.reason = reason;
    this.tag = tag;
  }
}

export function malformed(reason: SessionRejectReason | undefined, field: FieldName, cause: string): MalformedMessage {
  return new MalformedMessage(reason, TAGS[field], `${fieldLabel(field)} ${cause}`);
}

/** A valid message that asks for what the venue cannot do. It is answered like one of the venue's own refusals. */
export class RequestRejected extends Error {
  readonly reason: string;

  constructor(reason: string, message: string) {
    super(message);
    this.name = "RequestRejected";
    this.reason = reason;
  }
}

export function rejected(reason: string, field: FieldName, cause: string): RequestRejected {
  return new RequestRejected(reason, `${fieldLabel(field)} ${cause}`);
}
