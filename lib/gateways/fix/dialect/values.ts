// Reads and validates single fields of an order: side, symbol, shares, price, ids and group.

import type { Side } from "../../../engine/commands.ts";
import { malformed, rejected } from "../codec/errors.ts";
import type { Message } from "../codec/message.ts";
import type { FieldName } from "../codec/tags.ts";

export const SIDE_CODES: Readonly<Record<Side, string>> = { buy: "1", sell: "2", sellShort: "5", sellShortExempt: "6" };

/** What the field's value stands for, or undefined without the field. */
export function lookUp<T>(
  message: Message,
  field: FieldName,
  choices: Readonly<Record<string, T>>,
  reason: string,
): T | undefined {
  const value = message.text(field);
  if (value === undefined) return undefined;
  if (Object.hasOwn(choices, value)) return choices[value];
  throw rejected(reason, field, `must be one of ${Object.keys(choices).join(", ")}`);
}

export function sideCodeOf(message: Message): string {
  const code = message.required("Side");
  if (!/^[1-9]$/.test(code)) throw malformed("wrongValue", "Side", "is no side of FIX 4.2");
  return code;
}

export function sideOf(message: Message): Side {
  const code = sideCodeOf(message);
  const side = (Object.keys(SIDE_CODES) as Side[]).find((name) => SIDE_CODES[name] === code);
  if (side === undefined) throw rejected("invalidSide", "Side", "must be one of 1, 2, 5, 6");
  return side;
}

/** Nasdaq has the suffix in Symbol, and standard FIX in a field of its own. */
export function symbolOf(message: Message): string {
  const [root, suffix] = [message.required("Symbol"), message.text("SymbolSfx")];
  return suffix === undefined ? root : `${root}.${suffix}`;
}

export function sharesOf(message: Message, field: FieldName): number | undefined {
  const text = message.decimal(field);
  if (text === undefined) return undefined;
  if (!/^\d+$/.test(text)) throw rejected("invalidSize", field, "must be a whole number of shares");
  return Number(text);
}

/** A price of 0 is none. */
export function priceOf(message: Message, field: FieldName): string | undefined {
  const text = message.decimal(field);
  if (text !== undefined && !/^\d{1,11}(\.\d{1,10})?$/.test(text)) {
    throw rejected("invalidPrice", field, "must be a price in dollars");
  }
  return text === "0" ? undefined : text;
}

/** Text that comes back in reports must come back unchanged. */
export function idOf(message: Message, field: FieldName, maxLength = 64): string | undefined {
  const text = message.text(field);
  if (text !== undefined && (text.length > maxLength || /[^\x20-\x7e\xa0-\xff]/.test(text))) {
    throw malformed("wrongValue", field, `must be at most ${maxLength} printable characters`);
  }
  return text;
}

export function groupOf(message: Message): number | undefined {
  const group = message.integer("GroupID");
  if (group !== undefined && group > 32_767) throw malformed("wrongValue", "GroupID", "must be at most 32767");
  return group;
}

export function checkFirm(message: Message, mpid: string): void {
  if ((message.text("ClientID") ?? mpid) !== mpid) throw rejected("invalidFirm", "ClientID", `must be ${mpid}`);
}
