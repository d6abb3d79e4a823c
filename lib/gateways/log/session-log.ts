import {
  closeSync,
  existsSync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { encodeRecord, FILE_HEADER, FORMAT, MAGIC, readRecords, type StoredRecord } from "./records.ts";

interface LogRecord<Data> {
  /** The number of its first message, or of the next one if it has none. */
  readonly first: number;
  readonly messages: readonly Buffer[];
  readonly data: Data | undefined;
}

type AppendListener = (messages: readonly Buffer[], first: number) => void;

interface IndexEntry {
  readonly first: number;
  readonly start: number;
}

const INDEX_INTERVAL_BYTES = 32 * 1024;

/**
 * A session's outbound messages, numbered from 1, in an append-only file. A record's messages and data are stored
 * together or not at all. An appended record survives a crash of the process, and after `sync` a crash of the machine.
 */
export class SessionLog<Data = unknown> {
  readonly path: string;
  /** The number of the last message. */
  count = 0;
  private file: number | null = null;
  private size = 0;
  private index: IndexEntry[] = [];
  private readonly listeners = new Set<AppendListener>();

  /** Opens the file, or makes it and its folder. A record that was cut short is dropped. */
  constructor(path: string) {
    this.path = path;
    if (!existsSync(path)) this.create([]);
    this.open();
  }

  /** Returns the number of the first message. `data` must be plain JSON. */
  append(messages: readonly Buffer[], data?: Data): number {
    const record = encodeRecord(messages, data);
    try {
      writeFileSync(this.descriptor, record);
    } catch (error) {
      if (this.file !== null) ftruncateSync(this.file, this.size);
      throw error;
    }
    const first = this.count + 1;
    this.advance(this.size + record.length, messages.length);
    if (messages.length > 0) for (const listener of [...this.listeners]) listener(messages, first);
    return first;
  }

  /** Up to `limit` messages from the number `from` on. Reading many at once is much cheaper than one by one. */
  read(from: number, limit: number): Buffer[] {
    const found: Buffer[] = [];
    const nearest = this.index.findLast(({ first }) => first <= from);
    if (nearest === undefined || from > this.count || limit < 1) return found;
    let number = nearest.first;
    for (const { messages } of this.storedFrom(nearest.start)) {
      for (const message of messages) if (number++ >= from && found.push(message) >= limit) return found;
    }
    return found;
  }

  message(number: number): Buffer | undefined {
    return this.read(number, 1)[0];
  }

  /** Every record, oldest first. */
  *records(): Generator<LogRecord<Data>> {
    let first = 1;
    for (const { json, messages } of this.storedFrom(FILE_HEADER.length)) {
      yield { first, messages, data: json.length === 0 ? undefined : JSON.parse(json.toString()) };
      first += messages.length;
    }
  }

  /** Calls the listener with messages once they are stored. Returns a function that unsubscribes. */
  onAppend(listener: AppendListener): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Begins a new session in one step: the numbers start again, and only `data` is kept. */
  reset(data?: Data): void {
    const old = this.descriptor;
    this.create(data === undefined ? [] : [encodeRecord([], data)]);
    closeSync(old);
    this.open();
  }

  sync(): void {
    fdatasyncSync(this.descriptor);
  }

  close(): void {
    if (this.file === null) return;
    this.sync();
    closeSync(this.file);
    this.file = null;
  }

  private get descriptor(): number {
    if (this.file === null) throw new Error(`${this.path} is closed`);
    return this.file;
  }

  private storedFrom(start: number): Generator<StoredRecord> {
    return readRecords(this.descriptor, this.path, start, this.size);
  }

  private create(records: readonly Buffer[]): void {
    mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
    const temporaryPath = `${this.path}.new`;
    writeFileSync(temporaryPath, Buffer.concat([FILE_HEADER, ...records]), { mode: 0o600, flush: true });
    renameSync(temporaryPath, this.path);
  }

  private open(): void {
    const file = openSync(this.path, "a+");
    this.file = null;
    this.count = 0;
    this.size = FILE_HEADER.length;
    this.index = [{ first: 1, start: this.size }];
    try {
      this.checkHeader(file);
      for (const { end, messages } of readRecords(file, this.path, this.size, fstatSync(file).size)) {
        this.advance(end, messages.length);
      }
      ftruncateSync(file, this.size);
    } catch (error) {
      closeSync(file);
      throw error;
    }
    this.file = file;
  }

  private checkHeader(file: number): void {
    const header = Buffer.alloc(FILE_HEADER.length);
    const isWhole = readSync(file, header, 0, header.length, 0) === header.length;
    if (!isWhole || header.toString("latin1", 0, MAGIC.length) !== MAGIC) {
      throw new Error(`${this.path} is not a session log`);
    }
    const format = header.readUInt32BE(MAGIC.length);
    if (format !== FORMAT) throw new Error(`${this.path} has format ${format}, and this release reads ${FORMAT}`);
  }

  private advance(end: number, messages: number): void {
    this.size = end;
    this.count += messages;
    const last = this.index.at(-1)?.start ?? 0;
    if (end - last >= INDEX_INTERVAL_BYTES) this.index.push({ first: this.count + 1, start: end });
  }
}
