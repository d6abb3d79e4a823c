import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type Day, formatDay } from "../../engine/time.ts";
import type { DirectoryTerms } from "../../formats/itch/codes.ts";
import type { SavedTranslator } from "../../formats/itch/translator.ts";
import { parseDay } from "../../protocol/eastern.ts";
import { SessionLog } from "../log/index.ts";
import type { SequencedMessages } from "../soup/index.ts";
import type { Cursors } from "./journal-reader.ts";

const FORMAT = 1;
const FILE_NAME = /^(\d{4}-\d{2}-\d{2})\.log$/;

export interface Checkpoint {
  readonly cursors: Cursors;
  readonly translator: SavedTranslator;
}

/** What a record's messages were made from. It is stored, and replayed after a restart. */
export type RecordOrigin =
  | { readonly kind: "events"; readonly through: Cursors }
  | { readonly kind: "listings"; readonly listings: readonly DirectoryTerms[] }
  | { readonly kind: "end"; readonly nextDay: Day };

type RecordData = RecordOrigin | ({ readonly kind: "checkpoint"; readonly format: number } & Checkpoint);

interface MessageBatch {
  readonly first: number;
  readonly messages: readonly Buffer[];
}

/** One day's session: its messages, and the checkpoints needed to resume after the last of them. */
export class DayLog implements SequencedMessages {
  readonly day: Day;
  /** The date, which has a session's ten characters. */
  readonly name: string;
  private readonly log: SessionLog<RecordData>;
  private latest: MessageBatch;

  constructor(folder: string, day: Day) {
    this.day = day;
    this.name = formatDay(day);
    this.log = new SessionLog(pathOf(folder, day));
    this.latest = { first: this.log.count + 1, messages: [] };
  }

  /** The newest day that has a checkpoint. One without was cut short before anyone saw a message of it. */
  static latestIn(folder: string): DayLog | undefined {
    for (const day of daysIn(folder).reverse()) {
      const log = new DayLog(folder, day);
      if (log.hasCheckpoint()) return log;
      log.close();
      rmSync(pathOf(folder, day));
    }
    return undefined;
  }

  static removeBefore(folder: string, firstKept: Day): void {
    for (const day of daysIn(folder)) if (day < firstKept) rmSync(pathOf(folder, day));
  }

  get count(): number {
    return this.log.count;
  }

  /** A reader that keeps up is served from memory. */
  read(from: number, limit: number): readonly Buffer[] {
    const { first, messages } = this.latest;
    return from >= first ? messages.slice(from - first, from - first + limit) : this.log.read(from, limit);
  }

  onAppend(listener: () => void): () => void {
    return this.log.onAppend(listener);
  }

  append(messages: readonly Buffer[], origin?: RecordOrigin): void {
    const first = this.log.append(messages, origin);
    if (messages.length > 0) this.latest = { first, messages };
  }

  /** Writes the day's first records. If that fails, none of them stays. */
  writeOpening(runs: readonly (readonly Buffer[])[], checkpoint: Checkpoint): void {
    try {
      for (const messages of runs) this.append(messages);
      this.checkpoint(checkpoint);
    } catch (error) {
      this.log.reset();
      this.latest = { first: 1, messages: [] };
      throw error;
    }
  }

  checkpoint(checkpoint: Checkpoint): void {
    this.log.append([], { kind: "checkpoint", format: FORMAT, ...checkpoint });
  }

  /** The last checkpoint, and the origins of the records since. Undefined if the day has not begun. */
  recoveryPoint(): { checkpoint: Checkpoint; origins: RecordOrigin[] } | undefined {
    let recoveryPoint: ReturnType<DayLog["recoveryPoint"]>;
    for (const { data } of this.log.records()) {
      if (data?.kind === "checkpoint") recoveryPoint = { checkpoint: data, origins: [] };
      else if (data !== undefined) recoveryPoint?.origins.push(data);
    }
    return recoveryPoint;
  }

  close(): void {
    this.log.close();
  }

  private hasCheckpoint(): boolean {
    for (const { data } of this.log.records()) {
      if (data?.kind !== "checkpoint") continue;
      if (data.format === FORMAT) return true;
      this.close();
      throw new Error(`${this.log.path} has ITCH format ${data.format}, and this release reads ${FORMAT}`);
    }
    return false;
  }
}

function pathOf(folder: string, day: Day): string {
  return join(folder, `${formatDay(day)}.log`);
}

/** Oldest first. */
function daysIn(folder: string): Day[] {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return readdirSync(folder)
    .sort()
    .flatMap((name) => parseDay(FILE_NAME.exec(name)?.[1] ?? "") ?? []);
}
