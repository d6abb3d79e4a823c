// Looks up the entry, the event or the command's events at a given `seq`.

import type { EngineEvent } from "../../engine/events.ts";
import type { Services } from "../services.ts";
import { sortable } from "../store/table.ts";
import { commandStepsOf, readEntry } from "./entry.ts";
import { ENTRY_PREFIX, type EntryItem, journalTable } from "./layout.ts";

export async function entryAt(services: Services, symbol: string, seq: number): Promise<EntryItem | undefined> {
  const between = [ENTRY_PREFIX, ENTRY_PREFIX + sortable(seq + 1)] as const;
  const [item] = (await journalTable<EntryItem>(services).page({ pk: symbol, between, descending: true, limit: 1 }))
    .items;
  return item;
}

export async function eventAt(services: Services, symbol: string, seq: number): Promise<EngineEvent | undefined> {
  const item = await entryAt(services, symbol, seq);
  return item && (await readEntry(services, item, "events")).events[seq - item.firstSeq];
}

/** All the events of the command that caused event `seq`. Empty if no command did. */
export async function eventsOfCommandAt(services: Services, symbol: string, seq: number): Promise<EngineEvent[]> {
  const item = await entryAt(services, symbol, seq);
  if (item === undefined) return [];
  const { outcomes, events } = await readEntry(services, item, "outcomes", "events");
  const wanted = seq - item.firstSeq;
  let end = 0;
  for (const { timed, own } of commandStepsOf(outcomes)) {
    end += timed + own;
    if (wanted < end) return wanted < end - own ? [] : events.slice(end - own, end);
  }
  return [];
}
