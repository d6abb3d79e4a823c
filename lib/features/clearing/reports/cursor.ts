import { invalidCursor } from "../../../core/http/paging.ts";

/** The cursor of a report's next page: a symbol, and the key of the last row that was returned in it. */
export function encodeReportCursor(symbol: string, row: string): string {
  return Buffer.from(`${symbol}/${row}`).toString("base64url");
}

export function decodeReportCursor(cursor: string | undefined): [symbol: string, row: string] {
  if (cursor === undefined) return ["", ""];
  const [, symbol, row = ""] =
    /^([!-~]{1,14}?)\/([\w: -]{0,64})$/.exec(Buffer.from(cursor, "base64url").toString()) ?? [];
  if (symbol === undefined) throw invalidCursor();
  return [symbol, row];
}
