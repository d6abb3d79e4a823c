import { DOLLAR } from "../../engine/units.ts";
import { type Amount, formatAmount } from "../../protocol/amounts.ts";

export const DOLLARS_PATTERN = /^\d{1,15}(\.\d{1,4})?$/;

export function parseDollars(text: string): Amount {
  const [whole = "", decimals = ""] = text.split(".");
  return String(BigInt(whole) * BigInt(DOLLAR) + BigInt(decimals.padEnd(4, "0")));
}

export function dollarsOrNull(amount: Amount | null): string | null {
  return amount === null ? null : formatAmount(amount);
}

/** Formats an amount for a message, such as `$1,250.00`. */
export function inDollars(amount: Amount | bigint): string {
  return `$${formatAmount(String(amount)).replace(/\B(?=(\d{3})+\.)/g, ",")}`;
}
