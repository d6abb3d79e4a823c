import type { SecurityType } from "../../engine/commands.ts";
import type { Command } from "../../protocol/commands.ts";
import { parseCommand } from "../../protocol/validation.ts";
import { invalidField } from "../input/errors.ts";
import { BOOLEANS, normalizeName } from "./aliases.ts";
import { splitCells } from "./cells.ts";
import { DELIMITERS } from "./header.ts";
import { NumberParser } from "./numbers.ts";

const MARKETS = new Map(
  Object.entries({ A: "NYSE_AMERICAN", M: "NYSE_TEXAS", N: "NYSE", P: "NYSE_ARCA", V: "IEX", Z: "BZX" }),
);

/** Only its name marks a right or a warrant. The first keyword counts, as a unit's or an ADR's name may mention one. */
function securityTypeOf(name: string): SecurityType {
  const kind = name.slice(name.indexOf(" - ") + 1);
  const word = /\b(units?|depositary|warrants?|rights?(?! to receive))\b/i.exec(kind)?.[0].toLowerCase() ?? "";
  if (word.startsWith("warrant")) return "warrant";
  return word.startsWith("right") ? "right" : "stock";
}

/** Reads the rows of Nasdaq's symbol directory, `nasdaqlisted.txt` or `otherlisted.txt`, as `list` commands. */
export class DirectoryReader {
  private readonly delimiter: string;
  private readonly keys: readonly string[];
  private readonly numbers: NumberParser;

  private constructor(delimiter: string, keys: readonly string[]) {
    this.delimiter = delimiter;
    this.keys = keys;
    this.numbers = new NumberParser(delimiter);
  }

  /** Undefined unless the line is a directory's header. */
  static fromHeader(header: string): DirectoryReader | undefined {
    for (const delimiter of DELIMITERS) {
      const keys = (splitCells(header, delimiter) ?? []).map((heading) => normalizeName(heading).replace(/^act/, ""));
      const isDirectory = ["symbol", "securityname", "roundlotsize", "etf"].every((key) => keys.includes(key));
      if (isDirectory) return new DirectoryReader(delimiter, keys);
    }
    return undefined;
  }

  /** Undefined for an empty row, the trailer, or the header again. */
  parseRow(text: string): Command | undefined {
    const cells = splitCells(text, this.delimiter);
    if (cells === undefined) throw invalidField("the row", "has a quotation mark that is not closed on its line");
    if (cells.every((cell) => cell === "") || /^"?file creation time/i.test(text.trim())) return undefined;
    const cell = (key: string) => cells[this.keys.indexOf(key)] ?? "";
    if (normalizeName(cell("securityname")) === "securityname") return undefined;
    // The published files leave some flags blank.
    const isEtf = BOOLEANS.get(cell("etf").toLowerCase() || "n");
    if (isEtf === undefined) throw invalidField("ETF", "must be Y or N", cell("etf"));
    const listingMarket = this.keys.includes("exchange") ? MARKETS.get(cell("exchange").toUpperCase()) : "NASDAQ";
    if (listingMarket === undefined) {
      throw invalidField("Exchange", `must be one of ${[...MARKETS.keys()].join(", ")}`, cell("exchange"));
    }
    return parseCommand({
      type: "list",
      symbol: cell("symbol").toUpperCase(),
      roundLot: this.numbers.integer("Round Lot Size", cell("roundlotsize")),
      listingMarket,
      securityType: isEtf ? "etp" : securityTypeOf(cell("securityname")),
    });
  }
}
