import { createWriteStream } from "node:fs";
import { lstat, open, rename, rm } from "node:fs/promises";
import { PassThrough, type Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";

const CHUNK_BYTES = 1 << 16;

const ERROR_MESSAGES: Partial<Record<string, string>> = {
  ENOENT: "there is no such folder",
  EISDIR: "it is a folder, not a file",
  EACCES: "there is no permission to write it",
  ENOSPC: "the disk is full",
  EPIPE: "its reader has left",
};

function writeError(path: string, error: unknown): Error {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new Error(`cannot write ${path}: ${ERROR_MESSAGES[code] ?? message}`);
}

/** A file that is written under a temporary name and renamed once complete. It is gzipped if the name ends in `.gz`. */
export class OutputFile {
  readonly path: string;
  records = 0;
  private readonly temporaryPath: string | undefined;
  private readonly input: Writable;
  private readonly written: Promise<void>;
  private pending: Buffer[] = [];
  private pendingBytes = 0;

  private constructor(path: string, output: Writable, temporaryPath?: string) {
    const input = /\.gz$/i.test(path) ? createGzip() : new PassThrough();
    this.path = path;
    this.temporaryPath = temporaryPath;
    this.input = input;
    this.written = pipeline(input, output).catch((error) => Promise.reject(writeError(path, error)));
    // The error surfaces in `flush` or `close`.
    this.written.catch(() => {});
  }

  /** `-` is standard output. A pipe, a device or a link is written directly, as a rename would replace it. */
  static async open(path: string): Promise<OutputFile> {
    if (path === "-") return new OutputFile("standard output", process.stdout);
    try {
      const found = await lstat(path).catch(() => undefined);
      const temporaryPath = found === undefined || found.isFile() ? `${path}.${process.pid}.part` : undefined;
      return new OutputFile(path, createWriteStream("", { fd: await open(temporaryPath ?? path, "w") }), temporaryPath);
    } catch (error) {
      throw writeError(path, error);
    }
  }

  get isFull(): boolean {
    return this.pendingBytes >= CHUNK_BYTES;
  }

  add(record: Buffer | string): void {
    const bytes = typeof record === "string" ? Buffer.from(record) : record;
    this.pending.push(bytes);
    this.pendingBytes += bytes.length;
    this.records += 1;
  }

  /** Waits for a slow disk or reader. */
  async flush(): Promise<void> {
    const chunk = Buffer.concat(this.pending);
    this.pending = [];
    this.pendingBytes = 0;
    await new Promise<void>((resolve, reject) => {
      const fail = () => this.written.catch(reject);
      if (this.input.destroyed) return fail();
      this.input.once("close", fail).write(chunk, (error) => {
        this.input.off("close", fail);
        if (error) fail();
        else resolve();
      });
    });
  }

  async close(): Promise<void> {
    await this.flush();
    this.input.end();
    await this.written;
    if (this.temporaryPath !== undefined) await rename(this.temporaryPath, this.path);
  }

  async discard(): Promise<void> {
    this.input.destroy();
    await this.written.catch(() => {});
    if (this.temporaryPath !== undefined) await rm(this.temporaryPath, { force: true });
  }
}
