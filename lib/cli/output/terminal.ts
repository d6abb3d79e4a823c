import type { Writable } from "node:stream";
import { printable } from "../../core/platform/printable.ts";

/** Buffered lines for a reader that may be slow, or may close the pipe early as `head` does. */
export class Output {
  closed = false;
  private pending = "";
  private readonly stream: Writable;

  constructor(stream: Writable) {
    this.stream = stream;
    // The same error reaches `flush`, which deals with it.
    stream.on("error", () => {});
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
    if (error.code !== "EPIPE" && error.code !== "ECONNRESET") throw new Error(`cannot write: ${error.message}`);
  }
}

/** The listeners are never removed: under npm, one Ctrl-C arrives twice, from the terminal and from npm. */
export function waitForStopSignal(): Promise<unknown> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, resolve);
  });
}
