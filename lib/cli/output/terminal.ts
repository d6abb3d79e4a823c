import type { Writable } from "node:stream";
import { printable, warn } from "../../core/platform/printable.ts";

function isClosedByReader({ code }: NodeJS.ErrnoException): boolean {
  return code === "EPIPE" || code === "ECONNRESET";
}

function ignoreError(): void {}

function onStdoutError(error: NodeJS.ErrnoException): void {
  const hasOtherListener = process.stdout.listenerCount("error") > 1;
  if (isClosedByReader(error) || hasOtherListener) return;
  warn(`cannot write: ${error.message}`);
  process.exitCode = 1;
  // Every later write fails too, and one warning is enough.
  process.stdout.on("error", ignoreError);
}

/**
 * Keeps a failed write from killing the process. When the reader closes the pipe, as `head` does, the command finishes
 * its work in silence and keeps its exit status. Any other failure is reported, unless the command listens for it.
 */
export function handleOutputErrors(): void {
  process.stdout.off("error", onStdoutError).on("error", onStdoutError);
  process.stderr.off("error", ignoreError).on("error", ignoreError);
}

/** Buffered lines for a reader that may be slow, or may close the pipe early as `head` does. */
export class Output {
  closed = false;
  private pending = "";
  private readonly stream: Writable;

  constructor(stream: Writable) {
    this.stream = stream;
    // The same error reaches `flush`, which deals with it.
    stream.on("error", ignoreError);
  }

  get isFull(): boolean {
    return this.pending.length >= 1 << 16;
  }

  line(text: string): void {
    if (!this.closed) this.pending += `${printable(text)}\n`;
  }

  async flush(): Promise<void> {
    const text = this.pending;
    this.pending = "";
    if (text === "") return;
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => this.stream.write(text, done));
    if (!error) return;
    this.closed = true;
    if (!isClosedByReader(error)) throw new Error(`cannot write: ${error.message}`);
  }
}

/** The listeners are never removed: under npm, one Ctrl-C arrives twice, from the terminal and from npm. */
export function waitForStopSignal(): Promise<unknown> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, resolve);
  });
}
