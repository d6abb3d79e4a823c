import { printable } from "../../core/platform/printable.ts";
import type { CommandFile } from "../../formats/index.ts";
import type { ReadOptions, ReadReporter } from "../../formats/input/reader.ts";
import { pluralize } from "../../formats/text/counts.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { EventTable } from "../output/event-table.ts";
import { Output } from "../output/terminal.ts";
import { OwnFills } from "./own-fills.ts";
import { type ProgressBar, readWithProgress } from "./progress.ts";

export interface ReportOptions extends ReadOptions {
  readonly json?: boolean;
  readonly explain?: boolean;
}

/** What `run` and `send` print: the events, and then a summary, which in JSON goes to standard error. */
class Report {
  readonly ownFills = new OwnFills();
  readonly output: Output;
  private readonly bar: ProgressBar;
  private readonly table: EventTable | null;
  private readonly findings: string[] = [];
  private readonly totals = { commands: 0, trades: 0, shares: 0, rejections: 0 };

  constructor(output: Output, bar: ProgressBar, { json, explain }: ReportOptions) {
    this.output = output;
    this.bar = bar;
    this.table = json ? null : new EventTable(explain);
  }

  add(commands: number, events: readonly MarketEvent[]): void {
    const { output, table, totals } = this;
    totals.commands += commands;
    for (const event of events) {
      this.ownFills.add(event);
      if (event.type === "rejected") totals.rejections += 1;
      if (event.type === "trade") {
        totals.trades += 1;
        totals.shares += event.quantity;
      }
      if (table === null) output.line(JSON.stringify(event));
      else for (const line of table.linesOf(event)) output.line(line);
    }
  }

  /** For the file's reader. Its notices are printed at once, and its findings with the summary. */
  get reporter(): ReadReporter {
    return { notice: this.bar.warn, finding: (text) => this.findings.push(text) };
  }

  summarize(): void {
    this.bar.stop();
    const findings = this.findings.concat(this.ownFills.summary());
    if (this.table === null) {
      for (const finding of findings) console.error(printable(finding));
      return;
    }
    const { commands, trades, shares, rejections } = this.totals;
    const traded = `${pluralize(trades, "trade")} of ${pluralize(shares, "share")}`;
    const totals = `${pluralize(commands, "command")}, ${traded}, ${pluralize(rejections, "rejection")}.`;
    for (const line of ["", totals, ...findings]) this.output.line(line);
  }
}

/** Opens a file and a report on it. What the report has gathered is printed even if `run` throws. */
export function withReport(
  path: string,
  options: ReportOptions,
  run: (file: CommandFile, report: Report) => Promise<void>,
): Promise<void> {
  const output = new Output(process.stdout);
  return readWithProgress(path, options, (file, bar) => run(file, new Report(output, bar, options))).finally(() =>
    output.flush(),
  );
}
