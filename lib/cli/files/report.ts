import { printable } from "../../core/platform/printable.ts";
import { pluralize } from "../../formats/text/counts.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { EventTable } from "../output/event-table.ts";
import type { Output } from "../output/terminal.ts";
import { OwnFills } from "../own-fills.ts";

export interface ReportOptions {
  readonly json?: boolean;
  readonly explain?: boolean;
}

/** What `run` and `send` print: the events, and then a summary, which in JSON goes to standard error. */
export class Report {
  readonly ownFills = new OwnFills();
  private readonly output: Output;
  private readonly table: EventTable | null;
  private readonly findings: string[] = [];
  private readonly totals = { commands: 0, trades: 0, shares: 0, rejections: 0 };

  constructor(output: Output, { json, explain }: ReportOptions) {
    this.output = output;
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

  addFinding(text: string): void {
    this.findings.push(text);
  }

  summarize(): void {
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
