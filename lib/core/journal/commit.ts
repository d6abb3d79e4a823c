import type { Services } from "../services.ts";
import { IF_ABSENT } from "../store/table.ts";
import { advancePastEntry, type JournaledBook } from "./book.ts";
import { type EntryContent, entryText } from "./entry.ts";
import { type Alarm, type EntryItem, entryKeyAfter, journalTable } from "./layout.ts";
import { pack } from "./packing.ts";
import { tailOf } from "./tail.ts";

/** Another matcher has written the entry that this one meant to write. */
export class WriteConflict extends Error {
  override readonly name = "Overtaken";

  constructor(symbol: string, number: number) {
    super(`Another matcher has written entry ${number} of ${symbol}`);
  }
}

/** Appends an entry with one conditional put, and moves the book's head past it. */
export async function commit(
  services: Services,
  book: JournaledBook,
  content: EntryContent,
  alarm: Alarm | null,
): Promise<void> {
  const { symbol, head: before } = book;
  const head = { number: before.number + 1, lastSeq: before.lastSeq + content.events.length, alarm };
  if (head.lastSeq !== book.engine.seq) {
    throw new Error(`The events of ${symbol} end at ${head.lastSeq}, but its engine is at ${book.engine.seq}`);
  }
  const header = {
    ...entryKeyAfter(symbol, before),
    ...head,
    firstSeq: before.lastSeq + 1,
    tickets: content.outcomes.flatMap((outcome) => (outcome.kind === "unreadable" ? [] : outcome.ticket)),
    previous: book.digest,
  };
  const item: EntryItem = await pack(services, header, entryText(content));
  await putOnce(services, item);
  tailOf(services)?.add(item, content);
  advancePastEntry(book, item, content.effect);
}

/**
 * A put can succeed but report a failure, and the SDK's retry then fails the condition. The stored digest shows whether
 * the entry is ours.
 */
async function putOnce(services: Services, item: EntryItem): Promise<void> {
  const table = journalTable<EntryItem>(services);
  let failure: unknown;
  try {
    if (await table.put(item, IF_ABSENT)) return;
  } catch (error) {
    failure = error;
  }
  const stored = await table.get(item);
  if (stored?.digest === item.digest) return;
  throw stored === undefined && failure !== undefined ? failure : new WriteConflict(item.pk, item.number);
}
