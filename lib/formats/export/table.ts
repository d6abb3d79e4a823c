// The table of export formats.

import type { Writer, WriterOptions } from "./writer.ts";

interface ExportFormat {
  /** Whether its records carry a date, so that a file can hold many days. */
  readonly isDated: boolean;
  /** Whether it shows the displayed book, whose events only the operator can read. */
  readonly needsBook: boolean;
  readonly open: (options: WriterOptions) => Promise<Writer>;
}

export const EXPORT_FORMATS = {
  itch: { isDated: false, needsBook: true, open: async (options) => (await import("./itch.ts")).itchWriter(options) },
  lobster: {
    isDated: false,
    needsBook: true,
    open: async (options) => (await import("./lobster.ts")).lobsterWriter(options),
  },
  csv: { isDated: true, needsBook: false, open: async (options) => (await import("./csv.ts")).csvWriter(options) },
} as const satisfies Record<string, ExportFormat>;

export type ExportFormatName = keyof typeof EXPORT_FORMATS;
