import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { type FileHandle, open, stat, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { UnreadableFile } from "./errors.ts";

const CHUNK_BYTES = 1 << 16;

/** Real files stay far below this ratio, and a gzip bomb reaches a thousand. */
const MAX_EXPANSION_RATIO = 200;
const EXPANSION_CHECK_MIN_BYTES = 16 * 1024 * 1024;

const ERROR_MESSAGES: Partial<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder, not a file",
  EACCES: "there is no permission to read it",
  Z_BUF_ERROR: "the gzip data ends too early: the file is cut short",
  Z_DATA_ERROR: "the gzip data is damaged",
};

function readError(name: string, error: unknown): UnreadableFile {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new UnreadableFile(name, null, ERROR_MESSAGES[code] ?? message);
}

/** At least the first four bytes, which tell gzip and the encodings apart, and the whole stream again. */
export async function peek(bytes: AsyncIterable<Buffer>): Promise<{ head: Buffer; all: AsyncGenerator<Buffer> }> {
  const rest = bytes[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (head.length < 4) {
    const next = await rest.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* all(): AsyncGenerator<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  return { head, all: all() };
}

async function* readChunks(file: FileHandle): AsyncGenerator<Buffer> {
  for (let position = 0; ; ) {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position);
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

async function* gunzipWithLimit(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  let size = 0;
  // The pipeline's errors surface in the reading of its last stream.
  for await (const chunk of pipeline(bytes, gunzip, () => {})) {
    size += chunk.length;
    if (size > Math.max(EXPANSION_CHECK_MIN_BYTES, gunzip.bytesWritten * MAX_EXPANSION_RATIO)) {
      throw new Error(
        `the gzip data grows to over ${MAX_EXPANSION_RATIO} times its size: if you trust it, unpack it first`,
      );
    }
    yield chunk;
  }
}

async function* decompress(name: string, bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    const { head, all } = await peek(bytes);
    const gzipped = head[0] === 0x1f && head[1] === 0x8b;
    yield* gzipped ? gunzipWithLimit(all) : all;
  } catch (error) {
    throw readError(name, error);
  }
}

/** How much has been read, in bytes as they are stored. Some formats are read in more than one pass. */
export interface Progress {
  pass: number;
  bytes: number;
  size: number | undefined;
}

async function* trackProgress(chunks: AsyncIterable<Buffer>, progress: Progress): AsyncGenerator<Buffer> {
  progress.bytes = 0;
  for await (const chunk of chunks) {
    progress.bytes += chunk.length;
    yield chunk;
  }
}

/** The bytes of a file or a pipe, unzipped if they are gzip. */
export class Source {
  readonly name: string;
  readonly progress: Progress;
  private content: { file: FileHandle } | { pipe: Readable; unread: AsyncIterable<Buffer> };

  private constructor(name: string, from: FileHandle | Readable, size?: number) {
    this.progress = { pass: 1, bytes: 0, size };
    this.name = name;
    this.content =
      "pipe" in from ? { pipe: from, unread: decompress(name, trackProgress(from, this.progress)) } : { file: from };
  }

  static async open(path: string): Promise<Source> {
    if (path === "-" || path === "/dev/stdin") return new Source("standard input", process.stdin);
    try {
      const found = await stat(path);
      return found.isFile() ? new Source(path, await open(path), found.size) : new Source(path, createReadStream(path));
    } catch (error) {
      throw readError(path, error);
    }
  }

  /** The bytes from the start. A pipe gives them only once, unless `makeRereadable` was called. */
  bytes(): AsyncIterable<Buffer> {
    if ("pipe" in this.content) return this.content.unread;
    if (this.progress.bytes === this.progress.size) this.progress.pass += 1;
    return decompress(this.name, trackProgress(readChunks(this.content.file), this.progress));
  }

  /** The first bytes, without consuming them. */
  async head(): Promise<Buffer> {
    const { head, all } = await peek(this.bytes());
    if ("pipe" in this.content) this.content.unread = all;
    return head;
  }

  /** Lets a pipe be read again, by copying it to an unlinked temporary file, which disappears with the process. */
  async makeRereadable(): Promise<void> {
    if ("file" in this.content) return;
    const { unread } = this.content;
    const path = join(tmpdir(), `crossbook-${randomUUID()}`);
    const file = await open(path, "wx+", 0o600);
    this.content = { file };
    await unlink(path);
    for await (const chunk of unread) await file.appendFile(chunk);
    this.progress.size = (await file.stat()).size;
    this.progress.bytes = this.progress.size;
  }

  async close(): Promise<void> {
    if ("file" in this.content) await this.content.file.close();
    else this.content.pipe.destroy();
  }
}
