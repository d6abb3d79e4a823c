// The Markdown that all the generated pages share.

/** One less than 120, which leaves room for the backslash that breaks a line. */
const COLUMNS = 119;

export const GENERATED = "`npm run docs` generates this page from the code.";

export const code = (text) => `\`${text}\``;

export const page = (...blocks) => `${blocks.flat(Infinity).filter(Boolean).join("\n\n")}\n`;

/** Breaks a line at its spaces. The lines after the first begin with `indent`. */
export function wrap(text, indent = "") {
  const [first, ...words] = text.split(/(?<=\S) (?=\S)/);
  const lines = [first];
  for (const word of words) {
    if (`${lines.at(-1)} ${word}`.length > COLUMNS) lines.push(indent + word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join("\n");
}
