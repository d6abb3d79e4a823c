import { DEFAULT_DATE, Exchange } from "../../protocol/exchange.ts";
import { type ReportOptions, withReport } from "./report.ts";

export async function run(path: string, options: ReportOptions): Promise<void> {
  const date = options.date ?? DEFAULT_DATE;
  const exchange = new Exchange({ date });
  await withReport(path, options, async (file, report) => {
    const { output } = report;
    for await (const entries of file.read(date, report.reporter)) {
      for (const { command, isOwn } of entries) {
        if (isOwn) report.ownFills.watch(command);
        report.add(1, exchange.applyValid(command));
        if (output.isFull) await output.flush();
      }
      await output.flush();
      if (output.closed) return;
    }
    report.summarize();
  });
}
