import { basename } from "node:path";
import { symbolOf } from "../protocol/commands.ts";
import { UnreadableFile } from "./input/errors.ts";
import type { Batches, ReadOptions, ReadReporter } from "./input/reader.ts";
import { type Progress, Source } from "./input/source.ts";
import { filterBySymbols } from "./input/symbol-filter.ts";
import { peekText } from "./input/text.ts";
import { type TimedEntry, TimeResolver } from "./input/time-resolver.ts";
import { mergeByTime, type OpenOwnFile } from "./merge.ts";
import { FORMATS } from "./table.ts";

async function detectFormat(source: Source): Promise<string | undefined> {
  const formats = Object.entries(FORMATS);
  const fileName = basename(source.name).replace(/\.gz$/i, "");
  const named = formats.find(([, { fileNamePattern: names }]) => names.test(fileName))?.[0];
  // A LOBSTER file that has been renamed still ends in .csv.
  if (named !== undefined && named !== "csv") return named;
  const text = await peekText(source);
  return formats.find(([, { contentPattern: start }]) => start.test(text))?.[0];
}

/** A file of commands, in any of the formats. */
export class CommandFile {
  private readonly source: Source;
  private readonly orderbook: Source | undefined;
  private readonly options: ReadOptions;
  private ownSource: Source | undefined;

  private constructor(source: Source, orderbook: Source | undefined, options: ReadOptions) {
    this.source = source;
    this.orderbook = orderbook;
    this.options = options;
  }

  /** `-` is standard input. */
  static async open(path: string, options: ReadOptions = {}): Promise<CommandFile> {
    if (path === "-" && options.merge === "-") throw new Error("only one of the two files can be standard input");
    const source = await Source.open(path);
    let orderbook: Source | undefined;
    try {
      orderbook = options.orderbook === undefined ? undefined : await Source.open(options.orderbook);
      const file = new CommandFile(source, orderbook, options);
      if (options.merge !== undefined) file.ownSource = await Source.open(options.merge);
      return file;
    } catch (error) {
      await orderbook?.close();
      await source.close();
      throw error;
    }
  }

  get progress(): Progress {
    return this.source.progress;
  }

  /** `defaultDate` holds until the options or the file name a date. */
  async *read(defaultDate: string, reporter: ReadReporter): Batches<TimedEntry> {
    const { source, ownSource, options } = this;
    const history = this.readUnmerged(defaultDate, reporter);
    if (ownSource === undefined) return yield* history;
    const isLobster = (options.format ?? (await detectFormat(source))) === "lobster";
    const open: OpenOwnFile = (first, date) => {
      const symbol = isLobster && first ? symbolOf(first.command) : options.symbol;
      const file = new CommandFile(ownSource, undefined, { encoding: options.encoding, symbol });
      return file.readUnmerged(date ?? options.date ?? defaultDate, reporter);
    };
    const adjuster = isLobster
      ? new (await import("./lobster/replay-adjuster.ts")).ReplayAdjuster(ownSource.name)
      : undefined;
    for await (const entries of mergeByTime(history, open)) yield adjuster?.adjust(entries) ?? entries;
  }

  private async *readUnmerged(defaultDate: string, reporter: ReadReporter): Batches<TimedEntry> {
    const { source, orderbook, options } = this;
    const name = options.format ?? (await detectFormat(source));
    const format = FORMATS[name ?? ""];
    if (format === undefined) throw new UnreadableFile(source.name, null, "the format is not known: give --format");
    if (orderbook !== undefined && name !== "lobster") {
      throw new UnreadableFile(source.name, null, "--orderbook goes only with a LOBSTER message file");
    }
    const { read } = await format.load();
    const timeline = new TimeResolver(source.name, options.date ?? defaultDate, reporter);
    const all = read({ ...options, ...reporter, source, orderbook, defaultDate });
    const onMissing = (symbol: string) => reporter.notice(`${source.name} has nothing in ${symbol}`);
    for await (const entries of options.symbols === undefined
      ? all
      : filterBySymbols(all, options.symbols, onMissing)) {
      yield timeline.resolve(entries);
    }
    yield timeline.end();
  }

  /** Reads to the end and throws where `read` would. The file can be read again afterwards, even from a pipe. */
  async check(defaultDate: string): Promise<void> {
    await this.source.makeRereadable();
    await this.orderbook?.makeRereadable();
    await this.ownSource?.makeRereadable();
    for await (const entries of this.read(defaultDate, { notice() {}, finding() {} })) Array.from(entries);
  }

  async close(): Promise<void> {
    await this.source.close();
    await this.orderbook?.close();
    await this.ownSource?.close();
  }
}
