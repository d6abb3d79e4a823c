// Carries the venue's clock over a restart.

import { mayHaveJournal } from "../../core/journal/may-have-journal.ts";
import { eventsAfter, headOf } from "../../core/journal/read.ts";
import { mapConcurrently } from "../../core/platform/concurrency.ts";
import type { Services } from "../../core/services.ts";
import { advanceClock, type Clock, newClock, readClock, setClock, venueTime } from "../../core/venue/clock.ts";
import { allListings } from "../../core/venue/listings.ts";
import { type Instant, isBefore } from "../../engine/time.ts";
import type { Background } from "./background.ts";
import { LEASE_MILLIS, type Spool } from "./spool.ts";

const CHANGED_BY = "serve";
const MAX_CONCURRENT_SYMBOLS = 25;

/** A simulated clock stands still while the venue is down. `setting` may change its kind or speed. */
export async function resumeClock(services: Services, spool: Spool, setting: string | undefined): Promise<void> {
  const clock = await readClock(services);
  const mode = setting ?? modeOf(clock);
  if (mode === clock.kind) return;
  const now = services.epochMillis();
  const stoppedAt = clock.kind === "scaled" ? Math.max(clock.sinceEpochMillis, spool.read("ranUntil") ?? now) : now;
  await setClock(services, newClock(mode, venueTime(clock, stoppedAt), now), CHANGED_BY);
}

function modeOf(clock: Clock): string {
  return clock.kind === "scaled" ? `${clock.speed}x` : clock.kind;
}

/**
 * Keeps on disk how far a running clock has come, for `resumeClock`. Returns the function to call at a clean stop.
 * After a crash, a simulated clock may skip up to `LEASE_MILLIS` of real time. After a power cut it can go back, but
 * never behind the last stored command.
 */
export async function startClockLease(services: Services, spool: Spool, background: Background) {
  const renew = (aheadMillis: number) => spool.record("ranUntil", services.epochMillis() + aheadMillis);
  // A manual clock too, as the operator may set it running at any moment.
  if ((await readClock(services)).kind !== "real") background.repeat(LEASE_MILLIS / 2, async () => renew(LEASE_MILLIS));
  return () => renew(1);
}

/** An operator's commands are queued before a manual clock moves to their time, and a crash can come between. */
export async function catchUpManualClock(services: Services): Promise<void> {
  const clock = await readClock(services);
  if (clock.kind !== "manual") return;
  let latest: Instant = clock.now;
  await mapConcurrently(await allListings(services), MAX_CONCURRENT_SYMBOLS, async ({ symbol }) => {
    if (!mayHaveJournal(services, symbol)) return;
    try {
      const { lastSeq } = await headOf(services, symbol);
      const [last] = lastSeq === 0 ? [] : await eventsAfter(services, symbol, lastSeq - 1, 1);
      if (last && isBefore(latest, last.at)) latest = last.at;
    } catch (error) {
      services.logger.error("A journal cannot be read", { symbol, error });
    }
  });
  await advanceClock(services, latest, CHANGED_BY);
}
