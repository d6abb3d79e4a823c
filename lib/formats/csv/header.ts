import { InvalidInput } from "../../protocol/validation.ts";
import { quoted } from "../input/errors.ts";
import { COMMENT_FIELD, HEADING_ALIASES, normalizeName } from "./aliases.ts";
import { splitCells } from "./cells.ts";
import { FIELDS } from "./fields.ts";

export const DELIMITERS = [",", ";", "\t", "|"];

const FIELD_BY_KEY = new Map([
  ...Object.entries(HEADING_ALIASES).flatMap(([field, keys]) => keys.map((key) => [key, field] as const)),
  ...[...FIELDS, "date"].map((field) => [normalizeName(field), field] as const),
]);

export interface Header {
  readonly delimiter: string;
  readonly headings: readonly string[];
  /** The field of each column. Undefined for a column without a heading. */
  readonly fields: readonly (string | undefined)[];
}

function fieldOf(heading: string): string | undefined {
  return FIELD_BY_KEY.get(normalizeName(heading.replace(/^#/, "")));
}

function checkHeader({ headings, fields }: Header): void {
  const problems = headings.flatMap((heading, index) => {
    const field = `column ${index + 1}, ${quoted(heading)},`;
    if (fields[index] === undefined) return heading === "" ? [] : [{ field, cause: "is not a known field" }];
    const first = fields.indexOf(fields[index]);
    return first === index || fields[index] === COMMENT_FIELD
      ? []
      : [{ field, cause: `gives ${fields[index]}, as column ${first + 1} does` }];
  });
  if (problems.length > 0) throw new InvalidInput(problems.slice(0, 10));
}

/** A line is the header if it names two fields or more, or only the symbol, whichever delimiter that takes. */
export function parseHeader(text: string): Header | undefined {
  for (const delimiter of DELIMITERS) {
    const headings = splitCells(text, delimiter) ?? [];
    const fields = headings.map(fieldOf);
    const isSymbolAlone = fields[0] === "symbol" && headings.slice(1).every((heading) => heading === "");
    if (fields.filter(Boolean).length < 2 && !isSymbolAlone) continue;
    const header = { delimiter, headings, fields };
    checkHeader(header);
    return header;
  }
  return undefined;
}

/** Adds to each problem the column that holds its field. */
export function withColumnNumbers({ headings, fields }: Header, { problems }: InvalidInput): InvalidInput {
  return new InvalidInput(
    problems.map(({ field, cause }) => {
      const index = fields.indexOf(field);
      if (index < 0) return { field, cause };
      const heading = headings[index] ?? "";
      return { field, cause: `${cause} (column ${index + 1}${heading === field ? "" : `, ${quoted(heading)}`})` };
    }),
  );
}
