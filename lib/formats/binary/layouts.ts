// Builds a codec for fixed-width binary messages from a table of their fields. ITCH and OUCH both use it.

/** Text is padded with spaces on the right. Numbers are unsigned and big-endian. */
type Field = readonly [kind: "text" | "number", bytes: number];

export const text = (bytes: number) => ["text", bytes] as const;
export const number = (bytes: number) => ["number", bytes] as const;

/** A message's fields, in their order on the wire. */
type Layout = Readonly<Record<string, Field>>;

export type Values<Fields> = {
  readonly [Name in keyof Fields]: Fields[Name] extends readonly ["text", number] ? string : number;
};

/** Any message of a table of layouts, which are keyed by the letter that each message starts with. */
export type MessageOf<Layouts> = {
  [Type in keyof Layouts]: { readonly type: Type } & Values<Layouts[Type]>;
}[keyof Layouts];

interface Protocol {
  readonly name: string;
  /** What follows the type's letter in every message. */
  readonly header?: Layout;
  readonly layouts: Readonly<Record<string, Layout>>;
  readonly ErrorClass: new (message: string) => Error;
}

export interface Codec<Message> {
  /** The bytes in a message of this type. */
  lengthOf(type: string): number;
  /** One message, without its length prefix. */
  decode(bytes: Buffer): Message;
  /** A value that does not fit its field is an error, and is never cut short. */
  encode(message: Message): Buffer;
}

interface MeasuredLayout {
  readonly length: number;
  readonly fields: readonly (readonly [string, Field])[];
}

type FlatMessage = { readonly type: string } & Readonly<Record<string, string | number>>;

export function createCodec<Message extends FlatMessage>({
  name: protocol,
  header,
  layouts,
  ErrorClass,
}: Protocol): Codec<Message> {
  const measuredLayouts = new Map(
    Object.entries(layouts).map(([type, layout]) => [type, measure({ ...header, ...layout })]),
  );

  function layoutOf(type: string): MeasuredLayout {
    const measured = measuredLayouts.get(type);
    if (measured === undefined) throw new ErrorClass(`${JSON.stringify(type)} is no ${protocol} message type`);
    return measured;
  }

  function readNumber(bytes: Buffer, at: number, size: number, name: string): number {
    const value =
      size === 8 ? bytes.readUInt32BE(at) * 2 ** 32 + bytes.readUInt32BE(at + 4) : bytes.readUIntBE(at, size);
    if (!Number.isSafeInteger(value)) throw new ErrorClass(`${name} is too large to read exactly`);
    return value;
  }

  function decode(bytes: Buffer): Message {
    if (bytes.length === 0) throw new ErrorClass("the message is empty");
    const type = bytes.toString("latin1", 0, 1);
    const { length, fields } = layoutOf(type);
    if (bytes.length !== length)
      throw new ErrorClass(`a message of type ${type} has ${length} bytes, not ${bytes.length}`);
    const message: Record<string, string | number> = { type };
    let at = 1;
    for (const [name, [kind, size]] of fields) {
      message[name] =
        kind === "text"
          ? bytes.toString("latin1", at, at + size).replace(/ +$/, "")
          : readNumber(bytes, at, size, name);
      at += size;
    }
    return message as Message;
  }

  function encode(message: Message): Buffer {
    const { length, fields } = layoutOf(message.type);
    const bytes = Buffer.alloc(length, " ");
    let at = bytes.write(message.type, "latin1");
    for (const [name, field] of fields) {
      const value = message[name];
      const [, size] = field;
      if (!fits(value, field)) {
        throw new ErrorClass(`${name} of a message of type ${message.type} cannot hold ${JSON.stringify(value)}`);
      }
      if (typeof value === "string") bytes.write(value, at, "latin1");
      else if (size === 8) bytes.writeBigUInt64BE(BigInt(value), at);
      else bytes.writeUIntBE(value, at, size);
      at += size;
    }
    return bytes;
  }

  return { lengthOf: (type) => layoutOf(type).length, decode, encode };
}

function measure(layout: Layout): MeasuredLayout {
  const fields = Object.entries(layout);
  return { fields, length: fields.reduce((sum, [, [, bytes]]) => sum + bytes, 1) };
}

function fits(value: unknown, [kind, size]: Field): value is string | number {
  if (kind === "text") return typeof value === "string" && value.length <= size && /^[ -~]*$/.test(value);
  return typeof value === "number" && Number.isSafeInteger(value) && value >= 0 && value < 256 ** size;
}
