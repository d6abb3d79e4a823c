import { formatDay, type Instant, isBefore } from "../engine/time.ts";
import type { Batches } from "./input/reader.ts";
import { formatCommandInstant, type TimedEntry } from "./input/time-resolver.ts";

/** Opens the user's file once the other has shown its first entry, and its date if it has one. */
export type OpenOwnFile = (first: TimedEntry | undefined, date: string | undefined) => Batches<TimedEntry>;

async function* ownEntries(batches: Batches<TimedEntry>): AsyncGenerator<TimedEntry, undefined> {
  for await (const entries of batches) for (const entry of entries) yield { ...entry, isOwn: true };
}

/** Each time gets its date, because the previous command may come from the other file. */
function withFullDate(entry: TimedEntry, at: Instant | undefined = entry.at): TimedEntry {
  return at === undefined ? entry : { ...entry, at, command: { ...entry.command, at: formatCommandInstant(at) } };
}

/** Merges two files by time. At the same time, the user's own command goes second. */
export async function* mergeByTime(history: Batches<TimedEntry>, open: OpenOwnFile): Batches<TimedEntry> {
  let own: AsyncGenerator<TimedEntry, undefined> | undefined;
  let next: TimedEntry | undefined;
  let isAtTop = true;
  for await (const entries of history) {
    let batch: TimedEntry[] = [];
    for (const entry of entries) {
      const { at } = entry;
      if (own === undefined) {
        own = ownEntries(open(entry, at && formatDay(at.day)));
        next = (await own.next()).value;
      }
      isAtTop &&= entry.command.type === "list";
      if (isAtTop) {
        // A symbol must have its terms before the user's first order, however early that is.
        batch.push(withFullDate(entry, at && next?.at && isBefore(next.at, at) ? next.at : at));
        continue;
      }
      while (next !== undefined && at !== undefined && (next.at === undefined || isBefore(next.at, at))) {
        yield [...batch, withFullDate(next)];
        batch = [];
        next = (await own.next()).value;
      }
      batch.push(withFullDate(entry));
    }
    yield batch;
  }
  if (next !== undefined) yield [withFullDate(next)];
  for await (const entry of own ?? ownEntries(open(undefined, undefined))) yield [withFullDate(entry)];
}
