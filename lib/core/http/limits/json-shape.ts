import { MAX_JSON_DEPTH, MAX_JSON_FIELDS, MAX_JSON_VALUES } from "../../venue/limits.ts";

function isEscaped(text: string, index: number): boolean {
  let before = index;
  while (text[before - 1] === "\\") before -= 1;
  return (index - before) % 2 === 1;
}

function endOfString(text: string, start: number): number {
  let end = text.indexOf('"', start + 1);
  while (end >= 0 && isEscaped(text, end)) end = text.indexOf('"', end + 1);
  return end < 0 ? text.length : end;
}

/**
 * Returns the limit that the text exceeds, if any. A small text can parse to millions of objects, so this runs before
 * the parser. It does not check the syntax.
 */
export function jsonLimitError(text: string): string | undefined {
  const outerFieldCounts: number[] = [];
  let fields = 0;
  let values = 1;
  for (let index = 0; index < text.length; index++) {
    switch (text[index]) {
      case '"':
        index = endOfString(text, index);
        break;
      case "[":
      case "{":
        if (outerFieldCounts.push(fields) > MAX_JSON_DEPTH) return `must be nested at most ${MAX_JSON_DEPTH} deep`;
        fields = 0;
        values += 1;
        break;
      case "]":
      case "}":
        fields = outerFieldCounts.pop() ?? 0;
        break;
      case ":":
        if (++fields > MAX_JSON_FIELDS) return `must have at most ${MAX_JSON_FIELDS} fields in an object`;
        break;
      case ",":
        values += 1;
    }
    if (values > MAX_JSON_VALUES) return `must hold at most ${MAX_JSON_VALUES} values`;
  }
  return undefined;
}
