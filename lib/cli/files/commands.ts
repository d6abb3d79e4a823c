// Declares the commands that read or write a file of commands or events: run, compare, send and export.

import { Argument, type Command, InvalidArgumentError, Option } from "commander";
import { EDITIONS } from "../../engine/commands.ts";
import { EXPORT_FORMATS } from "../../formats/export/table.ts";
import { FORMAT_NAMES } from "../../formats/table.ts";
import { parseDay } from "../../protocol/eastern.ts";
import { withVenueOptions } from "../options/venue-options.ts";

function parseDate(text: string): string {
  if (parseDay(text) === undefined) throw new InvalidArgumentError("It must be a date such as 2026-03-02.");
  return text;
}

function parseLevels(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > 200)
    throw new InvalidArgumentError("It must be from 1 to 200.");
  return Number(text);
}

function parseEditions(text: string): string[] {
  const names = text.split(",").map((name) => name.trim());
  const unknown = names.find((name) => !EDITIONS.some((edition) => edition === name));
  if (unknown !== undefined) throw new InvalidArgumentError(`"${unknown}" is not one of ${EDITIONS.join(", ")}.`);
  if (new Set(names).size < Math.max(2, names.length))
    throw new InvalidArgumentError("It must name two editions or more, each once.");
  return names;
}

function parseRowLimit(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number, at least 1.");
  return Number(text);
}

function withExportOptions(command: Command, defaultDay: string): Command {
  return command
    .option("--out <file>", "where to export; a name that ends in .gz is gzipped, and - is standard output")
    .option("--day <YYYY-MM-DD>", `the day to export (default: ${defaultDay})`, parseDate)
    .option("--levels <count>", "LOBSTER: the levels of the exported order book file (default: 10)", parseLevels);
}

export function withReadOptions(command: Command, defaultDate: string): Command {
  return command
    .argument("<file>", "JSON Lines, CSV, LOBSTER messages or ITCH 5.0, plain or gzipped; - is standard input")
    .option("--date <YYYY-MM-DD>", `the date of times that name none (default: ${defaultDate})`, parseDate)
    .addOption(new Option("--format <format>", "the format, where the name does not tell").choices(FORMAT_NAMES))
    .option("--encoding <name>", "the code page of a file that is not Unicode, such as windows-1252")
    .option("--orderbook <file>", "LOBSTER: the order book file that goes with the messages")
    .option("--symbols <A,B>", "the symbols to take from the file (default: all)")
    .option("--symbol <symbol>", "the symbol of a LOBSTER file, or of CSV rows that name none");
}

function withFileOptions(command: Command, defaultDate: string): Command {
  return withReadOptions(command, defaultDate)
    .option("--json", "print one event a line and nothing else")
    .option("--explain", "show how each cross finds its price")
    .option("--merge <file>", "your own orders, to merge in by time; the summary says how they filled");
}

export function addRun(program: Command): void {
  const command = program.command("run").description("run a file of commands through the engine");
  const exportOption = new Option("--export <format>", "write the day to --out, and print no events");
  withFileOptions(command, "2026-03-02").addOption(
    exportOption.choices(Object.keys(EXPORT_FORMATS)).conflicts(["json", "explain"]),
  );
  withExportOptions(command, "the first, or all in CSV").action(async (path, options) => {
    if (options.export !== undefined) return (await import("./export.ts")).exportFile(path, options.export, options);
    const exportFlag = ["out", "day", "levels"].find((name) => name in options);
    if (exportFlag !== undefined) throw new Error(`--${exportFlag} goes only with --export`);
    return (await import("./run.ts")).run(path, options);
  });
}

export function addCompare(program: Command): void {
  const command = program
    .command("compare")
    .description("run a file under several editions, and show where the results differ and by which rule")
    .addOption(
      new Option("--rulebooks <A,B>", `the editions, of ${EDITIONS.join(", ")}`)
        .argParser(parseEditions)
        .default(["2004", "2006", "2020"], "2004,2006,2020"),
    );
  withReadOptions(command, "2026-03-02")
    .option("--merge <file>", "your own orders, to merge in by time")
    .option("--limit <rows>", "the most rows of each kind in the table", parseRowLimit, 40)
    .option("--json", "print every difference, as one JSON object")
    .action(async (path, options) => (await import("./compare.ts")).compare(path, options));
}

export async function addExport(program: Command): Promise<void> {
  const { remoteCommand } = await import("../remote/connection.ts");
  const command = remoteCommand(program, "export", "write a running venue's day to a file")
    .addArgument(new Argument("<format>").choices(Object.keys(EXPORT_FORMATS)))
    .option("--symbols <A,B>", "the symbols to export (default: all)");
  withExportOptions(command, "the venue's today").action(async (format, options) =>
    (await import("./export.ts")).exportVenue(format, options),
  );
}

export function addSend(program: Command): void {
  const command = program.command("send").description("send a file of commands to a running venue");
  withVenueOptions(command, "an operator's key");
  withFileOptions(command, "the venue's").action(async (path, options) =>
    (await import("./send.ts")).send(path, options),
  );
}
