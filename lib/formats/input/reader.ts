// The interface that each input format's reader implements.

import type { Command } from "../../protocol/commands.ts";
import type { Source } from "./source.ts";

export interface ReadOptions {
  readonly format?: string;
  readonly date?: string;
  readonly encoding?: string;
  readonly orderbook?: string;
  /** A file of the user's own commands, to merge in by time. */
  readonly merge?: string;
  readonly symbol?: string;
  /** The symbols to take from the file, with commas between. */
  readonly symbols?: string;
}

export interface ReadReporter {
  /** A warning that part of the file was read differently from what its author may expect. */
  notice(text: string): void;
  /** A result of reading the whole file, for the summary. */
  finding(text: string): void;
}

export interface ReadContext extends Omit<ReadOptions, "orderbook">, ReadReporter {
  readonly source: Source;
  readonly orderbook: Source | undefined;
  /** The date where neither the options nor the file give one. */
  readonly defaultDate: string;
}

/** A valid command, and the line that it comes from. */
export interface Entry {
  readonly line: number;
  readonly command: Command;
  /** Whether it comes from the merged file. */
  readonly isOwn?: boolean;
  /** In a replay, the id of the resting order that this one executed at Nasdaq. */
  readonly executes?: string;
}

/**
 * A file arrives in batches, so that there is one `await` for each batch and not for each item. A batch is parsed as
 * it is iterated, and must be consumed before the next is requested.
 */
export type Batches<T> = AsyncIterable<Iterable<T>>;

export type Reader = (context: ReadContext) => Batches<Entry>;
