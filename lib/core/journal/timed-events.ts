import type { EngineEvent } from "../../engine/events.ts";
import { type Instant, isBefore } from "../../engine/time.ts";
import type { Services } from "../services.ts";
import { entryAt, eventAt } from "./command-events.ts";
import { commandStepsOf, readEntry } from "./entry.ts";
import { positionBefore } from "./layout.ts";
import { headOf, itemsAfter } from "./read.ts";

/** The events of the timers that fell due after `from` and up to `to`, whichever commands triggered them. */
export async function timedEventsBetween(
  services: Services,
  symbol: string,
  from: Instant,
  to: Instant,
): Promise<EngineEvent[]> {
  const seq = await firstSeqAfter(services, symbol, from);
  const first = seq === undefined ? undefined : await entryAt(services, symbol, seq);
  if (first === undefined) return [];
  const found: EngineEvent[] = [];
  for await (const item of itemsAfter(services, symbol, positionBefore(first))) {
    const { outcomes, events } = await readEntry(services, item, "outcomes", "events");
    let start = 0;
    for (const { timed, own } of commandStepsOf(outcomes)) {
      for (const event of events.slice(start, start + timed)) {
        if (isBefore(from, event.at) && !isBefore(to, event.at)) found.push(event);
      }
      start += timed + own;
    }
    if (isBefore(to, events.at(-1)?.at ?? to)) break;
  }
  return found;
}

/** By bisection, since a journal's times never go back. */
async function firstSeqAfter(services: Services, symbol: string, at: Instant): Promise<number | undefined> {
  const isAfter = async (seq: number) => isBefore(at, (await eventAt(services, symbol, seq))?.at ?? at);
  let [low, high] = [1, (await headOf(services, symbol)).lastSeq];
  if (high === 0 || !(await isAfter(high))) return undefined;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (await isAfter(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
