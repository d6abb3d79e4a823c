import { TextDecoder } from "node:util";
import { UnreadableFile } from "./errors.ts";
import { peek, type Source } from "./source.ts";

/** What a decoder writes for bytes that mean nothing in its encoding. */
export const REPLACEMENT_CHARACTER = "\ufffd";

const UNSUPPORTED_SIGNATURES: readonly [start: string, what: string][] = [
  ["504b0304", "a zip archive or a workbook: unpack it, or save it as CSV"],
  ["d0cf11e0", "a workbook: save it as CSV"],
  ["377abcaf", "a 7z archive: unpack it"],
  ["fffe0000", "UTF-32: save it as UTF-8"],
  ["0000feff", "UTF-32: save it as UTF-8"],
];

/** By the byte-order mark, or by the zero that UTF-16 writes beside a first character of ASCII. */
function detectEncoding([first, second, third]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return first === 0xef && second === 0xbb && third === 0xbf ? "utf-8" : undefined;
}

function decoderFor(source: Source, head: Buffer, encoding = "utf-8"): TextDecoder {
  const [, what] = UNSUPPORTED_SIGNATURES.find(([start]) => head.toString("hex", 0, 4) === start) ?? [];
  if (what !== undefined) throw new UnreadableFile(source.name, null, `it is ${what}`);
  try {
    return new TextDecoder(detectEncoding(head) ?? encoding);
  } catch {
    throw new Error(`--encoding must name a code page such as windows-1252, not ${JSON.stringify(encoding)}`);
  }
}

/** The one place where bytes become text. An encoding detected in the file takes precedence over `encoding`. */
export async function* readText(source: Source, encoding?: string): AsyncGenerator<string> {
  const { head, all } = await peek(source.bytes());
  const decoder = decoderFor(source, head, encoding);
  for await (const chunk of all) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

/** The start of the text, for detecting the format. */
export async function peekText(source: Source): Promise<string> {
  const head = await source.head();
  return decoderFor(source, head).decode(head.subarray(0, 4096)).replace(/\r\n?/g, "\n");
}
