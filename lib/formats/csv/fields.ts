// Derives the CSV columns, and a reader for each, from the command schemas.

import { z } from "zod";
import { commandSchema } from "../../protocol/commands.ts";
import { dateField, timeField, timeOfDayField } from "../../protocol/fields.ts";
import { BOOLEANS, normalizeName, VALUE_ALIASES } from "./aliases.ts";
import type { NumberParser } from "./numbers.ts";
import { normalizeDate, normalizeTime } from "./times.ts";

const MIN_SLICED_STRING_LENGTH = 13;

/** Turns a cell into the value that JSON would hold. An unreadable cell is left for the schema to reject. */
type CellReader = (cell: string, numbers: NumberParser) => unknown;

function enumReader(field: string, choices: readonly unknown[]): CellReader {
  const byKey = new Map<string, unknown>(Object.entries(VALUE_ALIASES[field] ?? {}));
  for (const choice of choices) byKey.set(normalizeName(String(choice)), choice);
  return (cell) => (/^-/.test(cell) ? cell : (byKey.get(normalizeName(cell.replace(/^(\d+)\.0$/, "$1"))) ?? cell));
}

/** V8 keeps a long substring as a slice of its parent, so without a copy, ids would keep the whole file in memory. */
function copyString(cell: string): string {
  return cell.length < MIN_SLICED_STRING_LENGTH ? cell : Buffer.from(cell).toString();
}

function cellReader(field: string, schema: z.ZodType): CellReader {
  if (schema === timeField || schema === timeOfDayField) return (cell) => normalizeTime(field, cell);
  if (schema === dateField) return (cell) => normalizeDate(field, cell);
  if (schema instanceof z.ZodEnum) return enumReader(field, schema.options);
  if (schema instanceof z.ZodLiteral) return enumReader(field, [...schema.values]);
  if (schema instanceof z.ZodBoolean) return (cell) => BOOLEANS.get(cell.toLowerCase()) ?? cell;
  if (schema instanceof z.ZodUnion) return (cell, numbers) => numbers.decimal(field, cell);
  if (schema instanceof z.ZodNumber) {
    if (schema.isInt) return (cell, numbers) => numbers.integer(field, cell);
    return (cell, numbers) => {
      const value = Number(numbers.decimal(field, cell));
      return Number.isNaN(value) ? cell : value;
    };
  }
  const capitalsOnly = !schema.safeParse("a").success && schema.safeParse("A").success;
  return capitalsOnly ? (cell) => cell.toUpperCase() : copyString;
}

/** A field within another has a dotted name: `settings.crossThreshold.percent`. */
function readersOf(object: z.ZodObject, prefix = ""): [string, CellReader][] {
  return Object.entries<z.ZodType>(object.shape).flatMap(([name, declared]): [string, CellReader][] => {
    let schema = declared;
    while (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) schema = schema.unwrap() as z.ZodType;
    const field = prefix + name;
    return schema instanceof z.ZodObject ? readersOf(schema, `${field}.`) : [[field, cellReader(field, schema)]];
  });
}

/** For each type of command, its fields. They come from the schemas, so a new field is a column at once. */
export const FIELDS_BY_TYPE: ReadonlyMap<string, ReadonlyMap<string, CellReader>> = new Map(
  commandSchema.options.map((option) => [option.shape.type.value, new Map(readersOf(option))]),
);

export const FIELDS: ReadonlySet<string> = new Set(
  [...FIELDS_BY_TYPE.values()].flatMap((readers) => [...readers.keys()]),
);
