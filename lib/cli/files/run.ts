import { CommandFile } from "../../formats/index.ts";
import type { ReadOptions } from "../../formats/input/reader.ts";
import { DEFAULT_DATE, Exchange } from "../../protocol/exchange.ts";
import { Output } from "../output/terminal.ts";
import { ProgressBar } from "./progress.ts";
import { Report, type ReportOptions } from "./report.ts";

export interface RunOptions extends ReadOptions, ReportOptions {}

export async function run(path: string, options: RunOptions): Promise<void> {
  const date = options.date ?? DEFAULT_DATE;
  const exchange = new Exchange({ date });
  const output = new Output(process.stdout);
  const report = new Report(output, options);
  const file = await CommandFile.open(path, options);
  const bar = new ProgressBar(file);
  try {
    for await (const entries of file.read(date, { notice: bar.warn, finding: (text) => report.addFinding(text) })) {
      for (const { command, isOwn } of entries) {
        if (isOwn) report.ownFills.watch(command);
        report.add(1, exchange.applyValid(command));
        if (output.isFull) await output.flush();
      }
      await output.flush();
      if (output.closed) return;
    }
    bar.stop();
    report.summarize();
  } finally {
    bar.stop();
    await file.close();
    await output.flush();
  }
}
