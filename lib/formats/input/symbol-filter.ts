import { symbolOf } from "../../protocol/commands.ts";
import { symbolField } from "../../protocol/fields.ts";
import { quoted } from "./errors.ts";
import type { Batches, Entry } from "./reader.ts";

/** Reads the value of `--symbols`. */
export function parseSymbolList(list: string): Set<string> {
  const symbols = list.split(",").map((symbol) => symbol.trim().toUpperCase());
  const invalid = symbols.find((symbol) => !symbolField.safeParse(symbol).success);
  if (invalid !== undefined) throw new Error(`--symbols must be like AAPL,BRK.B, and ${quoted(invalid)} is no symbol`);
  return new Set(symbols);
}

/** The commands of the selected symbols, and those for the whole market. */
export async function* filterBySymbols(
  batches: Batches<Entry>,
  list: string,
  onMissing: (symbol: string) => void,
): Batches<Entry> {
  const selected = parseSymbolList(list);
  const missing = new Set(selected);
  function* filterBatch(entries: Iterable<Entry>): Iterable<Entry> {
    for (const entry of entries) {
      const symbol = symbolOf(entry.command);
      if (symbol !== undefined) missing.delete(symbol);
      if (symbol === undefined || selected.has(symbol)) yield entry;
      // Its time still counts, for the commands after it that name none.
      else if (entry.command.at !== undefined)
        yield { line: entry.line, command: { type: "tick", at: entry.command.at } };
    }
  }
  for await (const entries of batches) yield filterBatch(entries);
  for (const symbol of missing) onMissing(symbol);
}
