import type { Services } from "../../core/services.ts";

/** Warnings and errors as one line each. A healthy venue logs nothing. */
export function lineLogger(write: (line: string) => void): Services["logger"] {
  const log = (message: string, details: object) =>
    write(Object.keys(details).length === 0 ? message : `${message} ${JSON.stringify(details, errorsAsText)}`);
  return { debug() {}, info() {}, warn: log, error: log };
}

export function mutedWhile(isMuted: () => boolean, logger: Services["logger"]): Services["logger"] {
  const at = (level: keyof typeof logger) => (message: string, details: Record<string, unknown>) => {
    if (!isMuted()) logger[level](message, details);
  };
  return { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };
}

function errorsAsText(_field: string, value: unknown): unknown {
  if (!(value instanceof Error)) return value;
  return value.cause === undefined ? String(value) : `${value} (${value.cause})`;
}
