import { UnreadableFile, withLocation } from "./errors.ts";
import type { Batches } from "./reader.ts";
import type { Source } from "./source.ts";
import { REPLACEMENT_CHARACTER, readText } from "./text.ts";

const MAX_LINE_LENGTH = 1 << 20;
/** Some programs on Windows end a file with Ctrl-Z, and joined files have byte-order marks within. */
const STRAY_MARKS = new RegExp(`^\ufeff|${String.fromCharCode(26)}$`, "g");

interface Line {
  /** Counts from 1. */
  readonly line: number;
  readonly text: string;
}

function findProblem(text: string): string | undefined {
  if (text.length > MAX_LINE_LENGTH) return "the line is longer than a million characters";
  if (text.includes("\0")) return "the file is not text";
  const index = text.indexOf(REPLACEMENT_CHARACTER);
  if (index < 0) return undefined;
  return `character ${index + 1} is not valid UTF-8: name the file's code page, as in --encoding windows-1252`;
}

async function* splitLines(texts: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = "";
  let afterReturn = false;
  for await (const text of texts) {
    if (text === "") continue;
    const lines = (rest + (afterReturn ? text.replace(/^\n/, "") : text)).split(/\r{0,2}\n|\r/);
    afterReturn = text.endsWith("\r");
    rest = lines.pop() ?? "";
    yield rest.length > MAX_LINE_LENGTH ? [...lines, rest] : lines;
  }
  yield [rest];
}

/** The lines that are not blank, with any kind of line ending. */
async function* readLines(source: Source, encoding?: string): AsyncGenerator<Line[]> {
  let line = 0;
  for await (const texts of splitLines(readText(source, encoding))) {
    const lines: Line[] = [];
    for (const raw of texts) {
      line += 1;
      const problem = findProblem(raw);
      if (problem !== undefined) {
        yield lines;
        throw new UnreadableFile(source.name, line, problem);
      }
      const text = raw.replace(STRAY_MARKS, "");
      if (text.trim() !== "") lines.push({ line, text });
    }
    yield lines;
  }
}

/** What `parse` makes of each line. Where it throws `InvalidInput`, the file is unreadable at that line. */
export async function* parseLines<T>(
  source: Source,
  encoding: string | undefined,
  parse: (text: string, line: number) => T | undefined,
): Batches<T> {
  function* parsed(lines: readonly Line[]): Iterable<T> {
    for (const { line, text } of lines) {
      let item: T | undefined;
      try {
        item = parse(text, line);
      } catch (error) {
        throw withLocation(error, source.name, line);
      }
      if (item !== undefined) yield item;
    }
  }
  for await (const lines of readLines(source, encoding)) yield parsed(lines);
}
