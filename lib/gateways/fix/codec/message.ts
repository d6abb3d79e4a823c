import { MalformedMessage, malformed } from "./errors.ts";
import { DATA_AFTER_LENGTH, type FieldName, TAGS } from "./tags.ts";
import { parseTimestamp } from "./timestamps.ts";
import { SOH } from "./writer.ts";

const KNOWN_TAGS: ReadonlySet<number> = new Set(Object.values(TAGS));
const DECIMAL = /^-?(\d{1,15}(\.\d{0,20})?|\.\d{1,20})$/;

/** An inbound message. Each field accessor throws `MalformedMessage` if the value is not of its type. */
export class Message {
  /** The first error in its fields. The sequence number can still be read. */
  error: MalformedMessage | undefined;
  readonly size: number;
  private readonly values = new Map<number, string>();

  /** `body` runs from MsgType to the separator before the checksum. */
  constructor(body: string) {
    this.size = body.length;
    let data: { tag: number; length: number } | undefined;
    for (let start = 0; start < body.length; ) {
      let end = body.indexOf(SOH, start);
      if (end < 0) end = body.length;
      const digits = /^([1-9]\d{0,8})=/.exec(body.slice(start, start + 10))?.[1];
      if (digits === undefined) {
        this.error ??= new MalformedMessage("invalidTag", undefined, "A field does not start with a tag number");
      } else {
        const tag = Number(digits);
        const from = start + digits.length + 1;
        if (data?.tag === tag && body[from + data.length] === SOH) end = from + data.length;
        else if (data?.tag === tag)
          this.error ??= new MalformedMessage("wrongFormat", tag, `Tag ${tag} is not as long as was said`);
        const value = body.slice(from, end);
        this.setField(tag, value);
        const dataTag = DATA_AFTER_LENGTH.get(tag);
        data = dataTag !== undefined && /^\d+$/.test(value) ? { tag: dataTag, length: Number(value) } : undefined;
      }
      start = end + 1;
    }
  }

  /** Nasdaq ignores the tags that it does not know, so those may repeat, as in a group. */
  private setField(tag: number, value: string): void {
    if (value === "") this.error ??= new MalformedMessage("noValue", tag, `Tag ${tag} has no value`);
    else if (this.values.has(tag))
      this.error ??= new MalformedMessage(undefined, tag, `Tag ${tag} appears more than once`);
    else if (KNOWN_TAGS.has(tag)) this.values.set(tag, value);
  }

  get type(): string {
    return this.text("MsgType") ?? "";
  }

  /** Undefined if it has none that can be read. */
  get sequence(): number | undefined {
    const text = this.text("MsgSeqNum") ?? "";
    return /^\d{1,15}$/.test(text) && Number(text) > 0 ? Number(text) : undefined;
  }

  text(field: FieldName): string | undefined {
    return this.values.get(TAGS[field]);
  }

  required(field: FieldName): string {
    return this.text(field) ?? missing(field);
  }

  integer(field: FieldName): number | undefined {
    const text = this.matching(field, /^\d{1,15}$/, "a whole number");
    return text === undefined ? undefined : Number(text);
  }

  /** Exact, and without the zeros that some engines pad with. */
  decimal(field: FieldName): string | undefined {
    const text = this.matching(field, DECIMAL, "a decimal number");
    return text
      ?.replace(/^(-?)0*(?=\d)|^(-?)(?=\.)/, (_, sign, bare) => sign ?? `${bare}0`)
      .replace(/\.0*$|(\.\d*[1-9])0+$/, "$1");
  }

  flag(field: FieldName): boolean {
    return this.matching(field, /^[YN]$/, "Y or N") === "Y";
  }

  /** Milliseconds since 1970. */
  time(field: FieldName): number | undefined {
    const text = this.text(field);
    if (text === undefined) return undefined;
    const time = parseTimestamp(text);
    if (time === undefined) throw malformed("wrongFormat", field, "must be a UTC time such as 20260302-14:30:00");
    return time;
  }

  private matching(field: FieldName, pattern: RegExp, what: string): string | undefined {
    const text = this.text(field);
    if (text !== undefined && !pattern.test(text)) throw malformed("wrongFormat", field, `must be ${what}`);
    return text;
  }
}

export function missing(field: FieldName): never {
  throw malformed("missing", field, "is required");
}
