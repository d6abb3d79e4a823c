// The scheduled function that runs at each of the day's boundaries, and replaces lost wake-ups and jobs.

import { type Instant, isBefore } from "../../engine/time.ts";
import { mayHaveJournal } from "../journal/may-have-journal.ts";
import { headOf } from "../journal/read.ts";
import { mapConcurrently, SYMBOLS_AT_ONCE } from "../platform/concurrency.ts";
import { readCheckpoint } from "../projections/checkpoint.ts";
import { HISTORY } from "../projections/history.ts";
import { sendTick } from "../queue/requests.ts";
import type { Handler, Services } from "../services.ts";
import { tradesToBus } from "../streaming/bus.ts";
import { FEED_SNAPSHOTS } from "../streaming/feed-snapshots.ts";
import { venueNow } from "../venue/clock.ts";
import { allListings } from "../venue/listings.ts";
import type { Boundary } from "./boundaries.ts";
import type { JobHooks } from "./hooks.ts";
import { sendWakeUp } from "./wake-up.ts";

/**
 * True if the symbol has an alarm or a consumer that is behind. A consumer that lost an idle symbol's last stream
 * record catches up only at the next entry, which the tick provides.
 */
async function needsTick(services: Services, symbol: string): Promise<boolean> {
  if (!mayHaveJournal(services, symbol)) return false;
  const { alarm, lastSeq } = await headOf(services, symbol);
  if (alarm !== null) return true;
  if (lastSeq === 0) return false;
  const checkpoints = await Promise.all(
    [HISTORY, FEED_SNAPSHOTS, tradesToBus].map((consumer) => readCheckpoint<unknown>(services, consumer, symbol)),
  );
  return checkpoints.some(({ cursor }) => cursor.seq < lastSeq);
}

/** Renews a wake-up without a tick, which would load the symbol's book. True if the alarm is due and needs a tick. */
async function renewWakeUpUnlessDue(services: Services, symbol: string, now: Instant): Promise<boolean> {
  const alarm = mayHaveJournal(services, symbol) ? (await headOf(services, symbol)).alarm : null;
  if (alarm === null) return false;
  if (!isBefore(now, alarm.due)) return true;
  await sendWakeUp(services, { symbol, setBy: alarm.setBy }, 0);
  return false;
}

/**
 * Ticks each symbol that has an alarm or a consumer that is behind, and returns their number. The tick fires what is
 * due and sends a new wake-up, in case one was lost. A symbol that fails does not stop the others.
 */
export async function tickWaitingSymbols(services: Services, { isStart = false } = {}): Promise<number> {
  const [listings, at] = await Promise.all([allListings(services), venueNow(services)]);
  const failures: unknown[] = [];
  let ticked = 0;
  await mapConcurrently(listings, SYMBOLS_AT_ONCE, async ({ symbol }) => {
    try {
      if (!(await (isStart ? renewWakeUpUnlessDue(services, symbol, at) : needsTick(services, symbol)))) return;
      await sendTick(services, symbol, at);
      ticked++;
    } catch (error) {
      failures.push(error);
    }
  });
  if (failures.length > 0) throw new Error(`${failures.length} symbols were not ticked`, { cause: failures[0] });
  return ticked;
}

export interface SessionEvent {
  readonly boundary: Boundary;
  /** A local venue has just started: no wake-up is under way, and its consumers catch up by themselves. */
  readonly isStart?: boolean;
}

export function sessionHandler(
  services: Services,
  features: readonly JobHooks[],
): Handler<SessionEvent, { ticked: number }> {
  return async ({ boundary, isStart }) => {
    const work = [
      tickWaitingSymbols(services, { isStart }),
      ...features.map((feature) => feature.renewJobs?.(services)),
    ] as const;
    // Lambda freezes the process once the handler throws, so all the work must settle first.
    await Promise.allSettled(work);
    const [ticked] = await Promise.all(work);
    services.logger.debug("Ticked the symbols that wait for a timer", { boundary, ticked });
    return { ticked };
  };
}
