import { type Instant, isBefore } from "../../engine/time.ts";
import { mayHaveJournal } from "../journal/journaled.ts";
import { headOf } from "../journal/read.ts";
import { mapConcurrently } from "../platform/concurrency.ts";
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

const SYMBOLS_AT_ONCE = 25;

/** An idle symbol has no next entry to make up for a lost stream record, so a consumer that is behind needs a tick too. */
async function isWaiting(services: Services, symbol: string): Promise<boolean> {
  if (!mayHaveJournal(services, symbol)) return false;
  const { alarm, lastSeq } = await headOf(services, symbol);
  if (alarm !== null) return true;
  if (lastSeq === 0) return false;
  const checkpoints = await Promise.all(
    [HISTORY, FEED_SNAPSHOTS, tradesToBus].map((consumer) => readCheckpoint<unknown>(services, consumer, symbol)),
  );
  return checkpoints.some(({ cursor }) => cursor.seq < lastSeq);
}

/** Renews a wake-up without the tick that would load the symbol's book. True if the alarm is due, and needs that tick. */
async function wakeUnlessDue(services: Services, symbol: string, now: Instant): Promise<boolean> {
  const alarm = mayHaveJournal(services, symbol) ? (await headOf(services, symbol)).alarm : null;
  if (alarm === null) return false;
  if (!isBefore(now, alarm.due)) return true;
  await sendWakeUp(services, { symbol, setBy: alarm.setBy }, 0);
  return false;
}

/**
 * Ticks each symbol that has an alarm or a consumer that is behind, and tells how many. The tick fires what is due and
 * renews the wake-up, which heals a lost one. A symbol that fails does not keep the others waiting.
 */
export async function tickWaitingSymbols(services: Services, { isStart = false } = {}): Promise<number> {
  const [listings, at] = await Promise.all([allListings(services), venueNow(services)]);
  const failures: unknown[] = [];
  let ticked = 0;
  await mapConcurrently(listings, SYMBOLS_AT_ONCE, async ({ symbol }) => {
    try {
      if (!(await (isStart ? wakeUnlessDue(services, symbol, at) : isWaiting(services, symbol)))) return;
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
    // Lambda freezes the process at the first failure, so that is thrown only after all the work has ended.
    await Promise.allSettled(work);
    const [ticked] = await Promise.all(work);
    services.logger.debug("Ticked the symbols that wait for a timer", { boundary, ticked });
    return { ticked };
  };
}
