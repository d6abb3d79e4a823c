// The table of input formats.

import type { Reader } from "./input/reader.ts";

interface Format {
  /** Matches the names of its files, without `.gz`. */
  readonly fileNamePattern: RegExp;
  /** Matches the start of its files. */
  readonly contentPattern: RegExp;
  readonly load: () => Promise<{ read: Reader }>;
}

/**
 * The first format that matches a file is used. To add a format, write a module that exports `read` and add it here.
 * `parseLines` gives a text format its decoding, line numbers and error messages.
 */
export const FORMATS: Readonly<Record<string, Format>> = {
  // A file begins with the length 12 and an `S`, which as text are a form feed and U+5300. Some write 0 for it.
  itch: {
    fileNamePattern: /\.itch$|ITCH_?50$|-v50\.txt$/i,
    contentPattern: /^(\f\u5300|\p{Cc}{2}S\p{Cc}{2})/u,
    load: () => import("./itch/index.ts"),
  },
  lobster: {
    fileNamePattern: /_message_\d+/i,
    contentPattern: /^[\d.]+(,-?\d+){5}\b/,
    load: () => import("./lobster/index.ts"),
  },
  jsonl: {
    fileNamePattern: /\.(jsonl?|ndjson)$/i,
    contentPattern: /^(\s*(#|\/\/).*\n)*\s*[{[]/,
    load: () => import("./jsonl.ts"),
  },
  csv: { fileNamePattern: /\.[ct]sv$/i, contentPattern: /^/, load: () => import("./csv/index.ts") },
};

export const FORMAT_NAMES = Object.keys(FORMATS);
