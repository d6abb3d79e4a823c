import type { Edition } from "../../engine/index.ts";
import type { ReadOptions } from "../../formats/input/reader.ts";
import { DEFAULT_DATE } from "../../protocol/exchange.ts";
import { Comparison } from "../../research/compare/comparison.ts";
import { Output } from "../output/terminal.ts";
import { comparisonLines } from "./comparison-table.ts";
import { readWithProgress } from "./progress.ts";

export interface CompareOptions extends ReadOptions {
  readonly rulebooks: readonly Edition[];
  readonly limit: number;
  readonly json?: boolean;
}

export async function compare(path: string, options: CompareOptions): Promise<void> {
  const date = options.date ?? DEFAULT_DATE;
  const comparison = new Comparison(options.rulebooks, date);
  await readWithProgress(path, options, async (file, bar) => {
    for await (const entries of file.read(date, { notice: bar.warn, finding() {} })) {
      for (const { command } of entries) comparison.apply(command);
    }
  });
  const differences = comparison.finish();
  const output = new Output(process.stdout);
  for (const line of options.json ? [JSON.stringify(differences)] : comparisonLines(differences, options.limit))
    output.line(line);
  await output.flush();
}
