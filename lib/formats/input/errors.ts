import { InvalidInput } from "../../protocol/validation.ts";

export function formatLocation(file: string, line: number | null): string {
  return line === null ? file : `${file}, line ${line}`;
}

export class UnreadableFile extends Error {
  readonly file: string;
  /** Counts from 1. Null where no one line is at fault. */
  readonly line: number | null;

  constructor(file: string, line: number | null, cause: string) {
    super(`${formatLocation(file, line)}: ${cause}`);
    this.name = "UnreadableFile";
    this.file = file;
    this.line = line;
  }
}

/** Adds the file and line to an `InvalidInput`. Any other error stays as it is. */
export function withLocation(error: unknown, file: string, line: number): unknown {
  return error instanceof InvalidInput ? new UnreadableFile(file, line, error.message) : error;
}

export function invalidField(field: string, cause: string, value?: string): InvalidInput {
  const found = value === undefined ? "" : `, not ${quoted(value)}`;
  return new InvalidInput([{ field, cause: cause + found }]);
}

export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
