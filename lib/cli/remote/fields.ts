import { FIELDS_BY_TYPE } from "../../formats/csv/fields.ts";
import { NumberParser } from "../../formats/csv/numbers.ts";

export function splitAssignments(words: readonly string[]): [name: string, text: string][] {
  return words.map((word) => {
    const equalsIndex = word.indexOf("=");
    if (equalsIndex < 1) throw new Error(`${JSON.stringify(word)} must be written as field=value`);
    return [word.slice(0, equalsIndex), word.slice(equalsIndex + 1)];
  });
}

/** Reads `field=value` words as the fields of a command, as a CSV file's cells are read. A dot nests a field. */
export function parseFields(type: string, words: readonly string[]): Record<string, unknown> {
  const readers = FIELDS_BY_TYPE.get(type);
  if (readers === undefined)
    throw new Error(`${type} is no command. They are: ${[...FIELDS_BY_TYPE.keys()].join(", ")}`);
  const numbers = new NumberParser(",");
  const fields: Record<string, unknown> = {};
  for (const [name, text] of splitAssignments(words)) {
    const read = readers.get(name);
    if (read === undefined) throw new Error(`${name} is not a field of ${type}`);
    const path = name.split(".");
    let parent = fields;
    for (const step of path.slice(0, -1)) {
      parent[step] ??= {};
      parent = parent[step] as Record<string, unknown>;
    }
    parent[path.at(-1) as string] = read(text, numbers);
  }
  return fields;
}
