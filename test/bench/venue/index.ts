import { bundleRows } from "./bundles.ts";
import { countTables } from "./counts.ts";
import { inNewFolder, table } from "./figures.ts";
import { manySymbolsRows } from "./many-symbols.ts";
import { throughputRows } from "./throughput.ts";

// Each part gives lines of Markdown.

export async function benchThroughput(): Promise<string[]> {
  return table(["Measure", "Venue", "Against", "Ratio", "With views caught up"], await throughputRows(process.cwd()));
}

/** `BASELINE` names the folder of another release, built. */
export async function benchManySymbols(): Promise<string[]> {
  const rows = await manySymbolsRows(process.cwd(), process.env.BASELINE);
  return table(["5,000 symbols listed, 1,000 trading", "Venue", "Baseline", "Ratio"], rows);
}

export async function benchCloud(): Promise<string[]> {
  return [...(await countTables()), ...table(["Bundle", "Size", "Gzipped", "Start-up"], await inNewFolder(bundleRows))];
}
