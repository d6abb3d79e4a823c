import type { Instant } from "../../engine/time.ts";
import type { Price } from "../../engine/units.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import type { OutputFile } from "./output-file.ts";

export interface WriterOptions {
  readonly out: string;
  /** LOBSTER: the levels of the order book file. */
  readonly levels?: number;
  notice(text: string): void;
}

/** Writes events in one format. Each call gives events of one day, with those of a command together. */
export interface Writer {
  readonly files: readonly OutputFile[];
  /** What a file's records are called. */
  readonly recordNoun: string;
  /** Applies an earlier day's events without writing them, as their orders may still be open. */
  applyEarlier(events: readonly MarketEvent[]): void;
  write(events: readonly MarketEvent[]): void;
  writeIndex?(previousClose: Price, at: Instant): void;
  end?(): void;
}
