import { FIELDS_BY_TYPE } from "../../formats/csv/fields.ts";
import { NumberParser } from "../../formats/csv/numbers.ts";

export function pairsOf(words: readonly string[]): [name: string, text: string][] {
  return words.map((word) => {
    const mark = word.indexOf("=");
    if (mark < 1) throw new Error(`${JSON.stringify(word)} must be written as field=value`);
    return [word.slice(0, mark), word.slice(mark + 1)];
  });
}

/** Reads `field=value` words as the fields of a command, as a CSV file's cells are read. A dot nests a field. */
export function fieldsOf(type: string, words: readonly string[]): Record<string, unknown> {
  const readers = FIELDS_BY_TYPE.get(type);
  if (readers === undefined)
    throw new Error(`${type} is no command. They are: ${[...FIELDS_BY_TYPE.keys()].join(", ")}`);
  const numbers = new NumberParser(",");
  const fields: Record<string, unknown> = {};
  for (const [name, text] of pairsOf(words)) {
    const read = readers.get(name);
    if (read === undefined) throw new Error(`${name} is not a field of ${type}`);
    const path = name.split(".");
    let holder = fields;
    for (const step of path.slice(0, -1)) {
      holder[step] ??= {};
      holder = holder[step] as Record<string, unknown>;
    }
    holder[path.at(-1) as string] = read(text, numbers);
  }
  return fields;
}
