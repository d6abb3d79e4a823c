// Reads a symbol's journal in order and without gaps, from the in-memory tail where it can.

import type { EngineEvent } from "../../engine/events.ts";
import type { Services } from "../services.ts";
import { sortable } from "../store/table.ts";
import { reportDamage } from "./damage.ts";
import { readEntry } from "./entry.ts";
import {
  EMPTY_HEAD,
  ENTRY_PREFIX,
  type EntryItem,
  entryKeyAfter,
  type Head,
  headOfItem,
  journalTable,
  type Position,
  START,
  UnreadableJournal,
} from "./layout.ts";
import { tailOf } from "./tail.ts";

/** One committed batch, as readers see it. */
export interface JournalEntry extends Position {
  readonly symbol: string;
  readonly firstSeq: number;
  readonly events: readonly EngineEvent[];
}

const PAST_ALL_ENTRIES = `${ENTRY_PREFIX}~`;
const MAX_ENTRIES_PER_PAGE = 200;

/** Where the symbol's journal ends now. */
export async function headOf(services: Services, symbol: string): Promise<Head> {
  const known = tailOf(services)?.last(symbol);
  if (known) return headOfItem(known);
  const attributes = ["number", "lastSeq", "alarm"];
  const query = { pk: symbol, prefix: ENTRY_PREFIX, descending: true, limit: 1, attributes };
  const [last] = (await journalTable<EntryItem>(services).page(query)).items;
  return last ? headOfItem(last) : EMPTY_HEAD;
}

/** Up to `limit` entries that hold events after `seq`, in order. The first is cut to start at `seq + 1`. */
export async function entriesAfter(
  services: Services,
  symbol: string,
  seq: number,
  limit = 100,
): Promise<JournalEntry[]> {
  const entries: JournalEntry[] = [];
  for await (const entry of followEntries(services, symbol, seq, limit)) {
    if (entries.push(entry) >= limit) break;
  }
  return entries;
}

/** The events after `seq`, in order and without gaps. Fewer than `limit` means that the journal ends there. */
export async function eventsAfter(
  services: Services,
  symbol: string,
  seq: number,
  limit = 1000,
): Promise<EngineEvent[]> {
  const events: EngineEvent[] = [];
  for await (const entry of followEntries(services, symbol, seq, limit)) {
    for (const event of entry.events.slice(0, limit - events.length)) events.push(event);
    if (events.length >= limit) break;
  }
  return events;
}

/** As `entriesAfter`, to the journal's end, with one entry unpacked at a time. */
export async function* followEntries(
  services: Services,
  symbol: string,
  seq: number,
  pageSize = MAX_ENTRIES_PER_PAGE,
): AsyncGenerator<JournalEntry> {
  let lastSeq = seq;
  for await (const item of itemsAround(services, symbol, seq, Math.min(pageSize, MAX_ENTRIES_PER_PAGE))) {
    if (item.lastSeq <= lastSeq) continue;
    const events = (await eventsOf(services, item)).slice(lastSeq + 1 - item.firstSeq);
    yield { symbol, number: item.number, firstSeq: lastSeq + 1, lastSeq: item.lastSeq, events };
    lastSeq = item.lastSeq;
  }
}

/** The stored entries after `position`, without gaps. If there are none, it costs one call to the store. */
export function itemsAfter(services: Services, symbol: string, position: Position): AsyncGenerator<EntryItem> {
  const isInTail = tailOf(services)?.after(symbol, position) !== undefined;
  return isInTail ? tailItemsAfter(services, symbol, position) : storedItemsAfter(services, symbol, position);
}

/** The tail may evict entries during the iteration, which then continues from the store. */
async function* tailItemsAfter(services: Services, symbol: string, start: Position): AsyncGenerator<EntryItem> {
  for (let position = start; ; ) {
    const next = tailOf(services)?.after(symbol, position);
    if (next === null) return;
    if (next === undefined) return yield* storedItemsAfter(services, symbol, position);
    yield next;
    position = next;
  }
}

function storedItemsAfter(services: Services, symbol: string, position: Position): AsyncGenerator<EntryItem> {
  const between = [entryKeyAfter(symbol, position).sk, PAST_ALL_ENTRIES] as const;
  return withoutGaps(services, position, journalTable<EntryItem>(services).query({ pk: symbol, between }));
}

/**
 * Like `itemsAfter`, for a reader that expects at most one entry. Its key is known, and a get is cheaper than a query.
 */
export function pollItemsAfter(services: Services, symbol: string, position: Position): AsyncGenerator<EntryItem> {
  return services.soleWriter ? itemsAfter(services, symbol, position) : itemsFromKey(services, symbol, position);
}

async function* itemsFromKey(services: Services, symbol: string, position: Position): AsyncGenerator<EntryItem> {
  const next = await journalTable<EntryItem>(services).get(entryKeyAfter(symbol, position));
  if (!next) return;
  yield next;
  yield* itemsAfter(services, symbol, next);
}

/** The entry that must follow `position`. */
export async function itemAfter(services: Services, symbol: string, position: Position): Promise<EntryItem> {
  const key = entryKeyAfter(symbol, position);
  const item = tailOf(services)?.after(symbol, position) ?? (await journalTable<EntryItem>(services).get(key));
  if (!item) throw reportDamage(services, new UnreadableJournal(key, "the entry is missing"));
  return item;
}

/** The stored entries from the one that holds `seq + 1`. It takes a second call unless that one starts there. */
async function* itemsAround(services: Services, symbol: string, seq: number, limit: number): AsyncGenerator<EntryItem> {
  const inTail = tailOf(services)?.around(symbol, seq);
  if (inTail) return yield* itemsAfter(services, symbol, inTail);
  const table = journalTable<EntryItem>(services);
  const boundary = ENTRY_PREFIX + sortable(seq + 1);
  const later = table.query({ pk: symbol, between: [boundary, PAST_ALL_ENTRIES], limit });
  const first: EntryItem | undefined = (await later.next()).value;
  if (first?.firstSeq === seq + 1) {
    yield first;
    yield* withoutGaps(services, first, later);
    return;
  }
  const [containing] = (await table.page({ pk: symbol, between: [ENTRY_PREFIX, boundary], descending: true, limit: 1 }))
    .items;
  if (containing) yield containing;
  if (!first) return;
  yield* withoutGaps(services, containing ?? START, [first]);
  yield* withoutGaps(services, first, later);
}

/** A query is not isolated: it can miss an entry that is being written and still return the next. This fetches it. */
async function* withoutGaps(
  services: Services,
  start: Position,
  items: AsyncIterable<EntryItem> | Iterable<EntryItem>,
): AsyncGenerator<EntryItem> {
  let position = start;
  for await (const item of items) {
    while (position.number + 1 < item.number) {
      const missed = await itemAfter(services, item.pk, position);
      yield missed;
      position = missed;
    }
    yield item;
    position = item;
  }
}

/** A reader pages through a large cross in many calls. This caches its unpacked events while memory allows. */
const lastChunked = new WeakMap<Services, { digest: string; events: WeakRef<readonly EngineEvent[]> }>();

async function eventsOf(services: Services, item: EntryItem): Promise<readonly EngineEvent[]> {
  const last = lastChunked.get(services);
  const cached = last?.digest === item.digest ? last.events.deref() : undefined;
  if (cached) return cached;
  const { events } = await readEntry(services, item, "events");
  if (item.chunks) lastChunked.set(services, { digest: item.digest, events: new WeakRef(events) });
  return events;
}
