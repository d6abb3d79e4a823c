import { fstatSync } from "node:fs";
import { warn } from "../../core/platform/printable.ts";
import { CommandFile } from "../../formats/index.ts";
import type { ReadOptions } from "../../formats/input/reader.ts";
import type { Progress } from "../../formats/input/source.ts";

const WIDTH = 24;
const REDRAW_MILLIS = 200;
const ERASE_LINE = "\r\u001b[K";

/** A pipe has no size, so it shows only what has been read. */
function progressLine({ pass, bytes, size }: Progress): string {
  const passText = pass > 1 ? `, pass ${pass}` : "";
  if (size === undefined) return `${(bytes / 1e6).toFixed(1)} MB${passText}`;
  const fraction = Math.min(1, bytes / Math.max(1, size));
  const bar = "#".repeat(Math.floor(fraction * WIDTH)).padEnd(WIDTH, "-");
  return `[${bar}] ${Math.floor(fraction * 100)}% of ${(size / 1e6).toFixed(1)} MB${passText}`;
}

/** Piped output may end up on the same terminal, as it does through `less`. */
function hasTerminalToItself(): boolean {
  if (!process.stderr.isTTY || process.stdout.isTTY || process.env.TERM === "dumb") return false;
  const output = fstatSync(process.stdout.fd);
  return !output.isFIFO() && !output.isSocket();
}

/** A bar on standard error, where it cannot mix with the events. */
export class ProgressBar {
  private readonly timer: NodeJS.Timeout | undefined;

  constructor(file: { readonly progress: Progress }) {
    const draw = () => process.stderr.write(ERASE_LINE + progressLine(file.progress));
    this.timer = hasTerminalToItself() ? setInterval(draw, REDRAW_MILLIS).unref() : undefined;
  }

  /** Erases the bar first, so that the warning has a line of its own. */
  readonly warn = (message: string): void => {
    this.erase();
    warn(message);
  };

  stop(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private erase(): void {
    if (this.timer !== undefined) process.stderr.write(ERASE_LINE);
  }
}

/** Opens a file of commands, shows a progress bar while `read` runs, and closes the file. */
export async function readWithProgress(
  path: string,
  options: ReadOptions,
  read: (file: CommandFile, bar: ProgressBar) => Promise<void>,
): Promise<void> {
  const file = await CommandFile.open(path, options);
  const bar = new ProgressBar(file);
  try {
    await read(file, bar);
  } finally {
    bar.stop();
    await file.close();
  }
}
