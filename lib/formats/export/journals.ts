// Reads several symbols' journals as one stream of events in time order.

import { compareInstants, type Instant, isBefore } from "../../engine/time.ts";
import { parseInstant } from "../../protocol/eastern.ts";
import type { MarketEvent } from "../../protocol/events.ts";

interface Journals {
  eventsAfter(symbol: string, seq: number): Promise<MarketEvent[]>;
}

/** All of one symbol's events at one instant. */
interface EventGroup {
  readonly at: Instant;
  readonly events: MarketEvent[];
}

async function* eventGroups(journals: Journals, symbol: string, until: Instant): AsyncGenerator<EventGroup, undefined> {
  let group: EventGroup | undefined;
  let page = await journals.eventsAfter(symbol, 0);
  while (page.length > 0) {
    for (const event of page) {
      if (group?.events[0]?.time === event.time) group.events.push(event);
      else {
        if (group !== undefined) yield group;
        group = { at: parseInstant(event.time, 0) as Instant, events: [event] };
        if (isBefore(until, group.at)) return;
      }
    }
    page = await journals.eventsAfter(symbol, (page.at(-1) as MarketEvent).seq);
  }
  if (group !== undefined) yield group;
}

/** The symbols' events through `until`, merged by time. It holds one page of each. */
export async function* mergedEvents(
  journals: Journals,
  symbols: Iterable<string>,
  until: Instant,
): AsyncGenerator<MarketEvent[]> {
  /** Latest first, so that the next leaves from the end. */
  const waiting: { group: EventGroup; rest: AsyncGenerator<EventGroup, undefined> }[] = [];
  const advance = async (rest: AsyncGenerator<EventGroup, undefined>): Promise<void> => {
    const group = (await rest.next()).value;
    if (group === undefined) return;
    const index = waiting.findLastIndex((other) => compareInstants(other.group.at, group.at) > 0) + 1;
    waiting.splice(index, 0, { group, rest });
  };
  for (const symbol of symbols) await advance(eventGroups(journals, symbol, until));
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    yield next.group.events;
    await advance(next.rest);
  }
}
