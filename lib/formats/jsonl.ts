import { parseCommand } from "../protocol/validation.ts";
import { invalidField } from "./input/errors.ts";
import { parseLines } from "./input/lines.ts";
import type { Batches, Entry, ReadContext } from "./input/reader.ts";

function parseObject(text: string): unknown {
  if (!text.startsWith("{")) throw invalidField("the line", "must be one JSON object", text);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw invalidField("the line", `is not valid JSON: ${(error as Error).message}`);
  }
}

/** JSON Lines: a command on each line, as the operator's API takes it. */
export function read({ source, encoding }: ReadContext): Batches<Entry> {
  return parseLines(source, encoding, (rawText, line) => {
    const text = rawText.trim();
    if (text.startsWith("#") || text.startsWith("//")) return undefined;
    return { line, command: parseCommand(parseObject(text)) };
  });
}
