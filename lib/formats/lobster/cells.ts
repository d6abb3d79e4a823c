import { splitCells } from "../csv/cells.ts";
import { normalizeNumber } from "../csv/numbers.ts";
import { invalidField } from "../input/errors.ts";

export function parseInteger(field: string, cell: string, min = Number.MIN_SAFE_INTEGER): number {
  const text = normalizeNumber(cell);
  if (!/^[+-]?\d{1,15}(\.0{1,2})?$/.test(text)) throw invalidField(field, "must be a whole number", cell);
  if (Number(text) < min) throw invalidField(field, `must be at least ${min}`, cell);
  return Number(text);
}

/** Turns a parser of cells into a parser of lines. LOBSTER writes no header, but one that was added is skipped. */
export function rowParser<T>(
  parse: (cells: string[], line: number) => T,
): (text: string, line: number) => T | undefined {
  let delimiter: string | undefined;
  return (text, line) => {
    if (delimiter === undefined && !/(^|[,;\t])[\s"]*-?\d[\d.e+]*[\s"]*([,;\t]|$)/.test(text)) return undefined;
    delimiter ??= /[;\t]/.exec(text)?.[0] ?? ",";
    const cells = /["\s]/.test(text) ? (splitCells(text, delimiter) ?? [text]) : text.split(delimiter);
    while (cells.at(-1) === "") cells.pop();
    return cells.length === 0 ? undefined : parse(cells, line);
  };
}
