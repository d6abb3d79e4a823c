import { type FieldName, TAGS } from "./tags.ts";

export const SOH = "\x01";
export const BEGIN_STRING = "FIX.4.2";

/** In the order in which they are to be sent. A field without a value is left out. */
export type Fields = { readonly [Name in FieldName]?: string | number | null | undefined };

/** Each character is sent as one byte. A control character, or one that does not fit in a byte, is sent as `?`. */
function sanitize(value: string | number): string {
  return String(value).replace(/[^\x20-\x7e\xa0-\xff]/gu, "?");
}

export function writeFields(fields: Fields): string {
  let text = "";
  for (const [name, value] of Object.entries(fields)) {
    if (value !== undefined && value !== null && value !== "")
      text += `${TAGS[name as FieldName]}=${sanitize(value)}${SOH}`;
  }
  return text;
}

export function checksumOf(text: string): string {
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum += text.charCodeAt(index);
  return String(sum % 256).padStart(3, "0");
}

/** Puts the version, the length and the checksum around written fields, the first of which is MsgType. */
export function frame(fields: string): Buffer {
  const text = `8=${BEGIN_STRING}${SOH}9=${fields.length}${SOH}${fields}`;
  return Buffer.from(`${text}10=${checksumOf(text)}${SOH}`, "latin1");
}
