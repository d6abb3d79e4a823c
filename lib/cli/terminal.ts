import type { Writable } from "node:stream";
import { printable } from "../core/platform/printable.ts";

/** Lines on their way to a reader who may be slow, or may leave early as `head` does. */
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

/** The listeners stay, as one Ctrl-C arrives twice under npm: from the terminal, and passed on. */
export function signalled(): Promise<unknown> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, resolve);
  });
}
