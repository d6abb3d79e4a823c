import { formatDay, type Instant } from "../../engine/time.ts";
import type { Price } from "../../engine/units.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { pluralize } from "../text/counts.ts";
import { EXPORT_FORMATS, type ExportFormatName } from "./table.ts";
import type { Writer, WriterOptions } from "./writer.ts";

interface ExportOptions extends WriterOptions {
  /** By default every day in CSV, and the first in a format without dates. */
  readonly day?: string;
}

function dateOfEvent({ time }: MarketEvent): string {
  return time.slice(0, 10);
}

/** Writes events to the files of one export format. */
export class Export {
  private readonly writer: Writer;
  private readonly options: ExportOptions;
  private readonly isDated: boolean;
  private day: string | undefined;
  private hasEvents = false;
  private laterDay: string | undefined;
  private indexClose: Price | undefined;

  private constructor(writer: Writer, isDated: boolean, options: ExportOptions) {
    this.writer = writer;
    this.isDated = isDated;
    this.options = options;
    this.day = options.day;
  }

  /** Gives `fill` an export to add to, and says what was written. If anything fails, no file is left. */
  static async write(
    format: ExportFormatName,
    options: ExportOptions,
    fill: (target: Export) => Promise<void>,
  ): Promise<string[]> {
    const { open, isDated } = EXPORT_FORMATS[format];
    const writer = await open(options);
    try {
      const target = new Export(writer, isDated, options);
      await fill(target);
      await target.close();
    } catch (error) {
      for (const file of writer.files) await file.discard();
      throw error;
    }
    return writer.files.map(({ records, path }) => `Wrote ${pluralize(records, writer.recordNoun)} to ${path}.`);
  }

  /** Events come in the order of their times, with those of one command together. */
  async add(events: readonly MarketEvent[]): Promise<void> {
    const { writer } = this;
    if (!this.isDated && events[0] !== undefined) this.day ??= dateOfEvent(events[0]);
    const { day } = this;
    const ofDay = day === undefined ? events : events.filter((event) => dateOfEvent(event) === day);
    if (day !== undefined && ofDay.length < events.length) {
      if (!this.hasEvents) writer.applyEarlier(events.filter((event) => dateOfEvent(event) < day));
      this.laterDay ??= events.map(dateOfEvent).find((date) => date > day);
    }
    if (ofDay.length === 0) return;
    this.hasEvents = true;
    writer.write(ofDay);
    for (const file of writer.files) if (file.isFull) await file.flush();
  }

  /** The close from which the day's market-wide declines are measured. */
  addIndex(previousClose: Price, at: Instant): void {
    if (!this.isDated) this.day ??= formatDay(at.day);
    if (formatDay(at.day) !== this.day || previousClose === this.indexClose) return;
    this.indexClose = previousClose;
    this.writer.writeIndex?.(previousClose, at);
  }

  private async close(): Promise<void> {
    const { writer, options, day, laterDay } = this;
    if (!this.hasEvents) throw new Error(`there are no events${day === undefined ? "" : ` on ${day}`} to export`);
    if (laterDay !== undefined && options.day === undefined) {
      options.notice(`the export holds ${day} alone: for a later day, such as ${laterDay}, give --day`);
    }
    writer.end?.();
    for (const file of writer.files) await file.close();
  }
}
