import { invalidCursor } from "../../core/http/paging.ts";

/** Where a report's next page starts: in a symbol, past one of its rows. */
export function cursorOf(symbol: string, row: string): string {
  return Buffer.from(`${symbol}/${row}`).toString("base64url");
}

export function placeOf(cursor: string | undefined): [symbol: string, row: string] {
  if (cursor === undefined) return ["", ""];
  const [, symbol, row = ""] =
    /^([!-~]{1,14}?)\/([\w: -]{0,64})$/.exec(Buffer.from(cursor, "base64url").toString()) ?? [];
  if (symbol === undefined) throw invalidCursor();
  return [symbol, row];
}
