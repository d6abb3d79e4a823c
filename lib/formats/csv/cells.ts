import { parse } from "csv-parse/sync";

/** The trimmed cells of one line. Undefined if its quotation marks do not pair: no field can hold a line break. */
export function splitCells(text: string, delimiter: string): string[] | undefined {
  let cells: string[] | undefined = text.split(delimiter);
  // The parser costs far more to start than a line does to read, so it gets only the lines that need it.
  if (cells.every((cell) => /^("[^"]*"|[^"]*)$/.test(cell))) cells = cells.map((cell) => cell.replaceAll('"', ""));
  else {
    try {
      [cells] = parse(text, { delimiter, trim: true, relax_quotes: true });
    } catch {
      return undefined;
    }
  }
  return cells?.map((cell) => cell.trim());
}
