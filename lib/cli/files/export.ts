import { stat } from "node:fs/promises";
import { printable, warn } from "../../core/platform/printable.ts";
import { DAY, type Day, earliest, formatDay, type Instant } from "../../engine/time.ts";
import { Export } from "../../formats/export/index.ts";
import { mergedEvents } from "../../formats/export/journals.ts";
import { EXPORT_FORMATS, type ExportFormatName } from "../../formats/export/table.ts";
import type { ReadOptions } from "../../formats/input/reader.ts";
import { parseSymbolList } from "../../formats/input/symbol-filter.ts";
import { parseDay, parseInstant } from "../../protocol/eastern.ts";
import { DEFAULT_DATE, DEFAULT_TIME, Exchange } from "../../protocol/exchange.ts";
import { applyMarketWide, EMPTY_MARKET_WIDE } from "../../protocol/market-wide.ts";
import type { RemoteOptions } from "../remote/connection.ts";
import { OwnFills } from "./own-fills.ts";
import { readWithProgress } from "./progress.ts";

export interface ExportFlags {
  readonly out?: string;
  readonly day?: string;
  readonly levels?: number;
  readonly symbols?: string;
}

function targetOf(format: ExportFormatName, { out, day, levels }: ExportFlags) {
  if (out === undefined) throw new Error("an export needs --out, the file to write");
  if (levels !== undefined && format !== "lobster") throw new Error("--levels goes only with a LOBSTER export");
  return { out, day, levels };
}

async function refuseToOverwrite(out: string, inputs: readonly (string | undefined)[]): Promise<void> {
  const [target, ...sources] = await Promise.all([out, ...inputs].map((path) => stat(path ?? "").catch(() => null)));
  if (target?.isFile() && sources.some((source) => source?.ino === target.ino && source.dev === target.dev)) {
    throw new Error(`the export would overwrite ${out}, which is being read: choose another --out`);
  }
}

/** On standard error, as the export may be on standard output. */
function summarize(lines: readonly string[]): void {
  for (const line of lines) console.error(printable(line));
}

/** `crossbook run --export` */
export async function exportFile(path: string, format: ExportFormatName, options: ReadOptions & ExportFlags) {
  const flags = targetOf(format, options);
  const outputs = [flags.out];
  if (format === "lobster") outputs.push((await import("../../formats/export/lobster.ts")).orderBookPath(flags.out));
  for (const out of outputs) await refuseToOverwrite(out, [path, options.orderbook, options.merge]);
  const date = options.date ?? DEFAULT_DATE;
  const [exchange, ownFills, findings] = [new Exchange({ date }), new OwnFills(), [] as string[]];
  await readWithProgress(path, options, async (file, bar) => {
    const addEvents = async (target: Export): Promise<void> => {
      let now = parseInstant(DEFAULT_TIME, parseDay(date) as Day) as Instant;
      let marketWide = EMPTY_MARKET_WIDE;
      for await (const entries of file.read(date, { notice: bar.warn, finding: (text) => findings.push(text) })) {
        for (const { command, isOwn, at } of entries) {
          now = at ?? now;
          if (command.type === "index") {
            await target.add(exchange.applyValid({ type: "tick", at: command.at }));
            marketWide = applyMarketWide(marketWide, command, now).state;
            if (marketWide.index !== null) target.addIndex(marketWide.index.previousClose, now);
          }
          if (isOwn) ownFills.watch(command);
          const events = exchange.applyValid(command);
          for (const event of events) ownFills.add(event);
          await target.add(events);
        }
      }
    };
    const summary = await Export.write(format, { ...flags, notice: bar.warn }, addEvents);
    bar.stop();
    summarize([...findings, ...ownFills.summary(), ...summary]);
  });
}

/** `crossbook export`. A day in progress is exported up to the venue's time when the export began. */
export async function exportVenue(format: ExportFormatName, options: RemoteOptions & ExportFlags): Promise<void> {
  const flags = targetOf(format, options);
  const client = (await import("../remote/connection.ts")).clientOf(options);
  if (EXPORT_FORMATS[format].needsBook) {
    const hasKey = options.key !== undefined || options.as !== undefined;
    if (!hasKey || (await client.me()).role !== "operator") {
      throw new Error(`an export as ${format} needs the operator's key: only it can read the book's events`);
    }
  }
  const now = parseInstant((await client.clock()).now, 0) as Instant;
  const day = flags.day ?? formatDay(now.day);
  const until = earliest(now, { day: parseDay(day) as Day, nanos: DAY - 1 }) as Instant;
  const listed = new Set((await client.symbols()).map(({ symbol }) => symbol));
  const symbols = options.symbols === undefined ? listed : parseSymbolList(options.symbols);
  for (const symbol of symbols) if (!listed.has(symbol)) throw new Error(`the venue does not list ${symbol}`);
  const addEvents = async (target: Export): Promise<void> => {
    for await (const events of mergedEvents(client, symbols, until)) await target.add(events);
  };
  summarize(await Export.write(format, { ...flags, day, notice: warn }, addEvents));
}
