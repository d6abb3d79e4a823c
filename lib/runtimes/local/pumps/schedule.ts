import type { Handler, Services } from "../../../core/services.ts";
import { type Boundary, SCHEDULES } from "../../../core/timers/boundaries.ts";
import type { SessionEvent } from "../../../core/timers/session.ts";
import { readClock, venueTime } from "../../../core/venue/clock.ts";
import { compareInstants, type Day, type Instant, isBefore, timeOfDay, weekdayOf } from "../../../engine/time.ts";
import type { Background } from "../background.ts";

export interface BoundaryTime {
  readonly boundary: Boundary;
  readonly at: Instant;
}

/** Exact timing comes from wake-ups. Polling, unlike a long timer, also notices that a laptop has slept. */
const POLL_MILLIS = 250;

function boundariesOn(day: Day): BoundaryTime[] {
  if ([0, 6].includes(weekdayOf(day))) return [];
  return Object.entries(SCHEDULES).map(([boundary, { hour, minute }]) => ({
    boundary: boundary as Boundary,
    at: { day, nanos: timeOfDay(hour, minute) },
  }));
}

/** The last time, up to `now`, that a weekday passed a boundary: any, or the one named. */
export function lastBoundary(now: Instant, only?: Boundary): BoundaryTime {
  for (let day = now.day; ; day--) {
    const passed = boundariesOn(day).filter(
      ({ boundary, at }) => boundary === (only ?? boundary) && !isBefore(now, at),
    );
    const last = passed.sort((a, b) => compareInstants(a.at, b.at)).at(-1);
    if (last) return last;
  }
}

/**
 * EventBridge Scheduler, on the venue's clock. The first call is made at once, and renews the wake-ups that were lost
 * with the last run. A manual clock gets no more calls: the request that moves it ticks the symbols itself.
 */
export async function startSchedule(
  services: Services,
  background: Background,
  session: Handler<SessionEvent, unknown>,
): Promise<void> {
  let last: Instant | undefined;
  async function poll(): Promise<void> {
    const clock = await readClock(services);
    const { boundary, at } = lastBoundary(venueTime(clock, services.epochMillis()));
    if (last !== undefined && (clock.kind === "manual" || !isBefore(last, at))) return;
    const isStart = last === undefined;
    last = at;
    await session({ boundary, isStart }).catch((error) =>
      services.logger.error("The schedule failed", { boundary, error }),
    );
  }
  await poll();
  background.repeat(POLL_MILLIS, poll);
}
