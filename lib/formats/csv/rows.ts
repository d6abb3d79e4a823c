import type { Command } from "../../protocol/commands.ts";
import { InvalidInput, parseCommand } from "../../protocol/validation.ts";
import { invalidField, quoted } from "../input/errors.ts";
import { COMMENT_FIELD, normalizeName } from "./aliases.ts";
import { splitCells } from "./cells.ts";
import { FIELDS_BY_TYPE } from "./fields.ts";
import { type Header, withColumnNumbers } from "./header.ts";
import { NumberParser } from "./numbers.ts";
import { normalizeDate } from "./times.ts";

const TYPE_BY_KEY = new Map([...FIELDS_BY_TYPE.keys()].map((type) => [normalizeName(type), type]));
const PRICE_FIELD = /price|close|bid$|ask$/i;
const TOTAL = /^(grand |sub-?)?totals?:?$/i;

type Fields = Record<string, unknown>;

function setNestedField(command: Fields, field: string, value: unknown): void {
  const dot = field.indexOf(".");
  if (dot < 0) command[field] = value;
  else {
    const outer = field.slice(0, dot);
    command[outer] ??= {};
    setNestedField(command[outer] as Fields, field.slice(dot + 1), value);
  }
}

/** Reads the rows under one header. */
export class RowReader {
  private readonly header: Header;
  private readonly symbol: string | undefined;
  private readonly numbers: NumberParser;
  /** A file with only the columns of a listing is a list of symbols. */
  private readonly defaultType: string;

  constructor(header: Header, symbol: string | undefined) {
    this.header = header;
    this.symbol = symbol;
    const listing = FIELDS_BY_TYPE.get("list");
    this.defaultType = header.fields.every(
      (field) => field === undefined || field === COMMENT_FIELD || listing?.has(field),
    )
      ? "list"
      : "order";
    this.numbers = new NumberParser(header.delimiter);
  }

  /** Undefined for a row that is empty, a comment, a total, or the header again. */
  parseRow(text: string, onTotal: () => void): Command | undefined {
    const { delimiter, headings, fields } = this.header;
    // An id may begin with #, so under a first column of ids only "# " starts a comment.
    if (text.startsWith(fields[0] === "clientOrderId" ? "# " : "#")) return undefined;
    const cells = splitCells(text, delimiter);
    if (cells === undefined) throw invalidField("the row", "has a quotation mark that is not closed on its line");
    if (cells.every((cell) => cell === "") || headings.every((name, index) => name === cells[index])) return undefined;
    try {
      if (!this.isTotal(cells)) return parseCommand(this.convertCells(this.cellsByField(cells)));
    } catch (error) {
      throw error instanceof InvalidInput ? withColumnNumbers(this.header, error) : error;
    }
    onTotal();
    return undefined;
  }

  /** A spreadsheet's sum begins with its label, and has neither the side of an order nor the type of a command. */
  private isTotal(cells: readonly string[]): boolean {
    const { fields } = this.header;
    const first = cells.findIndex((cell) => cell !== "");
    const label = cells[first] ?? "";
    if (!TOTAL.test(label)) return false;
    if (cells.some((cell, index) => index > first && cell !== "" && /^(type|side)$/.test(fields[index] ?? "")))
      return false;
    if (this.defaultType === "list" && fields[first] === "symbol" && /^[A-Z]+$/.test(label)) {
      const cause = `is ambiguous, as ${quoted(label)} may be a spreadsheet's total: delete the row, or give it the type list`;
      throw invalidField("symbol", cause);
    }
    return true;
  }

  private cellsByField(cells: readonly string[]): Map<string, string> {
    const { fields, delimiter } = this.header;
    const row = new Map<string, string>();
    cells.forEach((cell, index) => {
      const field = fields[index];
      // Data frames number their rows in a first column without a heading.
      if (cell === "" || field === COMMENT_FIELD || (field === undefined && index === 0 && /^\d+$/.test(cell))) return;
      if (field === undefined) {
        const hint = `a cell that holds ${quoted(delimiter)} needs quotation marks`;
        throw invalidField(`column ${index + 1}`, `has no heading, but holds ${quoted(cell)} (${hint})`);
      }
      if (PRICE_FIELD.test(field)) this.numbers.learnFrom(cell);
      row.set(field, cell);
    });
    return row;
  }

  private convertCells(row: Map<string, string>): Fields {
    const written = row.get("type") ?? this.defaultType;
    const type = TYPE_BY_KEY.get(normalizeName(written));
    const readers = FIELDS_BY_TYPE.get(type ?? "");
    if (readers === undefined)
      throw invalidField("type", `must be one of ${[...TYPE_BY_KEY.values()].join(", ")}`, written);
    const date = row.get("date");
    if (date !== undefined && !readers.has("date")) {
      if (!row.has("at")) throw invalidField("at", "is required beside a date");
      row.set("at", `${normalizeDate("date", date)} ${row.get("at")}`).delete("date");
    }
    if (this.symbol !== undefined && !row.has("symbol")) row.set("symbol", this.symbol);
    const command: Fields = {};
    for (const [field, cell] of row.set("type", written)) {
      const read = readers.get(field);
      if (read === undefined) throw invalidField(field, `must be empty in a row of type ${type}`, cell);
      setNestedField(command, field, read(cell, this.numbers));
    }
    return command;
  }
}
