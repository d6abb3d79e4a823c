import { type Day, formatDay, formatTimeOfDay, type Instant, isBefore, SECOND } from "../../engine/time.ts";
import { parseDay, parseInstant } from "../../protocol/eastern.ts";
import { pluralize } from "../text/counts.ts";
import { formatLocation } from "./errors.ts";
import type { Entry, ReadReporter } from "./reader.ts";

export interface TimedEntry extends Entry {
  /** The command's `at` with its date, if it has an `at`. */
  readonly at: Instant | undefined;
}

/** `09:30:00`, or `09:30:00.25` */
export function formatCommandTime(nanos: number): string {
  const fraction = String(SECOND + (nanos % SECOND)).slice(1);
  return `${formatTimeOfDay(nanos)}.${fraction}`.replace(/\.?0*$/, "");
}

/** As a command's `at`. */
export function formatCommandInstant({ day, nanos }: Instant): string {
  return `${formatDay(day)} ${formatCommandTime(nanos)}`;
}

/** Gives each time in a file its date, and reports where the times run backwards. */
export class TimeResolver {
  private readonly file: string;
  private readonly reporter: ReadReporter;
  private day: Day;
  private latest: Instant | undefined;
  private backwardsCount = 0;
  /** Listings at the top of a file that have no time. They take the time of the command after them. */
  private untimedListings: Entry[] | null = [];

  constructor(file: string, date: string, reporter: ReadReporter) {
    this.file = file;
    this.reporter = reporter;
    this.day = parseDay(date) as Day;
  }

  *resolve(entries: Iterable<Entry>): Iterable<TimedEntry> {
    for (const entry of entries) {
      const { type, at } = entry.command;
      if (this.untimedListings !== null) {
        if (type === "list" && at === undefined) {
          this.untimedListings.push(entry);
          continue;
        }
        yield* this.flushListings(at);
      }
      yield this.resolveEntry(entry);
    }
  }

  *end(): Iterable<TimedEntry> {
    if (this.untimedListings?.length === 0) this.reporter.notice(`${this.file} holds no commands`);
    yield* this.flushListings(undefined);
    if (this.backwardsCount < 2) return;
    this.reporter.notice(
      `${this.file}: in all, ${pluralize(this.backwardsCount, "command")} had a time that was already past`,
    );
  }

  private *flushListings(at: string | undefined): Iterable<TimedEntry> {
    const untimedListings = this.untimedListings ?? [];
    this.untimedListings = null;
    for (const { line, command } of untimedListings) yield this.resolveEntry({ line, command: { ...command, at } });
  }

  private resolveEntry({ line, command, executes }: Entry): TimedEntry {
    const at = command.at === undefined ? undefined : parseInstant(command.at, this.day);
    if (at === undefined) return { line, command, at };
    this.day = at.day;
    if (this.latest === undefined || !isBefore(at, this.latest)) this.latest = at;
    else if (++this.backwardsCount === 1) {
      const times = `at is ${formatCommandInstant(at)}, but the file has already reached ${formatCommandInstant(this.latest)}`;
      this.reporter.notice(
        `${formatLocation(this.file, line)}: ${times}; time does not run backwards, so it happens late`,
      );
    }
    return { line, command, at, executes };
  }
}
